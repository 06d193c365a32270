namespace Composite

type Hypotheses = Core.Hypotheses

[<RequireQualifiedAccess>]
module Hypotheses =
    let ridges dimension (smoothness: Smoothness) epsilon l0 =
        Hypotheses.Ridges(dimension, smoothness, epsilon, l0)

    let bumps dimension (smoothness: Smoothness) epsilon l0 =
        Hypotheses.Bumps(dimension, smoothness, epsilon, l0)

    let count (hypotheses: Hypotheses) = hypotheses.Count

    let item k (hypotheses: Hypotheses) : CompositeFunction = hypotheses.Function k

    let supDistance (hypotheses: Hypotheses) = hypotheses.SupDistance

    let divergence (hypotheses: Hypotheses) = hypotheses.Divergence

    let exponent (hypotheses: Hypotheses) = hypotheses.Exponent
