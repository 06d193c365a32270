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

            test "the lightest weight's moments may dip and come back, or grow as ‖K‖₁ does" {
                holds (Checks.moment 4.0 (Weight.lightest 2 (Smoothness.create 1.194 1.2)))
                holds (Checks.moment 0.0 (Weight.lightest 2 (Smoothness.create 1.1 2.0)))
            }

            test "(21) needs ε as small as the balance makes it: at ε = λ it fails for γ + 1/β < 1" {
                let ratio lambda =
                    let weight = Weight.create 2 (Smoothness.create 0.25 2.0) lambda
                    let near = weight |> Weight.rotate (Direction.ofAngle lambda)
                    let g (t: float[]) = abs t[0] ** 0.25

                    let nodes =
                        [ for k in -2 .. 2 -> [ 0.4 * float k * List.head (Weight.u weight); 0.0 ] ]

                    nodes
                    |> List.averageBy (fun x -> (Weight.apply g x near - g (List.toArray x)) / lambda)

                Expect.isGreaterThan (ratio 1e-12 / ratio 1e-4) 50.0 "the growth λ^(γ + 1/β − 1)"
            }

            test "a family's findings match a computation by hand" {
                // For K = (1, 2, 1)/4, K∗K − K is (1, 0, −2, 0, 1)/16, and ‖K‖₂ = √6/4.
                let family =
                    Family.ofWeights [ DiscreteWeight.ofGrid "hat" (Grid.ofArray [| 0.25; 0.5; 0.25 |]) ]

                let findings = Checks.family [ 1.0 ] family
                List.iter holds findings
                Check.within 1e-15 0.125 (List.last findings).Measured "(22)"
                List.iter holds (Checks.family [ 1.0; 2.0 ] (Family.ridges [ 1.0; 2.0 ] 4.0 3))
            }

            test "a measurement that is NaN fails" {
                Expect.isFalse (Finding.AtMost("claim", nan, 1.0)).Holds "verdict"
            }
        ]
