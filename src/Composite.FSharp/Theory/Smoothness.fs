namespace Composite

type Smoothness = Core.Smoothness

type Zone =
    | P1
    | P2
    | P3
    | P4

[<RequireQualifiedAccess>]
type Regime =
    | Slow
    | Inactive
    | Improved

[<RequireQualifiedAccess>]
type LocalModel =
    | Unstructured
    | SingleIndex
    | IsolatedRoughness
    | Unknown

[<RequireQualifiedAccess>]
module Smoothness =
    let create gamma beta = Smoothness(gamma, beta)

    let effective (smoothness: Smoothness) = smoothness.Effective

    let zone dimension (smoothness: Smoothness) =
        match smoothness.Zone dimension with
        | Core.Zone.P1 -> P1
        | Core.Zone.P2 -> P2
        | Core.Zone.P3 -> P3
        | _ -> P4

    let regime (smoothness: Smoothness) =
        match smoothness.Regime with
        | Core.Regime.Slow -> Regime.Slow
        | Core.Regime.Inactive -> Regime.Inactive
        | _ -> Regime.Improved

    let localModel (smoothness: Smoothness) =
        match smoothness.LocalModel with
        | Core.LocalModel.Unstructured -> LocalModel.Unstructured
        | Core.LocalModel.SingleIndex -> LocalModel.SingleIndex
        | Core.LocalModel.IsolatedRoughness -> LocalModel.IsolatedRoughness
        | _ -> LocalModel.Unknown
