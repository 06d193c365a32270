/// What every estimator owes to data as people have it.
module Data.EveryEstimator

open System
open System.Threading
open Expecto
open Composite

/// Each with a limit on its mean error in a small hole, about 1.5 times the usual one.
let private estimators =
    [
        "adaptive", Estimator.adaptive, 0.007
        "minimax", Estimator.minimax (Smoothness.create 1.0 2.0) |> Estimator.withDirections 8, 0.14
        "selection", Estimator.select (Family.bandwidths [ 0.5; 1.0; 2.0; 3.0 ]), 0.09
    ]

let private side = 96

let private ridge (x: float[]) =
    0.5 + 0.5 * sin (3.0 * x[0] + 2.0 * x[1] + x[0] * x[1])

let private truth = Grid.sample [ side; side ] ridge

let private noise = Noise.gaussian 0.1

let private noisy = Noise.add noise 1 truth

let private where (holds: float[] -> bool) =
    Grid.sample [ side; side ] (fun x -> if holds x then 1.0 else 0.0)

let private outsideHole = where (fun x -> abs (x[0] - 0.2) > 0.1 || abs x[1] > 0.15)

let private missing (grid: Grid) =
    grid |> Grid.toArray |> Array.map Double.IsNaN

/// How far an estimate leaves the range of the data, as a share of that range.
let private overshoot (data: Grid) (estimate: Grid) =
    let known = Grid.toArray data |> Array.filter Double.IsFinite
    let low, high = Array.min known, Array.max known

    Grid.toArray estimate
    |> Array.map (fun value -> max (low - value) (value - high) / (high - low))
    |> Array.reduce max

let private withCell (cell: int) (value: float) (grid: Grid) =
    grid
    |> Grid.toArray
    |> Array.updateAt cell value
    |> Grid.create (Grid.shape grid)

let private refused (cause: string) (action: unit -> Fit) =
    let error = Expect.throwsC (action >> ignore) id
    Expect.isTrue (error :? ArgumentException) $"%A{error}"
    Expect.stringContains error.Message cause "the cause"

let private shapes (estimator: Estimator) =
    let fit = Estimator.fit estimator

    [
        test "ignores axes of length 1, and restores them in every output" {
            let flat = fit noisy

            let padded =
                Grid.create [ 1; side; 1; side ] (Grid.toArray noisy)
                |> Grid.withSpacing [ 9; 1; 7; 1 ]
                |> fit

            Expect.equal (padded.Estimate.Squeeze()) flat.Estimate "the estimate"
            Expect.equal (padded.StandardError.Squeeze()) flat.StandardError "the standard error"
            Expect.equal (Grid.spacing padded.StandardError) [ 9; 1; 7; 1 ] "the spacing"

            for selection in Option.toList padded.Selection do
                Expect.equal (Grid.shape selection.Chosen) [ 1; side; 1; side ] "the selection"

            for field in Option.toList padded.Direction do
                Expect.equal (field.Components[3].Squeeze()) flat.Direction.Value.Components[1] "a long axis"
                Expect.allEqual (Grid.toArray field.Components[2]) 0.0 "a short axis"
        }

        test "returns constant data and a single cell unchanged" {
            for shape in [ [ 1 ]; [ 1; 1 ]; [ 5; 4 ] ] do
                for value in [ 0.0; -3.0; 1e30 ] do
                    let data = Grid.sample shape (fun _ -> value)
                    Expect.equal (fit data).Estimate data "σ estimated"

                    for model in [ noise; Noise.poissonGaussian 1.0 -5.0 1.0 ] do
                        Expect.equal
                            (Estimator.fit (Estimator.withNoise model estimator) data).Estimate
                            data
                            $"%O{model}"
        }

        test "has a selection on constant data if it has one on other data" {
            let selects = (fit noisy).Selection.IsSome

            for data in [ Grid.ofArray [| 2.0 |]; Grid.create [ 2; 2 ] [ 2.0; 2.0; nan; 2.0 ] ] do
                for result in fit data :: Estimator.fitChannels estimator [ data; data ] do
                    Expect.equal result.Selection.IsSome selects "its presence"

                    for selection in Option.toList result.Selection do
                        let zeros = Grid.map (fun _ -> 0.0) data
                        Expect.equal selection.Chosen zeros "the first weight"
                        Expect.equal selection.Unacceptable zeros "which is acceptable"
                        Expect.hasLength selection.Labels 1 "and the only one"
        }

        test "keeps to the data's range on the smallest grids" {
            for shape in [ [ 2 ]; [ 3 ]; [ 2; 2 ]; [ 2; 9 ]; [ 2; 2; 2 ] ] do
                let data = Grid.sample shape Array.sum |> Noise.add noise 1
                let estimate = (fit data).Estimate
                Expect.allEqual (missing estimate) false $"%A{shape} has every cell"
                Expect.isLessThan (overshoot data estimate) 0.1 $"%A{shape}"
        }

        test "refuses what it cannot fit, by name" {
            refused "at most 3 axes" (fun () -> fit (Grid.sample [ 2; 2; 2; 2 ] Array.sum))
            refused "missing in all" (fun () -> fit (Grid.ofArray [| nan; infinity |]))

            refused "sigma" (fun () ->
                Estimator.fit (Estimator.withNoise (Noise.varying truth) estimator) (Grid.ofArray [| 1; 2 |]))
        }

        test "stops if cancelled" {
            let action () =
                Estimator.fitWith ignore (CancellationToken true) estimator noisy |> ignore

            Expect.throwsT<OperationCanceledException> action "before the work"
        }
    ]

let private values (estimator: Estimator) (holeLimit: float) =
    let fit = Estimator.fit estimator
    let whole = lazy (fit noisy)

    [
        test "keeps missing cells missing, and the others as good" {
            let data = Grid.mask outsideHole noisy
            let result = fit data
            Expect.equal (missing result.Estimate) (missing data) "the estimate"
            Expect.equal (missing result.StandardError) (missing data) "the standard error"

            Expect.isLessThan
                (Risk.rmse truth result.Estimate)
                (1.15 * Risk.rmse truth whole.Value.Estimate)
                "the error"
        }

        test "fills a small hole on request" {
            let inside = Grid.mask (Grid.map ((-) 1.0) outsideHole) truth

            let error (seed: int) =
                let data = Noise.add noise seed truth |> Grid.mask outsideHole
                let filled = (Estimator.fit (Estimator.withFill estimator) data).Estimate
                Expect.allEqual (missing filled) false "no cell is missing"
                Risk.rmse inside filled

            Expect.isLessThan (List.averageBy error [ 1..10 ]) holeLimit "the mean error"
        }

        test "continues the rim of a large hole, and keeps to the data's range inside it" {
            let data = Grid.mask (where (fun x -> x[0] < -0.7)) noisy
            let filled = (Estimator.fit (Estimator.withFill estimator) data).Estimate
            Expect.allEqual (missing filled) false "no cell is missing"
            let rim = Grid.mask (where (fun x -> -0.7 < x[0] && x[0] < -0.62)) truth
            Expect.isLessThan (Risk.rmse rim filled) 0.1 "at the rim, where any constant errs by over 0.16"
            Expect.isLessThan (overshoot data filled) 0.1 "inside"
        }

        test "takes infinity as missing, with a warning" {
            let result = fit (withCell 500 -infinity noisy)
            Expect.equal result.Estimate (fit (withCell 500 nan noisy)).Estimate "the estimate"
            Expect.equal result.Warnings ("1 infinite value counts as missing." :: whole.Value.Warnings) "the warning"
        }

        test "follows a·y + b to extremes" {
            for a, b in [ -1.0, 0.0; 1e-30, 0.0; 1e30, 0.0; 1.0, 1e9 ] do
                let back =
                    (fit (Grid.map (fun y -> a * y + b) noisy)).Estimate
                    |> Grid.map (fun y -> (y - b) / a)

                Check.within 1e-3 0.0 (Risk.rmse whole.Value.Estimate back) $"{a}·y + {b}"
        }

        test "confines a huge outlier" {
            let far = Grid.mask (where (fun x -> x[0] + x[1] > 0.5)) truth

            for size in [ 1e4; 1e12; -1e30 ] do
                let result = fit (withCell (5 * side + 5) size noisy)
                Expect.allEqual (missing result.Estimate) false $"{size} leaves every cell a value"

                Expect.isLessThan
                    (Risk.rmse far result.Estimate)
                    (1.1 * Risk.rmse far whole.Value.Estimate)
                    $"far from {size}"
        }

        test "finds physical directions on unequal spacing" {
            let data =
                Grid.sampleSpaced [ 48; 144 ] [ 3.0; 1.0 ] (fun x -> sin (5.0 * (x[0] + x[1])))
                |> Noise.add (Noise.gaussian 0.05) 1

            for field in Option.toList (fit data).Direction do
                let cosines =
                    Grid.map2 (fun a b -> abs (a + b) / sqrt 2.0) field.Components[0] field.Components[1]

                Expect.isGreaterThan (Array.sort (Grid.toArray cosines)).[data.Count / 2] 0.98 "the median cosine"
        }
    ]

let private models (estimator: Estimator) =
    let fit (model: NoiseModel) =
        Estimator.fit (Estimator.withNoise model estimator)

    let rates = Grid.map (fun g -> 2.0 * 100.0 ** g) truth
    let counting = Noise.poissonGaussian 1.0 0.0 0.0
    let counts = Noise.add counting 1 rates

    [
        test "gains from a σ per cell" {
            let model =
                Noise.varying (Grid.sample [ side; side ] (fun x -> if sin (70.0 * x[0]) > 0.0 then 0.03 else 0.4))

            let data = Noise.add model 1 truth

            let error model =
                Risk.rmse truth (fit model data).Estimate

            Expect.isLessThan (error model) (0.45 * error Noise.unknownGaussian) "against one σ"
        }

        test "gains from the Poisson model on counts of 2 to 200" {
            // In units of each cell's own noise, so that dim and bright cells count alike.
            let error model =
                let scaled = Grid.map2 (fun rate value -> value / sqrt rate) rates
                Risk.rmse (scaled rates) (scaled (fit model counts).Estimate)

            Expect.isLessThan (error counting) (0.9 * error Noise.unknownGaussian) "given"
            Expect.isLessThan (error Noise.unknownPoissonGaussian) (0.9 * error Noise.unknownGaussian) "estimated"
        }

        test "estimates low rates without bias" {
            let data = Grid.sample [ side; side ] (fun _ -> 2.0) |> Noise.add counting 1
            let mean = Grid.toArray >> Array.average
            Check.within 0.04 (mean data) (mean (fit counting data).Estimate) "the algebraic inverse is 0.25 too low"
        }

        test "takes its own noise model as input" {
            let precision = Grid.map (fun g -> round (4.0 * g)) truth

            for model, data in
                [
                    Noise.unknownGaussian, noisy
                    Noise.unknownPoissonGaussian, counts
                    Noise.unknownWeighted precision, noisy
                ] do
                let first = fit model data
                Expect.equal (fit first.Noise data).Estimate first.Estimate $"%O{model}"
        }

        test "recovers a function from scattered points" {
            let random = Random 1

            let points =
                Array.init 6000 (fun _ -> [| 2.0 * random.NextDouble() - 1.0; 2.0 * random.NextDouble() - 1.0 |])

            let observed = points |> Array.map ridge |> Grid.ofArray |> Noise.add noise 1
            let binned = Grid.bin [ side; side ] (Seq.zip points (Grid.toArray observed))

            let result =
                Estimator.fit (estimator |> Estimator.withNoise binned.Noise |> Estimator.withFill) binned.Means

            let onGrid = Risk.rmse truth (Estimator.fit estimator noisy).Estimate
            Expect.isLessThan (Risk.rmse truth result.Estimate) (1.8 * onGrid) "against a point in every cell"
        }

        test "fits similar channels better together than alone" {
            let truths = [ for shade in [ 1.0; 0.9; 0.8 ] -> Grid.map ((*) shade) truth ]
            let channels = truths |> List.mapi (Noise.add noise)

            let error (fits: Fit list) =
                List.map2 (fun truth (fit: Fit) -> Risk.rmse truth fit.Estimate) truths fits
                |> List.sum

            let alone = List.map (Estimator.fit estimator) channels
            Expect.isLessThan (error (Estimator.fitChannels estimator channels)) (0.95 * error alone) "the error"
        }

        test "scales channels to equal noise, and their standard errors back" {
            let channels scale =
                [ noisy; Noise.add noise 2 truth |> Grid.map ((*) scale) ]

            let plain, scaled =
                Estimator.fitChannels estimator (channels 1.0), Estimator.fitChannels estimator (channels 1e3)

            let shrunk = Grid.map (fun value -> value / 1e3)
            Check.within 1e-3 0.0 (Risk.rmse plain[0].Estimate scaled[0].Estimate) "the other channel"
            Check.within 1e-3 0.0 (Risk.rmse plain[1].Estimate (shrunk scaled[1].Estimate)) "the estimate"

            Check.within
                1e-3
                0.0
                (Risk.rmse plain[1].StandardError (shrunk scaled[1].StandardError))
                "the standard error"
        }

        test "leaks nothing between unlike channels" {
            let blank, holed = Grid.map (fun _ -> 7.0) truth, Grid.mask outsideHole noisy

            let fits =
                Estimator.fitChannels estimator [ noisy; blank; Noise.add noise 2 truth; holed ]

            Expect.equal fits[1].Estimate blank "a constant channel"
            Expect.equal fits[3].Estimate (Estimator.fit estimator holed).Estimate "a channel with a hole of its own"
        }

        test "fits grey stored as colour like grey" {
            for model in [ noise; Noise.unknownGaussian ] do
                let fits =
                    Estimator.fitChannels (Estimator.withNoise model estimator) [ noisy; noisy; noisy ]

                Expect.equal fits[2].Estimate (fit model noisy).Estimate $"%O{model}"
        }
    ]

[<Tests>]
let tests =
    testList
        "every estimator"
        [
            for name, estimator, holeLimit in estimators ->
                testList name (shapes estimator @ values estimator holeLimit @ models estimator)
        ]
