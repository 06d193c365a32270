namespace Composite

open System

type LinkFunction = Core.LinkFunction

type IndexFunction = Core.IndexFunction

type CompositeFunction = Core.CompositeFunction

[<RequireQualifiedAccess>]
module Link =
    let create gamma (f: float -> float) = LinkFunction(gamma, f)

    let createWithDerivative gamma (f: float -> float) (derivative: float -> float) =
        LinkFunction(gamma, f, Func<float, float> derivative)

    let identity = LinkFunction.Identity

    let power gamma = LinkFunction.Power gamma

    let signedPower gamma = LinkFunction.SignedPower gamma

    let lacunary gamma = LinkFunction.Lacunary gamma

    let valueAt u (link: LinkFunction) = link.ValueAt u

    let derivativeAt u (link: LinkFunction) = link.DerivativeAt u

[<RequireQualifiedAccess>]
module Index =
    let create dimension beta (g: float[] -> float) = IndexFunction(dimension, beta, g)

    let createWithGradient dimension beta (g: float[] -> float) (gradient: float[] -> float[]) =
        IndexFunction(dimension, beta, g, Func<float[], float[]> gradient)

    let linear (direction: Direction) = IndexFunction.Linear direction

    let sphere dimension radius = IndexFunction.Sphere(dimension, radius)

    let radial dimension beta = IndexFunction.Radial(dimension, beta)

    let curved (direction: Direction) beta = IndexFunction.Curved(direction, beta)

    let lacunary (direction: Direction) beta = IndexFunction.Lacunary(direction, beta)

    let valueAt (point: float seq) (index: IndexFunction) =
        index.ValueAt(ReadOnlySpan(Seq.toArray point))

    let gradientAt (point: float seq) (index: IndexFunction) =
        index.GradientAt(ReadOnlySpan(Seq.toArray point))

[<RequireQualifiedAccess>]
module CompositeFunction =
    let create (link: LinkFunction) (index: IndexFunction) = CompositeFunction(link, index)

    let smoothness (g: CompositeFunction) : Smoothness = g.Smoothness

    let withSmoothness (smoothness: Smoothness) (g: CompositeFunction) =
        CompositeFunction(g.Link, g.Index, Smoothness = smoothness)

    let valueAt (point: float seq) (g: CompositeFunction) =
        g.ValueAt(ReadOnlySpan(Seq.toArray point))

    let sample (shape: int list) (g: CompositeFunction) : Grid = g.Sample shape

    let directionAt (point: float seq) (g: CompositeFunction) : Direction =
        g.DirectionAt(ReadOnlySpan(Seq.toArray point))

    let hasLocalModel (g: CompositeFunction) =
        match Smoothness.localModel g.Smoothness with
        | LocalModel.SingleIndex
        | LocalModel.IsolatedRoughness -> true
        | LocalModel.Unstructured
        | LocalModel.Unknown -> false

    let windowAt lambda (point: float seq) (g: CompositeFunction) : Window option =
        if hasLocalModel g then
            Some(g.WindowAt(lambda, ReadOnlySpan(Seq.toArray point)))
        else
            None

    let approximantAt (point: float seq) (g: CompositeFunction) =
        if hasLocalModel g then
            let approximant = g.ApproximantAt(ReadOnlySpan(Seq.toArray point))
            Some approximant.Invoke
        else
            None
