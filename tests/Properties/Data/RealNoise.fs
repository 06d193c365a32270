/// Fits under noise that is not white, and what can be asked of them.
module Data.RealNoise

open System
open Expecto
open Composite

let private shape = [ 128; 128 ]

let private truth =
    Grid.sample shape (fun x -> 1.2 + sin (5.0 * (x[0] * x[0] + 0.6 * x[1] * x[1]) + x[1]))

let private white = Noise.gaussian 0.1
let private noisy = Noise.add white 1 truth
let private fit = Estimator.fit Estimator.adaptive

let private told (model: NoiseModel) =
    Estimator.withNoise model Estimator.adaptive

let private error (estimator: Estimator) (data: Grid) =
    Risk.rmse truth (Estimator.fit estimator data).Estimate

let private says (text: string) (result: Fit) =
    Expect.stringContains (String.concat " " result.Warnings) text "the warnings"

let private median (grid: Grid) =
    (Array.sort (Grid.toArray grid)).[grid.Count / 2]

let private correlated = white |> Noise.withNeighbours [ 0.5; 0.5 ]

let private uneven =
    white
    |> Noise.withLevels [ 0.2, 0.3; 2.2, 2.0 ]
    |> Noise.withPlaces (Grid.ofArray2D (array2D [ [ 0.5; 1.5 ] ]))

let private fitting =
    [
        for name, model in
            [
                "correlated", correlated
                "uneven", uneven
                "spiky", Noise.withOutliers 0.03 20.0 white
            ] do
            test $"%s{name} noise is removed nearly as well untold as told, and far better than as white" {
                let data = Noise.add model 1 truth
                let untold = error Estimator.adaptive data
                Expect.isLessThan untold (1.25 * error (told model) data) "against the true model"
                Expect.isLessThan untold (0.8 * error (told Noise.unknownGaussian) data) "against one white σ"
                let first = fit data
                Expect.equal (Estimator.fit (told first.Noise) data).Estimate first.Estimate "the model found, given"
            }

        for name, model in [ "correlated", correlated; "uneven", uneven ] do
            test $"the standard error follows %s{name} noise" {
                let fits =
                    [ for seed in 1..2 -> Estimator.fit (told model) (Noise.add model seed truth) ]

                // The median of |a − b| is 0.954 standard deviations.
                let ratios =
                    Grid.map2 (fun a b -> abs (a - b) / 0.954) fits[0].Estimate fits[1].Estimate
                    |> Grid.map2 (fun stated seen -> seen / stated) fits[0].StandardError

                Check.within 0.35 1.0 (median ratios) "the real spread over the stated"
            }

        test "a region's fit under a found model is the whole grid's" {
            let whole = [ 64; 420 ]
            let model = uneven |> Noise.withNeighbours [ 0.3; 0.4 ]

            let data =
                Grid.sample whole (fun x -> 1.2 + sin (9.0 * x[1] + 5.0 * x[0]))
                |> Noise.add model 1

            let all, region = fit data, Region([ 0; 330 ], [ 64; 90 ])
            let around = Estimator.surroundings (told all.Noise) whole region
            let part = Estimator.fitRegion (told all.Noise) whole region (data.Crop around)
            Expect.isLessThan around.Shape[1] 420 "the surroundings are not the whole grid"
            Expect.isLessThan (Risk.sup (all.Estimate.Crop region) part.Estimate) 0.01 "a tenth of σ"
        }

        test "a Gaussian field is estimated nearly as well as its Wiener filter does" {
            // A sum of cosines with known variances, so that the filter's risk has a closed form.
            let n, sigma = 128, 0.1

            let power (k: int) (l: int) =
                3.0 * exp (-float(k * k + l * l) / 300.0)

            let draws = Grid.sample [ n; n ] (fun _ -> 0.0) |> Noise.add (Noise.gaussian 1.0) 2

            let waves =
                Array2D.init n n (fun k i ->
                    sqrt ((if k = 0 then 1.0 else 2.0) / float n)
                    * cos (Math.PI * float k * (float i + 0.5) / float n))

            let turn (a: float[,]) =
                Array2D.init n n (fun i j -> Array.sum (Array.init n (fun k -> a[k, i] * waves[k, j])))

            let field =
                Array2D.init n n (fun k l -> sqrt (power k l) * draws[k, l])
                |> turn
                |> turn
                |> Grid.ofArray2D

            let risk =
                List.allPairs [ 0 .. n - 1 ] [ 0 .. n - 1 ]
                |> List.averageBy (fun (k, l) -> sigma * sigma * power k l / (power k l + sigma * sigma))

            Expect.isLessThan (Risk.rmse field (fit (Noise.add white 1 field)).Estimate) (1.18 * sqrt risk) "the RMSE"
        }

        test "rounding alone is smoothed, within half a step" {
            let fine = Grid.map ((*) 3.0) truth
            let result = fit (Grid.map round fine)
            Expect.isLessThan (Risk.rmse fine result.Estimate) (0.5 / sqrt 12.0) "half of the rounding's error"
            Expect.isLessThanOrEqual (Risk.sup (Grid.map round fine) result.Estimate) 0.5 "the change"
        }

        test "a steep, noisy end is followed" {
            let curve = Array.init 400 (fun i -> 130.0 * exp (-float i / 2.2))

            let model =
                Array.init 400 (fun i -> 1.0 + 20.0 * exp (-float i / 1.2))
                |> Grid.ofArray
                |> Noise.varying

            let result = Estimator.fit (told model) (Grid.ofArray curve)
            Check.within 10.0 130.0 result.Estimate[0] "half of its σ"
            Expect.isGreaterThan result.StandardError[0] 7.0 "it stays uncertain"
        }

        test "a given σ that the data contradict draws a warning with their figure" {
            Estimator.fit (told (Noise.gaussian 0.03)) noisy
            |> says $"the data show %.3g{Noise.estimateSigma noisy}"

            Expect.isEmpty (Estimator.fit (told white) noisy).Warnings "the right σ"
        }
    ]

let private requests =
    [
        test "a strength is a factor on σ" {
            let strong = Estimator.fit (told white |> Estimator.withStrength 2.0) noisy
            Expect.equal strong.Estimate (Estimator.fit (told (Noise.gaussian 0.2)) noisy).Estimate "the estimate"
            Expect.equal strong.Noise white "the noise"
        }

        test "lone spikes are counted and kept, or removed, and a narrow peak stays" {
            let line =
                Array.init 600 (fun i -> 5.0 * exp (-0.5 * (float (i - 300) / 1.2) ** 2.0))

            let values = Grid.ofArray line |> Noise.add white 1 |> Grid.toArray
            values[100] <- 4.0
            values[450] <- -2.0
            let kept = fit (Grid.ofArray values)

            let removed =
                Estimator.fit (Estimator.withSpikesRemoved Estimator.adaptive) (Grid.ofArray values)

            says "2 lone spikes were kept" kept
            Expect.equal (kept.Estimate[100], kept.Estimate[450]) (4.0, -2.0) "the spikes"
            Expect.isLessThan (abs removed.Estimate[100] + abs removed.Estimate[450]) 0.15 "in their place"
            Check.within 0.5 5.0 removed.Estimate[300] "the peak"
        }

        for stripes, axis in [ Stripes.Rows, 0; Stripes.Columns, 1 ] do
            test $"stripes along %O{stripes} are removed" {
                let offsets = Grid.sample [ 128 ] (fun _ -> 0.0) |> Noise.add (Noise.gaussian 0.2) 2

                let data =
                    Grid.toArray2D noisy |> Array2D.mapi (fun i j y -> y + offsets[[ i; j ][axis]])

                let estimator = Estimator.withStripes stripes Estimator.adaptive
                Expect.isLessThan (error estimator (Grid.ofArray2D data)) 0.085 "under half of the offsets' size"
            }

        test "the floor of Rician magnitudes is removed" {
            let signal = Grid.sample shape (fun x -> if x[0] < 0.0 then 1.5 else 8.0)
            let part seed = Noise.add (Noise.gaussian 1.0) seed

            let data =
                Grid.map2 (fun a b -> sqrt (a * a + b * b)) (part 1 signal) (part 2 (Grid.map ((*) 0.0) signal))

            for model in [ Noise.rician 1.0; Noise.unknownRician ] do
                let dim = Grid.crop [ 0; 0 ] [ 50; 128 ] (Estimator.fit (told model) data).Estimate
                Check.within 0.1 1.5 (median dim) "where the mean magnitude is 1.87"
        }

        test "angles are fitted across their jumps" {
            let wrap (angle: float) = angle - 360.0 * floor (angle / 360.0)
            let phase = Grid.map ((*) 400.0) truth
            let data = Noise.add (Noise.gaussian 25.0) 1 phase |> Grid.map wrap
            let result = Estimator.fit (Estimator.withPeriod 360.0 Estimator.adaptive) data

            let nearest =
                Grid.map2 (fun a b -> a + Math.IEEERemainder(b - a, 360.0)) phase result.Estimate

            Expect.isLessThan (Risk.rmse phase nearest) 10.0 "well below the noise"
            Expect.all (Grid.toArray result.Estimate) (fun angle -> angle >= 0.0 && angle < 360.0) "within one turn"
            Check.within 2.5 25.0 (result.Noise :?> Core.GaussianNoise).Sigma "σ in degrees"
        }

        test "a complex fit turns with the phase, and one part guides the other" {
            let faint = Grid.map (fun g -> cos (3.0 * g) / 10.0) truth
            let parts = noisy, Noise.add white 2 faint

            let turn (real: Grid, imaginary: Grid) =
                Grid.map2 (fun x y -> 0.6 * x - 0.8 * y) real imaginary,
                Grid.map2 (fun x y -> 0.8 * x + 0.6 * y) real imaginary

            let real, imaginary = Estimator.fitComplex Estimator.adaptive parts
            let turned, _ = Estimator.fitComplex Estimator.adaptive (turn parts)
            Check.within 1e-3 0.0 (Risk.sup (fst (turn (real.Estimate, imaginary.Estimate))) turned.Estimate) "turned"

            Expect.isLessThan (Risk.rmse faint imaginary.Estimate) (Risk.rmse faint (fit (snd parts)).Estimate) "alone"
        }
    ]

[<Tests>]
let tests =
    testList "noise" [ testList "in a fit" fitting; testList "on request" requests ]
