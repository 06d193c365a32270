module Theory.Directions

open System
open Expecto
open FsCheck.FSharp
open Composite

let private vectors dimension =
    Gen.listOfLength dimension (Gen.oneof [ Zones.between -1.0 1.0; Zones.between -1.0 1.0; Gen.constant 0.0 ])
    |> Gen.filter (List.exists (fun c -> c <> 0.0))

let private dot a b =
    List.fold2 (fun sum x y -> sum + x * y) 0.0 a b

/// The chord from the worst of many random directions to the nearest line of the net.
let private coveringRadius (net: DirectionNet) =
    let members = DirectionNet.directions net |> List.map Direction.components

    Noise.add (Noise.gaussian 1.0) 1 (Grid.sample [ 1000 * net.Dimension ] (fun _ -> 0.0))
    |> Grid.toArray
    |> Array.chunkBySize net.Dimension
    |> Array.map (fun vector ->
        let unit = Direction.components (Direction.ofVector vector)
        sqrt (max 0.0 (2.0 - 2.0 * (members |> List.map (dot unit >> abs) |> List.max))))
    |> Array.max

[<Tests>]
let tests =
    testList
        "Directions"
        [
            Check.property
                "a frame is orthonormal, starts with ϑ, and serves −ϑ too"
                200
                (Gen.choose (1, 5) |> Gen.bind vectors)
                (fun vector ->
                    let direction = Direction.ofVector vector
                    let frame = Direction.frame direction
                    Check.within 1e-14 (sqrt (dot vector vector)) (dot frame.Head vector) "ϑ"
                    Expect.equal (Direction.frame (Direction.ofVector (List.map (~-) vector))).Tail frame.Tail "−ϑ"

                    for i, column in List.indexed frame do
                        let inFrame = direction.ToFrame(ReadOnlySpan(List.toArray column))

                        for j, other in List.indexed frame do
                            Check.within 1e-14 (if i = j then 1.0 else 0.0) (dot column other) "product"
                            Check.within 1e-14 (if i = j then 1.0 else 0.0) inFrame[j] "coordinate")

            test "in two dimensions the net has the angles kπ/N" {
                DirectionNet.directions (DirectionNet.even 2 7)
                |> List.iteri (fun k direction ->
                    let angle = float k * Math.PI / 7.0
                    Check.within 1e-15 1.0 (dot [ cos angle; sin angle ] (Direction.components direction)) "angle"

                    Check.within
                        1e-15
                        (min angle (Math.PI - angle))
                        (Direction.angleBetween direction (Direction.axis 2 0))
                        "to axis")
            }

            test "an ε-net is one, and holds the first axis" {
                for dimension, epsilon in [ 1, 0.1; 2, 0.01; 2, 3.0; 3, 0.15; 4, 0.4; 5, 0.7 ] do
                    let net = DirectionNet.covering dimension epsilon
                    Expect.isLessThanOrEqual (coveringRadius net) epsilon $"{net}"
                    Expect.contains (DirectionNet.directions net) (Direction.axis dimension 0) $"{net}"
            }

            test "an even net covers within twice the radius of caps that would just share the area" {
                // The half sphere's area over that of the unit ball in one dimension fewer.
                for dimension, area in [ 3, 2.0; 4, 3.0 * Math.PI / 4.0; 5, 8.0 / 3.0 ] do
                    for count in [ 20; 200 ] do
                        let ideal = (area / float count) ** (1.0 / float (dimension - 1))

                        Expect.isLessThan
                            (coveringRadius (DirectionNet.even dimension count))
                            (2.0 * ideal)
                            $"{count} in {dimension}-D"
            }
        ]
