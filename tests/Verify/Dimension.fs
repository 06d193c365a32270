/// The curse of dimensionality by simulation: the error of regression as variables are added, beside a plain kernel's.
/// No theorem covers the regression, so the limits only say what the manual claims.
module Dimension

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open Composite

let private count, fresh, sigma = 800, 400, 0.2

let private dimensions = [ 2; 4; 8; 16 ]

/// Every variable matters, and the index has about the same spread in any dimension.
let private truth (x: float[]) : float =
    sin (3.0 * (Array.sum x / sqrt (float x.Length) + 0.5 * x[0] * x[1]))

/// The root mean square errors at new points.
type Errors =
    {
        Variables: int
        Regression: float
        Kernel: float
    }

/// Nadaraya and Watson's estimator with a Gaussian kernel, at the bandwidth that the truth chooses.
let private kernelError (points: float[][]) (responses: float[]) (places: float[][]) : float =
    let squares =
        places
        |> Array.map (fun at -> points |> Array.map (fun x -> MathNet.Numerics.Distance.SSD(at, x)))

    let error (bandwidth: float) (at: float[]) (squares: float[]) =
        let nearest = Array.min squares

        let weights =
            squares
            |> Array.map (fun square -> exp ((nearest - square) / (2.0 * bandwidth * bandwidth)))

        Array.sum (Array.map2 (*) weights responses) / Array.sum weights - truth at

    List.min
        [
            for k in 0..11 -> Statistics.RootMeanSquare(Array.map2 (error (0.04 * 1.35 ** float k)) places squares)
        ]

let run (seed: int) : Errors list =
    let random = Random seed

    let measure (variables: int) =
        let draw (size: int) =
            Array.init size (fun _ -> Array.init variables (fun _ -> 2.0 * random.NextDouble() - 1.0))

        let points, places = draw count, draw fresh

        let responses =
            points |> Array.map (fun x -> truth x + Normal.Sample(random, 0.0, sigma))

        let model = Regression.fit points responses

        {
            Variables = variables
            Regression = Statistics.RootMeanSquare [ for at in places -> Regression.predict model at - truth at ]
            Kernel = kernelError points responses places
        }

    List.map measure dimensions

let findings (results: Errors list) : Finding list =
    [
        for result in results do
            Finding.AtMost(
                "From 2 to 16 variables, the error over the best plain kernel's",
                result.Regression / result.Kernel,
                1.0
            )
    ]

let print (results: Errors list) : unit =
    printfn $"  The RMSE from %d{count} points with σ = %g{sigma}:"
    printfn "  Variables  Regression  Plain kernel"

    for result in results do
        printfn $"  %9d{result.Variables} %11.3f{result.Regression} %13.3f{result.Kernel}"
