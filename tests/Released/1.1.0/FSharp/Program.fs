/// What 1.1.0 adds to the F# API, as a script would use it.
module Released.Program

open Composite

let private holds (promise: string) (condition: bool) : unit =
    if not condition then
        failwith $"A promise of 1.1.0 is broken: %s{promise}"

let private truth: Grid = Grid.sample [ 48; 48 ] (fun x -> sin (3.0 * x[0] + x[1]))

let private noisy: Grid =
    truth |> Noise.add (Noise.gaussian 0.1 |> Noise.withNeighbours [ 0.2; 0.2 ]) 1

let private questions () : unit =
    let fit = Estimator.fit Estimator.adaptive noisy
    let lower, upper = Fit.interval 0.95 fit
    holds "an interval holds the estimate" (lower[5, 6] < Fit.at [ 5.0; 6.0 ] fit && fit.Estimate[5, 6] < upper[5, 6])
    holds "a band is wider" ((snd (Fit.band 0.95 fit))[5, 6] > upper[5, 6])
    holds "the RMSE is below the noise" (Fit.rmse fit < 0.1)
    holds "a Hessian has its upper triangle" ((Fit.hessian fit).Components.Length = 3)
    holds "a finer grid keeps the cells" ((Fit.refine 2 fit).Estimate[10, 12] = fit.Estimate[5, 6])

let private parts () : unit =
    holds "a composite function is explained" ((Decomposition.fit noisy).Explained > 0.9)
    let points = [ for i in 1..200 -> [ sin (float (i * i)); cos (float i) ] ]
    let model = Regression.fit points [ for point in points -> List.sum point ** 2.0 ]
    holds "a regression predicts" (abs (Regression.predict model [ 0.3; 0.4 ] - 0.49) < 0.05)

let private curves () : unit =
    let x = Array.init 200 (fun i -> sqrt (float i))
    let table = Table.ofColumns [ "x", x; "y", Array.map sin x ]
    holds "a curve has a value for each x" ((Curve.denoise x (Table.numbers "y" table)).Length = 200)
    holds "a table keeps its x" (Table.numbers "x" (Table.denoise Estimator.adaptive table) = x)

[<EntryPoint>]
let main (_: string[]) : int =
    questions ()
    parts ()
    curves ()
    printfn "The F# API keeps the promises of 1.1.0."
    0
