module Experiments.LowerBounds

open Expecto
open Composite

/// Compares the closed forms with sums over a grid on [−1, 1]^d.
let private agreesOnGrid shape tolerance (hypotheses: Hypotheses) =
    let sample k =
        let g = Hypotheses.item k hypotheses
        Grid.sampleSpaced shape [ for n in shape -> 1.0 / float n ] (fun t -> CompositeFunction.valueAt t g)

    let zeroth, first, last = sample 0L, sample 1L, sample (Hypotheses.count hypotheses)

    let close expected actual what =
        Check.within (tolerance * expected) expected actual $"{what} of {hypotheses}"

    close (Risk.sup zeroth first) (Hypotheses.supDistance hypotheses) "distance to g₀"
    close (Risk.sup first last) (Hypotheses.supDistance hypotheses) "distance between two"
    let squaredNorm = 2.0 ** float shape.Length * Risk.rmse zeroth last ** 2.0
    close (squaredNorm / (2.0 * hypotheses.Epsilon ** 2.0)) (Hypotheses.divergence hypotheses) "divergence"

[<Tests>]
let tests =
    testList
        "Hypotheses of Theorem 1"
        [
            test "the first family's distance and divergence are those of its functions" {
                let ridges = Hypotheses.ridges 2 (Smoothness.create 1.0 2.0) 0.01 0.5
                Expect.equal (Hypotheses.count ridges) 3L "⌈s^(−2/7)⌉"
                agreesOnGrid [ 2000; 126 ] 2e-3 ridges
                agreesOnGrid [ 200; 44; 44 ] 3e-2 (Hypotheses.ridges 3 (Smoothness.create 1.5 1.5) 0.05 0.9)
            }

            test "also where the ridge is wider than the domain" {
                agreesOnGrid [ 1000; 124 ] 5e-3 (Hypotheses.ridges 2 (Smoothness.create 1.0 1.0) 0.2 0.1)
            }

            test "the second family's distance and divergence are those of its functions" {
                let bumps = Hypotheses.bumps 2 (Smoothness.create 0.5 1.0) 0.05 0.1
                Expect.equal (Hypotheses.count bumps) 36L "⌈s^(−2/3)⌉²"
                Check.within 1e-15 (sqrt (0.1 / 6.0)) (Hypotheses.supDistance bumps) "(46)"
                agreesOnGrid [ 372; 372 ] 1e-3 bumps
            }

            test "the second family's link is a power up to ¼, and 0 from ½" {
                let link =
                    (Hypotheses.bumps 1 (Smoothness.create 1.0 1.0) 0.01 0.04 |> Hypotheses.item 1L).Link

                for u, expected in [ 0.1, 0.02; -0.25, 0.05; 0.375, 0.0375; 0.5, 0.0; 3.0, 0.0 ] do
                    Check.within 1e-15 expected (Link.valueAt u link) $"f({u})"
            }

            test "(44) holds for a small amplitude, and fails for a large one" {
                let verdicts l0 =
                    [
                        for finding in Checks.lowerBound (Hypotheses.ridges 2 (Smoothness.create 1.0 2.0) 1e-6 l0) ->
                            finding.Holds
                    ]

                Expect.equal (verdicts 0.1, verdicts 0.9) ([ true; true ], [ true; false ]) "verdicts"
            }
        ]
