/// The checks accept the paper's weights, and reject weights that are wrong in a known way.
module Experiments.Verdicts

open Expecto
open Composite

let private zones =
    [
        for gamma, beta in [ 0.5, 2.0; 1.4, 2.0; 1.8, 2.0; 0.5, 0.8; 2.0, 1.5 ] -> Smoothness.create gamma beta
    ]

let private checks =
    [ Checks.localBias; Checks.bias; Checks.pairedBias; Checks.moment 2.0 ]

let private holds (finding: Finding) =
    Expect.isTrue finding.Holds $"{finding}"

[<Tests>]
let tests =
    testList
        "Checks"
        [
            test "the paper's weights pass in every zone" {
                for s in zones do
                    List.iter holds [ for check in checks -> check (Weight.create 2 s) ]
                    List.iter holds (Checks.norms 2 s @ Checks.balanceRate 2 s)
            }

            test "a cube that shrinks too slowly fails each check of bias and moments" {
                for s in zones do
                    let cube lambda =
                        let half = [ lambda ** (0.5 / (s.Gamma * s.Beta)) ]
                        Weight.ofSteps 2 s lambda half half

                    for check in checks do
                        Expect.isFalse (check cube).Holds $"{check cube} at {s}"
            }

            test "a box around the staircase fails the bias, and a wider one the support too" {
                let s = Smoothness.create 1.5 2.0

                let box lambda =
                    Weight.ofSteps 2 s lambda [ sqrt lambda ] [ lambda ** 0.375 ]

                Expect.isFalse (Checks.bias box).Holds "bias"
                holds (Checks.moment 2.0 box)
                List.iter holds (Checks.identities (box 1e-6))
                let wider = Weight.ofSteps 2 s 1e-6 [ 1e-3 ] [ 2e-2 ]

                Expect.equal
                    [ for finding in Checks.identities wider -> finding.Holds ]
                    (List.replicate 7 true @ [ false ])
                    "support"
            }

            test "the lightest weight's moments may dip and come back" {
                holds (Checks.moment 4.0 (Weight.lightest 2 (Smoothness.create 1.194 1.2)))
            }

            test "a measurement that is NaN fails" {
                Expect.isFalse (Finding.AtMost("claim", nan, 1.0)).Holds "verdict"
            }
        ]
