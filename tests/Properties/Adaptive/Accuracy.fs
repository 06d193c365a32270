/// Floors under the default estimator's accuracy, on functions that it was not tuned on.
module Adaptive.Accuracy

open Expecto
open Composite

/// The least errors of a linear kernel, over bandwidths chosen with the truth at hand.
let private bestKernel (truth: Grid) (noisy: Grid) =
    let estimates =
        [
            for bandwidth in [ 0.5; 0.7; 1.0; 1.4; 2.0; 3.0; 4.5; 7.0 ] do
                if bandwidth < 2.5 || truth.Rank < 3 then
                    (Estimator.fit (Estimator.select (Family.bandwidths [ bandwidth ])) noisy).Estimate
        ]

    estimates |> List.map (Risk.sup truth) |> List.min, estimates |> List.map (Risk.rmse truth) |> List.min

/// Judges means over seeds, since one draw's sup error varies by a quarter, and at a jump by half. The limits are about
/// 1.5 times the usual sup error and 1.2 times the usual RMSE: four standard deviations of such a mean, or more.
let private floor (name: string) (shape: int list) (f: float[] -> float) (sup: float, rmse: float) =
    test $"beats the best kernel on {name}" {
        let truth = Grid.sample shape f

        let ratios (seed: int) =
            let noisy = Noise.add (Noise.gaussian 0.1) seed truth
            let estimate = (Estimator.fit Estimator.adaptive noisy).Estimate
            let kernelSup, kernelRmse = bestKernel truth noisy
            Risk.sup truth estimate / kernelSup, Risk.rmse truth estimate / kernelRmse

        let seeds = if truth.Rank = 1 then 32 else 5
        let sups, rmses = List.unzip (List.init seeds ratios)
        Expect.isLessThan (List.average sups) sup "the ratio of sup errors"
        Expect.isLessThan (List.average rmses) rmse "the ratio of RMSEs"
    }

[<Tests>]
let tests =
    testList
        "the adaptive estimator's accuracy"
        [
            floor
                "a curve with a jump"
                [ 1500 ]
                (fun x -> sin (3.0 * x[0]) + (if x[0] > 0.31 then 1.0 else 0.0))
                (0.28, 0.33)
            floor "a steady tone" [ 4000 ] (fun x -> sin (1500.0 * x[0])) (0.55, 0.28)
            floor "a bent crease" [ 160; 140 ] (fun x -> abs (x[0] + 0.3 * cos (3.0 * x[1]) - 0.1 * x[1])) (0.88, 0.68)
            floor
                "ellipses"
                [ 128; 128 ]
                (fun x -> 0.5 * cos (9.0 * (x[0] * x[0] + 0.5 * (x[1] - 0.3) ** 2.0)))
                (1.0, 0.46)
            floor
                "a weave"
                [ 128; 128 ]
                (fun x -> 0.3 * sin (60.0 * x[0]) * sin (75.0 * x[1] + 9.0 * x[0]))
                (0.88, 0.37)
            floor
                "a bent sheet"
                [ 40; 44; 48 ]
                (fun x -> 0.5 * tanh (9.0 * (x[0] - 0.5 * x[1] + 0.4 * x[2] * x[2])))
                (0.67, 0.28)

            test "does no worse for knowing that some cells are far more precise, or far noisier" {
                let truth = Grid.sample [ 128; 128 ] (fun x -> abs (sin (3.0 * x[0] + x[1] * x[1])))
                let draws = Noise.add (Noise.gaussian 1.0) 8 (Grid.map (fun _ -> 0.0) truth)

                let error model =
                    let estimator = Estimator.withNoise model Estimator.adaptive
                    Risk.rmse truth (Estimator.fit estimator (Noise.add model 7 truth)).Estimate

                for name, sigma in
                    [
                        "log-normal", ((*) 1.5 >> exp >> (*) 0.1)
                        "a few exact cells", (fun draw -> if draw > 2.3 then 1e-4 else 0.1)
                    ] do
                    let uneven = error (Noise.varying (Grid.map sigma draws))
                    Expect.isLessThan uneven (1.05 * error (Noise.gaussian 0.1)) name
            }

            test "smooths along a few rows that have nothing in common" {
                let row (k: int) =
                    Array.init 2000 (fun i -> sin (float i / 300.0 + 2.0 * float k))

                let truth = Grid.create [ 3; 2000 ] (Array.collect row [| 0..2 |])

                let fit =
                    truth |> Noise.add (Noise.gaussian 0.1) 7 |> Estimator.fit Estimator.adaptive

                Expect.isLessThan (Risk.rmse truth fit.Estimate) 0.025 "a quarter of the noise"
            }

            test "loses little more than the data that scattered holes take" {
                let truth = Grid.sample [ 128; 128 ] (fun x -> abs (sin (3.0 * x[0] + x[1] * x[1])))
                let noisy = Noise.add (Noise.gaussian 0.1) 7 truth

                let half =
                    Noise.add (Noise.gaussian 1.0) 8 (Grid.map (fun _ -> 0.0) truth)
                    |> Grid.map (max 0.0)

                let error data =
                    Risk.rmse truth (Estimator.fit (Estimator.withFill Estimator.adaptive) data).Estimate

                Expect.isLessThan (error (Grid.mask half noisy)) (1.6 * error noisy) "with half of the cells"
            }
        ]
