module Experiments.Risks

open System
open Expecto
open Composite

let private zeros shape = Grid.sample shape (fun _ -> 0.0)

let private refuses (word: string) (run: unit -> 'T) =
    Expect.stringContains
        (Expect.throwsC (run >> ignore) (fun error -> (error :?> ArgumentException).Message))
        word
        "the refusal"

[<Tests>]
let tests =
    testList
        "Risk"
        [
            test "white noise at the level ε has an integral of variance ε² times the volume" {
                // The longest axis spans 2, and so the other spans 1/2.
                let grid = zeros [ 1; 20; 10 ] |> Grid.withSpacing [ 7.0; 2.0; 1.0 ]

                let integrals =
                    [
                        for seed in 1..2000 -> WhiteNoise.observe 0.01 seed grid |> Grid.toArray |> Array.average
                    ]

                Check.within 6e-4 0.01 (sqrt (List.averageBy (fun x -> x * x) integrals)) "spread"
                Check.within 1e-15 (0.1 / 128.0) (WhiteNoise.epsilon 0.1 (zeros [ 256; 256 ])) "ε"
            }

            test "errors leave out the margin and missing cells" {
                let truth = zeros [ 3; 5 ]

                let estimate =
                    Grid.create [ 3; 5 ] [ 9; 0; 0; 0; 0; 0; 3; nan; -4; 0; 0; 0; 0; 0; 0 ]

                Expect.equal (Risk.sup truth estimate, Risk.supInside 1 truth estimate) (9.0, 4.0) "sup"
                Check.within 1e-14 (sqrt (106.0 / 14.0)) (Risk.rmse truth estimate) "RMSE"
                Check.within 1e-14 (sqrt 12.5) (Risk.rmseInside 1 truth estimate) "RMSE inside"
                Check.within 1e186 (1e200 * sqrt 12.5) (Risk.rmseInside 1 truth (Grid.map ((*) 1e200) estimate)) "huge"
                refuses "margin" (fun () -> Risk.supInside 2 truth estimate)
                refuses "3 × 5" (fun () -> Risk.sup truth (zeros [ 5; 3 ]))
                refuses "missing" (fun () -> Risk.sup truth (Grid.map (fun _ -> nan) truth))
            }

            test "the risk of one raw cell is a moment of the normal law, with its standard error" {
                let simulation = MonteCarlo.create 4000 1 |> MonteCarlo.withMargin 1

                for p, mean, square in [ 1.0, sqrt (2.0 / Math.PI), 1.0; 2.0, 1.0, 3.0 ] do
                    let risk =
                        MonteCarlo.riskOf (MonteCarlo.withPower p simulation) id (Noise.gaussian 1.0) (zeros [ 3 ])

                    let error = sqrt ((square - mean * mean) / 4000.0)
                    Check.within (3.0 * error) mean risk.Mean $"mean, p = {p}"
                    Check.within (0.1 * error) error risk.StandardError $"standard error, p = {p}"
            }

            test "a simulation depends on its seed, and not on its threads" {
                let run seed threads =
                    MonteCarlo.riskOf
                        (MonteCarlo.create 9 seed |> MonteCarlo.withThreads threads)
                        id
                        (Noise.gaussian 1.0)
                        (zeros [ 8 ])

                Expect.equal (run 1 1) (run 1 3) "threads"
                Expect.notEqual (run 1 1) (run 2 1) "seeds"
            }

            test "the slope's interval holds a known exponent at least 95 times in 100" {
                let truth = zeros [ 16 ]

                let estimate epsilon =
                    Grid.map (fun y -> y / WhiteNoise.sigma epsilon truth * Rate.scale epsilon ** 0.6)

                let fits =
                    [
                        for seed in 1..200 ->
                            MonteCarlo.rateOf
                                (MonteCarlo.create 10 seed |> MonteCarlo.withPower 2.0)
                                estimate
                                [ 1e-1; 1e-2; 1e-3; 1e-4; 1e-5 ]
                                truth
                    ]

                Expect.isGreaterThanOrEqual
                    (fits |> List.filter (fun fit -> fit.Lower < 0.6 && 0.6 < fit.Upper)).Length
                    190
                    "coverage"

                Expect.isLessThan (fits |> List.averageBy (fun fit -> fit.Upper - fit.Lower)) 0.1 "width"
            }

            test "bad settings and estimates with holes are refused" {
                let simulation, truth = MonteCarlo.create 2 1, zeros [ 8 ]
                refuses "runs" (fun () -> MonteCarlo.create 1 1)
                refuses "power" (fun () -> MonteCarlo.withPower 0.0 simulation)
                refuses "three or more" (fun () -> MonteCarlo.rateOf simulation (fun _ -> id) [ 0.1; 0.1; 0.01 ] truth)

                refuses "missing in" (fun () ->
                    MonteCarlo.riskOf
                        simulation
                        (Grid.map (fun y -> if y > 0.0 then nan else y))
                        (Noise.gaussian 1.0)
                        truth)
            }
        ]
