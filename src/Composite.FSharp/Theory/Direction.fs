namespace Composite

open System

type Direction = Core.Direction

type DirectionNet = Core.DirectionNet

[<RequireQualifiedAccess>]
module Direction =
    let ofVector (vector: float seq) =
        Direction(ReadOnlySpan(Seq.toArray vector))

    let ofAngle angle = Direction.OfAngle angle

    let axis dimension axis = Direction.Axis(dimension, axis)

    let components (direction: Direction) = List.ofSeq direction.Components

    let frame (direction: Direction) =
        [ for column in direction.Frame -> List.ofSeq column ]

    let angleBetween (first: Direction) (second: Direction) = first.AngleTo second

[<RequireQualifiedAccess>]
module DirectionNet =
    let even dimension count = DirectionNet.Even(dimension, count)

    let covering dimension epsilon =
        DirectionNet.Covering(dimension, epsilon)

    let ofDirections (directions: Direction seq) = DirectionNet directions

    let directions (net: DirectionNet) = List.ofSeq net.Directions
