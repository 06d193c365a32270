module Points.Curves

open System
open Composite
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra

let private noisy (sigma: float) (seed: int) (truth: float[]) =
    Grid.ofArray truth |> Noise.add (Noise.gaussian sigma) seed |> Grid.toArray

let private uniform (seed: int) (count: int) =
    let random = Random seed
    Array.init count (fun _ -> random.NextDouble())

let private error (truth: float[]) (estimate: float seq) =
    Seq.map2 (fun a b -> (a - b) ** 2.0) truth estimate |> Seq.average |> sqrt

let private estimate (x: float[]) (y: float[]) =
    Grid.toArray (Curve.fit Estimator.adaptive x y).Estimate

/// The cubic smoothing spline of least generalised cross-validation, from its dense matrices (Green and Silverman).
let private spline (x: float[]) (y: float[]) =
    let n = x.Length
    let h = Array.pairwise x |> Array.map (fun (a, b) -> b - a)

    let q =
        CreateMatrix.Dense<float>(
            n,
            n - 2,
            fun i j ->
                match i - j with
                | 0 -> 1.0 / h[j]
                | 1 -> -1.0 / h[j] - 1.0 / h[j + 1]
                | 2 -> 1.0 / h[j + 1]
                | _ -> 0.0
        )

    let r =
        CreateMatrix.Dense<float>(
            n - 2,
            n - 2,
            fun i j ->
                match abs (i - j) with
                | 0 -> (h[i] + h[i + 1]) / 3.0
                | 1 -> h[max i j] / 6.0
                | _ -> 0.0
        )

    let modes = (q * r.Solve(q.Transpose())).Evd Symmetricity.Symmetric

    let weights =
        modes.EigenVectors.TransposeThisAndMultiply(CreateVector.DenseOfArray y)

    let kept (penalty: float) =
        modes.D.Diagonal().Map(fun size -> 1.0 / (1.0 + penalty * max size 0.0))

    let best =
        [ for power in -9.0 .. 0.1..1.0 -> kept (10.0 ** power) ]
        |> List.minBy (fun shares -> (1.0 - shares).PointwiseMultiply(weights).L2Norm() / (float n - shares.Sum()))

    (modes.EigenVectors * best.PointwiseMultiply weights).ToArray()

[<Tests>]
let tests =
    testList
        "Points"
        [
            testCase "on random x the error is below a smoothing spline's" (fun () ->
                let ratios =
                    [
                        for seed in 1..4 do
                            for f in
                                [
                                    (fun x -> sin (7.0 * x))
                                    (fun x -> exp (-4.0 * x))
                                    (fun x -> floor (2.0 * x))
                                ] do
                                let x = Array.sort (uniform seed 120)
                                let truth = Array.map f x
                                let y = noisy 0.05 seed truth
                                log (error truth (estimate x y) / error truth (spline x y))
                    ]

                Expect.isLessThan (exp (List.average ratios)) 1.0 "the geometric mean of the ratios")

            testCase "many points at random x are fitted as well as at even x, and the fit knows it" (fun () ->
                let count = 40_000
                let even = Array.init count (fun i -> float i / float count)

                let fitted (x: float[]) =
                    let truth = Array.map (fun x -> sin (7.0 * x)) x
                    let fit = Curve.fit Estimator.adaptive x (noisy 0.1 1 truth)
                    error truth (Grid.toArray fit.Estimate), fit

                let real, fit = fitted (Array.sort (uniform 1 count))
                Expect.isLessThan real (fst (fitted even)) "the error"
                Expect.isLessThan (Fit.rmse fit) (2.0 * Fit.rmse (snd (fitted even))) "the estimated error")

            testCase "slowly changing steps give the fit of the values alone" (fun () ->
                let y = Array.init 150 (fun i -> sin (float i / 12.0)) |> noisy 0.1 1

                let alone =
                    (Estimator.fit Estimator.adaptive (Grid.ofArray y)).Estimate |> Grid.toArray

                for place in
                    [
                        (fun i -> 1.05 ** i)
                        (fun i -> Math.Round(0.37 * i - 1e-4 * i * i, 1))
                        (fun i -> if i < 70.0 then i else 10.0 * i - 630.0)
                    ] do
                    Expect.equal (estimate (Array.init 150 (float >> place)) y) alone "the estimates")

            Check.property
                "the order of the points and the unit of x do not matter"
                8
                (Gen.choose (1, 9999))
                (fun seed ->
                    let x = uniform seed 80
                    let y = x |> Array.map (fun x -> cos (5.0 * x)) |> noisy 0.1 seed
                    let order = [| 0..79 |] |> Array.sortBy (Array.get x)

                    let sorted =
                        estimate [| for i in order -> 1024.0 * x[i] |] [| for i in order -> y[i] |]

                    let shuffled = estimate x y
                    Check.within 1e-3 0.0 (error sorted [ for i in order -> shuffled[i] ]) "the difference")

            testCase "sweeps, and the two sides of a gap, stay apart" (fun () ->
                let up = Array.init 60 float
                let truth = Array.init 120 (fun i -> if i < 60 then 1.0 else -1.0)

                for second in [ Array.rev up; up; Array.map ((+) 1e6) up ] do
                    let found = estimate (Array.append up second) (noisy 0.1 2 truth)
                    Expect.isLessThan (error truth found) 0.05 "half the noise")

            testCase "scattered points come closer to the truth, and detail finer than the mesh is not lost" (fun () ->
                // With slight noise the points keep their values, and their error is σ up to chance.
                for rank, sigma, most in [ 2, 0.1, 0.75; 3, 0.1, 0.75; 2, 0.002, 1.15 ] do
                    let points = uniform rank (400 * rank) |> Array.chunkBySize rank
                    let truth = points |> Array.map (fun p -> tanh (4.0 * (p[0] - p[rank - 1] ** 2.0)))
                    let estimator = Estimator.adaptive |> Estimator.withNoise (Noise.gaussian sigma)
                    let fit = Points.fit estimator points (noisy sigma 3 truth)

                    Expect.isLessThan
                        (error truth (Grid.toArray fit.Estimate))
                        (most * sigma)
                        $"in %d{rank}-D with σ = %g{sigma}")

            testCase "any estimator and noise model will do" (fun () ->
                let x = uniform 4 300
                let truth = [| for at in x -> 60.0 + 50.0 * sin (5.0 * at) |]
                let counts = Noise.poissonGaussian 1.0 0.0 0.0
                let y = Grid.ofArray truth |> Noise.add counts 5 |> Grid.toArray
                let sigma = Noise.varying (Grid.ofArray (Array.map sqrt truth))

                for estimator in
                    [
                        Estimator.minimax (Smoothness.create 2.0 2.0)
                        for noise in [ counts; Noise.unknownPoissonGaussian; sigma ] do
                            Estimator.adaptive |> Estimator.withNoise noise
                    ] do
                    let fit = Curve.fit estimator x y
                    Expect.isLessThan (error truth (Grid.toArray fit.Estimate)) (error truth y) $"%O{estimator}")

            testCase "angles are averaged across the end of a turn" (fun () ->
                let x = uniform 7 200

                let y =
                    Array.create 200 360.0 |> noisy 5.0 8 |> Array.map (fun angle -> angle % 360.0)

                let fit = Curve.fit (Estimator.adaptive |> Estimator.withPeriod 360.0) x y

                let distances =
                    [ for angle in Grid.toArray fit.Estimate -> min angle (360.0 - angle) ]

                Expect.isLessThan (error (Array.zeroCreate 200) distances) 2.5 "half the noise")

            testCase "odd input is answered or refused by name" (fun () ->
                Expect.equal (estimate [| 2.0 |] [| 5.0 |]) [| 5.0 |] "one point"
                let x = uniform 6 40 |> Array.updateAt 0 nan
                let found = estimate x (Array.create 40 3.0 |> Array.updateAt 1 nan)
                Expect.all found[..1] Double.IsNaN "no place, and no value"
                Check.within 1e-12 0.0 (error (Array.create 38 3.0) found[2..]) "a constant"
                Expect.throwsT<ArgumentException> (fun () -> estimate x [| 1.0 |] |> ignore) "lengths differ")
        ]
