namespace Composite

type Finding = Core.Finding

[<RequireQualifiedAccess>]
module Checks =
    let identities (weight: Weight) : Finding list =
        List.ofSeq (Core.Checks.Identities weight)

    let localBias (weights: float -> Weight) : Finding = Core.Checks.LocalBias weights

    let bias (weights: float -> Weight) : Finding = Core.Checks.Bias weights

    let pairedBias (weights: float -> Weight) : Finding = Core.Checks.PairedBias weights

    let moment order (weights: float -> Weight) : Finding = Core.Checks.Moment(weights, order)

    let norms dimension (smoothness: Smoothness) : Finding list =
        List.ofSeq (Core.Checks.Norms(dimension, smoothness))

    let balanceRate dimension (smoothness: Smoothness) : Finding list =
        List.ofSeq (Core.Checks.BalanceRate(dimension, smoothness))

    let lowerBound (hypotheses: Hypotheses) : Finding list =
        List.ofSeq (Core.Checks.LowerBound hypotheses)

    let family (spacing: float list) (family: Family) : Finding list =
        List.ofSeq (Core.Checks.WeightSystem(family, spacing))
