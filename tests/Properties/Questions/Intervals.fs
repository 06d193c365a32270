/// What a fit says of its own error, beside its real error.
module Questions.Intervals

open System
open Expecto
open Composite

let private sigma = 0.1
let private noise = Noise.gaussian sigma

let private waves (shape: int list) =
    Grid.sample shape (fun x -> sin (5.0 * x[0] + Array.sumBy (fun t -> 2.0 * t * t) x[1..]))

/// Shapes, with enough seeds for some 200 independent errors.
let private shapes = [ [ 1024 ], 16; [ 96; 96 ], 4; [ 24; 28; 26 ], 2 ]

let private fits (estimator: Estimator) (model: NoiseModel) (seeds: int) (truth: Grid) =
    [
        for seed in 1..seeds -> truth |> Noise.add model seed |> Estimator.fit estimator
    ]

/// For each cell that has bounds, whether they hold the truth.
let private hits (truth: Grid) (lower: Grid, upper: Grid) =
    [
        for low, value, high in Array.zip3 (Grid.toArray lower) (Grid.toArray truth) (Grid.toArray upper) do
            if not (Double.IsNaN value) then
                if low <= value && value <= high then 1.0 else 0.0
    ]

let private covered (level: float) (truth: Grid) (found: Fit list) =
    found |> List.collect (Fit.interval level >> hits truth) |> List.average

/// The manual promises 85% in every case. An interval that never misses is too wide.
let private keepsLevel (truth: Grid) (found: Fit list) =
    Check.within 0.074 0.924 (covered 0.95 truth found) "the share that is covered at 95%"

let private rms (values: float seq) =
    values |> Seq.averageBy (fun value -> value * value) |> sqrt

let private coverage =
    [
        for shape, seeds in shapes do
            let truth = waves shape
            let found = lazy (fits Estimator.adaptive noise seeds truth)

            test $"keep their level on %A{shape}" {
                keepsLevel truth found.Value
                // Normal errors that the interval of 95% covers at 85% leave that of 50% a third.
                Check.within (1.0 / 6.0) 0.5 (covered 0.5 truth found.Value) "at 50%"
            }

            test $"come with an estimate of the RMSE on %A{shape}" {
                let real =
                    found.Value
                    |> Seq.collect (fun fit -> Grid.map2 (-) fit.Estimate truth |> Grid.toArray)
                    |> rms

                Check.within
                    (log 1.5)
                    0.0
                    (log (rms (List.map Fit.rmse found.Value) / real))
                    "the logarithm of the ratio"
            }

            test $"widen to a band that holds all of %A{shape}" {
                let held = found.Value |> List.sumBy (Fit.band 0.99 >> hits truth >> List.min)
                Expect.isGreaterThanOrEqual held (float (seeds - 1)) "the runs in which no cell is missed"
            }

        for model in
            [
                Noise.poissonGaussian 0.05 0.0 0.02
                Noise.rician 0.2
                Noise.varying (Grid.sample [ 96; 96 ] (fun x -> 0.1 * 3.0 ** x[1]))
                Core.GaussianNoise(sigma, Correlation = Core.NoiseCorrelation.OfNeighbours(0.4, 0.4))
            ] do
            test $"keep it under %O{model}" {
                let truth = waves [ 96; 96 ] |> Grid.map ((+) 2.0)
                let found = fits (Estimator.withNoise model Estimator.adaptive) model 4 truth
                keepsLevel truth found
            }

        test "keep it for the decomposition" {
            let truth = waves [ 96; 96 ]
            keepsLevel truth (fits (Core.DecompositionEstimator()) noise 6 truth)
        }
    ]

let private holes =
    [
        test "do not take scattered holes for lost detail" {
            let random = Random 1
            let whole = waves [ 20_000 ]

            let truth =
                whole
                |> Grid.map (fun value -> if random.NextDouble() < 0.6 then nan else value)

            // Smooth data leave no bias to speak of, so the error is a fixed multiple of the standard error.
            let overSpread (data: Grid) =
                let fit = List.head (fits Estimator.adaptive noise 1 data)

                Fit.rmse fit
                / rms (Grid.toArray fit.StandardError |> Seq.filter Double.IsFinite)

            Check.within 0.2 1.0 (overSpread truth / overSpread whole) "with holes over without"
        }

        for shape, seeds in shapes do
            test $"widen in a hole of %A{shape}" {
                let truth = waves shape
                let radius = if shape.Length = 1 then 0.08 else 0.35
                let inside = Grid.sample shape (fun x -> if rms x < radius then 1.0 else nan)
                let keep = Grid.sample shape (fun x -> if rms x < radius then 0.0 else 1.0)

                let found =
                    [
                        for seed in 1..seeds ->
                            (Noise.add noise seed truth).Mask keep
                            |> Estimator.fit (Estimator.withFill Estimator.adaptive)
                    ]

                let within (mask: Grid) (grid: Grid) =
                    grid.Mask mask |> Grid.toArray |> Array.filter Double.IsFinite

                let stated mask =
                    found |> Seq.collect (fun fit -> within mask fit.StandardError) |> rms

                let spread =
                    List.pairwise found
                    |> Seq.collect (fun (one, other) -> within inside (Grid.map2 (-) one.Estimate other.Estimate))
                    |> rms

                Expect.isGreaterThan (stated inside) (stated keep) "the standard error, beside that of the rest"
                Check.within (log 2.5) 0.0 (log (stated inside / (spread / sqrt 2.0))) "and beside the real spread"
                Expect.isGreaterThan (covered 0.95 (truth.Mask inside) found) 0.85 "the share that is covered"
            }

        test "are missing where the estimate is" {
            let data =
                Grid.ofArray [| for i in 0..99 -> if i = 40 then nan else sin (float (i * i)) |]

            let lower, _ = Estimator.fit Estimator.adaptive data |> Fit.interval 0.9
            Expect.equal (Grid.toArray lower |> Array.map Double.IsNaN) [| for i in 0..99 -> i = 40 |] "the gaps"
        }

        test "are not empty in a hole of noiseless data" {
            let truth = waves [ 300 ]

            let keep =
                Grid.sample [ 300 ] (fun x -> if abs (x[0] - 0.3) < 0.1 then 0.0 else 1.0)

            let estimator =
                Estimator.adaptive
                |> Estimator.withFill
                |> Estimator.withNoise (Noise.gaussian 0.0)

            let bounds = Estimator.fit estimator (truth.Mask keep) |> Fit.interval 0.95
            Expect.equal (List.min (hits truth bounds)) 1.0 "every cell is covered"
        }
    ]

let private form =
    let data = waves [ 70; 600 ] |> Noise.add noise 1
    let fit = lazy (Estimator.fit Estimator.adaptive data)

    [
        test "follow Student's distribution with six degrees of freedom" {
            let half level =
                (snd (Fit.interval level fit.Value))[3, 4] - fit.Value.Estimate[3, 4]

            Check.within 1e-5 (3.707428 / 2.446912) (half 0.99 / half 0.95) "the ratio of two tabulated quantiles"
        }

        test "miss a peak that the noise hides, as the manual shows" {
            let hidden =
                Grid.ofArray [| for cell in 0..999 -> if cell = 500 || cell = 501 then 0.15 else 0.0 |]

            let held =
                fits Estimator.adaptive noise 8 hidden
                |> List.sumBy (Fit.band 0.95 >> hits hidden >> List.min)

            Expect.isLessThan held 4.0 "the runs of 8 in which the band holds"
        }

        test "scale with the data, and do not depend on the threads" {
            let upper threads factor =
                data
                |> Grid.map ((*) factor)
                |> Estimator.fit (Estimator.withThreads threads Estimator.adaptive)
                |> Fit.interval 0.95
                |> snd

            Expect.equal (upper 3 1.0) (upper 1 1.0) "on three threads"

            for factor in [ 1e-150; 1e150 ] do
                let scaled = upper 1 factor |> Grid.map (fun value -> value / factor)
                let gaps = Grid.map2 (-) scaled (upper 1 1.0) |> Grid.toArray
                Check.within (1e-3 * sigma) 0.0 (rms gaps) $"times %g{factor}"
        }

        test "are refused with the cause" {
            let paper = Estimator.fit (Estimator.minimax (Smoothness.create 1.0 2.0)) data

            for cause, ask in
                [
                    "between 0 and 1", fun () -> Fit.interval 95.0 fit.Value
                    "between 0 and 1", fun () -> Fit.band nan fit.Value
                    "paper's estimators", fun () -> Fit.interval 0.95 paper
                    "replaced", fun () -> Fit.interval 0.95 { fit.Value with Estimate = data }
                ] do
                Expect.stringContains (Expect.throwsC (ask >> ignore) id).Message cause "the cause"

            Expect.isTrue (Double.IsNaN(Fit.rmse paper)) "the paper's estimators state no RMSE"
        }
    ]

[<Tests>]
let tests = testList "intervals" (coverage @ holes @ form)
