namespace Composite

open System

type Weight = Core.Weight

type WeightBox = Core.WeightBox

type Window = Core.Window

[<RequireQualifiedAccess>]
module Weight =
    let create dimension (smoothness: Smoothness) lambda =
        Weight.Create(dimension, smoothness, lambda)

    let lightest dimension (smoothness: Smoothness) lambda =
        Weight.Lightest(dimension, smoothness, lambda)

    let ofSteps dimension (smoothness: Smoothness) lambda (u: float list) (v: float list) =
        Weight.OfSteps(dimension, smoothness, lambda, u, v)

    let rotate (direction: Direction) (weight: Weight) = weight.Rotate direction

    let direction (weight: Weight) : Direction = weight.Direction

    let steps (weight: Weight) = weight.Steps

    let u (weight: Weight) = List.ofSeq weight.U

    let v (weight: Weight) = List.ofSeq weight.V

    let boxes (weight: Weight) : WeightBox list = List.ofSeq weight.Boxes

    let integral (weight: Weight) = weight.Integral

    let l1 (weight: Weight) = weight.L1

    let l2 (weight: Weight) = weight.L2

    let valueAt (point: float seq) (weight: Weight) =
        weight.ValueAt(ReadOnlySpan(Seq.toArray point))

    let apply (g: float[] -> float) (point: float seq) (weight: Weight) =
        weight.Apply(g, ReadOnlySpan(Seq.toArray point))

[<RequireQualifiedAccess>]
module Window =
    let create (smoothness: Smoothness) lambda (direction: Direction) = Window(smoothness, lambda, direction)

    let contains (point: float seq) (window: Window) =
        window.Contains(ReadOnlySpan(Seq.toArray point))

    let multiple (point: float seq) (window: Window) =
        window.Multiple(ReadOnlySpan(Seq.toArray point))
