module Theory.Rates

open Expecto
open FsCheck.FSharp
open Composite

let private points =
    Gen.zip3 (Gen.choose (1, 8)) (Zones.between 0.05 4.0) (Zones.between 0.05 6.0)

[<Tests>]
let tests =
    testList
        "Rates"
        [
            Check.property "the exponent follows the three cases of (5)" 1000 points (fun (dimension, gamma, beta) ->
                let d = float dimension

                let expected =
                    if gamma <= 1.0 && beta <= 1.0 then
                        2.0 / (2.0 + d / (gamma * beta))
                    elif beta >= d * (gamma - 1.0) + 1.0 && beta > 1.0 then
                        2.0 * gamma / (2.0 * gamma + 1.0 + (d - 1.0) / beta)
                    else
                        2.0 / (2.0 + d / beta)

                let s = Smoothness.create gamma beta
                Check.within 1e-14 expected (Rate.exponent dimension s) "exponent"
                Check.within 1e-14 ((0.01 * sqrt (log 100.0)) ** expected) (Rate.minimax dimension s 0.01) "rate")

            Check.property
                "the rate beats the isotropic one exactly in the improved region"
                1000
                points
                (fun (d, gamma, beta) ->
                    let s = Smoothness.create gamma beta

                    if d >= 2 && Smoothness.regime s = Regime.Improved then
                        Expect.isLessThan (Rate.minimax d s 0.01) (Rate.isotropic d s 0.01) "faster"
                    else
                        Check.within 1e-14 (Rate.exponent d s) (Rate.isotropicExponent d s) "the same")

            test "the figures' regions and their edges" {
                for gamma, beta, regime, model in
                    [
                        1.0, 1.0, Regime.Slow, LocalModel.Unstructured
                        1.5, 0.5, Regime.Inactive, LocalModel.Unstructured
                        1.5, 1.5, Regime.Inactive, LocalModel.Unstructured
                        4.0, 3.0, Regime.Inactive, LocalModel.Unstructured
                        1.0, 2.0, Regime.Improved, LocalModel.SingleIndex
                        1.5, 2.0, Regime.Improved, LocalModel.IsolatedRoughness
                        1.5, 3.0, Regime.Improved, LocalModel.Unknown
                    ] do
                    let s = Smoothness.create gamma beta
                    Expect.equal (Smoothness.regime s, Smoothness.localModel s) (regime, model) $"{s}"

                // In doubles 3·(1.1 − 1) + 1 is above 1.3.
                Expect.equal (Smoothness.zone 3 (Smoothness.create 1.1 1.3)) P2 "the edge of P2"
                Expect.equal (Smoothness.zone 3 (Smoothness.create 1.100001 1.3)) P3 "beyond it"
            }
        ]
