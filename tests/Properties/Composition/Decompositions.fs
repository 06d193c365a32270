module Composition.Decompositions

open System
open System.Threading
open Expecto
open MathNet.Numerics.Statistics
open Composite

let private shape = [ 80; 80 ]

let private phase =
    Grid.sample shape (fun x -> 9.0 * x[0] + 4.0 * x[1] * x[1] + 2.0 * x[0] * x[1])

let private fringes = Grid.map cos phase

let private noisy = Noise.add (Noise.gaussian 0.2) 1 fringes

let private parts = lazy (Decomposition.fit noisy)

let private correlation (first: Grid) (second: Grid) =
    Correlation.Pearson(Grid.toArray first, Grid.toArray second)

/// The error of an estimate over that of the default estimator.
let private overDefault (truth: Grid) (data: Grid) (parts: Decomposition) =
    Risk.rmse truth parts.Fit.Estimate
    / Risk.rmse truth (Estimator.fit Estimator.adaptive data).Estimate

[<Tests>]
let tests =
    testList
        "decomposition"
        [
            test "finds a fringe pattern's phase, and beats the default" {
                let index = Grid.toArray parts.Value.Index
                Expect.isGreaterThan (correlation phase parts.Value.Index) 0.995 "G rises with the phase, along axis 0"
                Check.within 1e-9 0.0 (Array.average index) "G's mean"
                Check.within 1e-9 1.0 (Statistics.PopulationStandardDeviation index) "G's spread"
                Expect.isTrue parts.Value.Holds "the model holds"
                Expect.isNone parts.Value.Lighting "there is no lighting"
                Expect.isLessThan (overDefault fringes noisy parts.Value) 0.85 "the error"
            }

            test "the standard errors have the size of the errors" {
                let fit, link = parts.Value.Fit, parts.Value.Link

                let rms (grid: Grid) =
                    Statistics.RootMeanSquare(Grid.toArray grid)

                Check.within (log 2.0) 0.0 (log (Risk.rmse fringes fit.Estimate / rms fit.StandardError)) "the fit"
                let ofLink = rms (Grid.map link.StandardError parts.Value.Index)

                Check.within
                    (log 2.5)
                    0.0
                    (log (Risk.rmse fringes (Grid.map link.At parts.Value.Index) / ofLink))
                    "the link"
            }

            test "separates slow lighting, and its parts make up the model" {
                let gain = Grid.sample shape (fun x -> 1.0 + 0.5 * x[1])

                let truth =
                    Grid.map2 (*) gain fringes
                    |> Grid.map2 (+) (Grid.sample shape (fun x -> 100.0 + x[0] * x[1]))

                let lit = Decomposition.fit (Noise.add (Noise.gaussian 0.1) 2 truth)
                let a, b = Expect.wantSome lit.Lighting "lighting"
                let rebuilt = Grid.map lit.Link.At lit.Index |> Grid.map2 (*) b |> Grid.map2 (+) a
                Expect.isGreaterThan (correlation gain b) 0.9 "the gain"
                Check.within 1e-9 0.0 (Risk.sup lit.Model rebuilt) "a + b f(G)"
                Check.within 0.03 0.0 (Risk.rmse truth lit.Model) "the model"
            }

            test "says so, and falls back, where there is no one index" {
                let truth =
                    Grid.sample shape (fun x -> sin (9.0 * x[0] + 2.0 * x[1] * x[1]) + sin (11.0 * x[1] - 3.0 * x[0]))

                let data = Noise.add (Noise.gaussian 0.1) 3 truth
                let broken = Decomposition.fit data
                Expect.isFalse broken.Holds "the model"
                Expect.exists broken.Warnings (fun warning -> warning.Contains "does not hold") "a warning"
                Expect.isLessThan (overDefault truth data broken) 1.05 "the error"
            }

            test "keeps a local feature that the model lacks" {
                let spot =
                    Grid.sample shape (fun x -> 3.0 * exp (-300.0 * (x[0] * x[0] + x[1] * x[1])))

                let truth = Grid.map2 (+) fringes spot
                let found = Decomposition.fit (Noise.add (Noise.gaussian 0.2) 4 truth)
                Expect.isLessThan found.Share[40, 40] 0.01 "the model's share at the spot"
                Check.within 1.0 truth[40, 40] found.Fit.Estimate[40, 40] "the spot"
            }

            test "finds nothing in pure noise" {
                let found =
                    Grid.sample [ 48; 48 ] (fun _ -> 0.0)
                    |> Noise.add (Noise.gaussian 1.0) 5
                    |> Decomposition.fit

                Expect.isFalse found.Holds "the model"
            }

            test "is the same for any threads, and reports its progress" {
                let shares = ResizeArray<float>()

                let by (threads: int) =
                    Estimator.withThreads threads Decomposition.estimator

                let data =
                    Grid.sample [ 280; 250 ] (fun x -> sin (7.0 * x[0] + 3.0 * x[1] * x[1]))
                    |> Noise.add (Noise.gaussian 0.2) 6

                let one, three =
                    Decomposition.fitBy (by 1) data, Decomposition.fitWith shares.Add CancellationToken.None (by 3) data

                Expect.equal three.Index one.Index "G"
                Expect.equal three.Core.Fit.Estimate one.Core.Fit.Estimate "the estimate"
                Expect.isAscending shares "the progress"
                Expect.equal (Seq.last shares) 1.0 "its end"
            }

            test "gives counts with missing cells a link in their own units" {
                let truth, noise =
                    fringes |> Grid.map (fun value -> 30.0 + 25.0 * value), Core.PoissonGaussianNoise 1.0

                let keep =
                    Grid.sample shape (fun x -> if abs x[0] < 0.1 && abs x[1] < 0.1 then 0.0 else 1.0)

                let found =
                    Noise.add noise 7 truth
                    |> Grid.mask keep
                    |> Decomposition.fitBy (Estimator.withNoise noise Decomposition.estimator)

                Expect.isTrue (Double.IsNaN found.Fit.Estimate[40, 40]) "a missing cell stays missing"
                Check.within 1.0 0.0 (Risk.rmse truth (Grid.map found.Link.At found.Index)) "f(G), in the hole too"
            }

            test "gives magnitudes the link of their signal, without the noise's floor" {
                let truth, noise = Grid.map ((+) 1.2) fringes, Core.RicianNoise 0.3

                let found =
                    Noise.add noise 9 truth
                    |> Decomposition.fitBy (Estimator.withNoise noise Decomposition.estimator)

                Check.within 0.05 0.0 (Risk.rmse truth found.Model) "the model"
            }

            test "does not depend on the data's scale" {
                let huge = Decomposition.fit (Grid.map ((*) 1e200) noisy)

                Check.within
                    0.02
                    0.0
                    (Risk.rmse parts.Value.Fit.Estimate (Grid.map ((*) 1e-200) huge.Fit.Estimate))
                    "the estimate"
            }

            test "finds the layers of a volume" {
                let age =
                    Grid.sampleSpaced [ 16; 28; 28 ] [ 1.5; 1.0; 1.0 ] (fun x -> x[2] + 0.3 * x[0] * x[1])

                let found =
                    age
                    |> Grid.map (fun u -> sin (7.0 * u))
                    |> Noise.add (Noise.gaussian 0.2) 8
                    |> Decomposition.fit

                Expect.isGreaterThan (correlation age found.Index) 0.99 "G"
            }

            test "refuses a curve and a constant, which the estimator still fits" {
                for data in [ Grid.sample [ 200 ] (fun x -> x[0]); Grid.sample [ 20; 20 ] (fun _ -> 1.0) ] do
                    Expect.throwsT<ArgumentException> (fun () -> Decomposition.fit data |> ignore) "decomposing"

                    Expect.equal
                        (Estimator.fit Decomposition.estimator data).Estimate
                        (Estimator.fit Estimator.adaptive data).Estimate
                        "the fit"
            }
        ]
