/// Weights on cells, and families of them.
module Selection.DiscreteWeights

open System
open Expecto
open FsCheck.FSharp
open Composite

let private refused (cause: string) (action: unit -> 'Result) =
    let error = Expect.throwsC (action >> ignore) id
    Expect.isTrue (error :? ArgumentException) $"%A{error}"
    Expect.stringContains error.Message cause "the cause"

/// Each cell's offset from the centre, with its integral.
let private cells (weight: DiscreteWeight) =
    let values = DiscreteWeight.values weight

    let offset index =
        List.mapFoldBack (fun side rest -> rest % side - side / 2, rest / side) (Grid.shape values) index
        |> fst

    values |> Grid.toArray |> Array.mapi (fun index mass -> offset index, mass)

let private direction dimension =
    Gen.oneof
        [
            Gen.choose (0, dimension - 1) |> Gen.map (Direction.axis dimension)
            Zones.between 0.1 1.0
            |> Gen.map2 (*) (Gen.elements [ -1.0; 1.0 ])
            |> Gen.listOfLength dimension
            |> Gen.map Direction.ofVector
        ]

/// A weight of any zone in two directions, and unequal cells of which its support spans a few.
let private turned =
    gen {
        let! case =
            Zones.any |> Gen.filter (fun case -> case.Dimension <= 3 && case.Decades < 3.0)

        let weight = Weight.create case.Dimension case.Smoothness case.Lambda

        let size =
            max
                (List.max (Weight.u weight))
                (if case.Dimension > 1 then
                     List.max (Weight.v weight)
                 else
                     0.0)

        let! cell =
            Zones.between 0.4 1.5 |> Gen.map ((*) size) |> Gen.listOfLength case.Dimension

        let! first, second = Gen.two (direction case.Dimension)
        return cell, Weight.rotate first weight, Weight.rotate second weight
    }

let private ofPaper =
    testList
        "of section 6"
        [
            Check.property
                "sum to 1, are even, and have norms within the continuous ones"
                150
                turned
                (fun (cell, weight, _) ->
                    let discrete = DiscreteWeight.ofWeight cell weight
                    let masses = discrete |> DiscreteWeight.values |> Grid.toArray
                    Check.within 1e-11 1.0 (Array.sum masses) "the sum"
                    Expect.equal (Array.rev masses) masses "evenness"
                    Expect.isLessThanOrEqual (Array.sumBy abs masses) (Weight.l1 weight + 1e-9) "L1"
                    let bound = Weight.l2 weight * sqrt (List.reduce (*) cell)
                    Expect.isLessThanOrEqual (DiscreteWeight.l2 discrete) (bound * (1.0 + 1e-9)) "L2")

            Check.property "commute (16), and obey (22)" 60 turned (fun (cell, first, second) ->
                let a, b = DiscreteWeight.ofWeight cell first, DiscreteWeight.ofWeight cell second
                let product = cells (DiscreteWeight.convolve a b)

                for (_, ab), (_, ba) in Array.zip product (cells (DiscreteWeight.convolve b a)) do
                    Check.within 1e-12 ab ba "a cell of the product"

                let alone = Map(cells a)

                let difference =
                    product
                    |> Array.sumBy (fun (at, mass) -> (mass - defaultArg (alone.TryFind at) 0.0) ** 2.0)

                let bound = (DiscreteWeight.l1 a + DiscreteWeight.l1 b) * DiscreteWeight.l2 a
                Expect.isLessThanOrEqual (sqrt difference) bound "(22)")

            test "match the weight's values, sampled within each cell" {
                for cell, along, samples in
                    [
                        [ 0.11 ], [ 1.0 ], 4000
                        [ 0.11; 0.2 ], [ 0.8; -0.5 ], 100
                        [ 0.3; 0.2; 0.4 ], [ 0.6; 0.3; -0.7 ], 16
                    ] do
                    for gamma in [ 1.0; 1.3 ] do
                        let weight =
                            Weight.create cell.Length (Smoothness.create gamma 2.0) 0.1
                            |> Weight.rotate (Direction.ofVector along)

                        for offset, mass in cells (DiscreteWeight.ofWeight cell weight) do
                            let at (x: float[]) =
                                Array.init x.Length (fun axis -> (float offset[axis] + x[axis] / 2.0) * cell[axis])

                            let mean =
                                Grid.sample (List.replicate cell.Length samples) (at >> weight.ValueAt)
                                |> Grid.toArray
                                |> Array.average

                            Check.within
                                (if cell.Length = 3 then 1e-2 else 1e-3)
                                (mean * List.reduce (*) cell)
                                mass
                                $"%A{offset} of %O{weight}"
            }

            test "are exact for a square turned by 45°" {
                // The square |x| + |y| ≤ 1 covers the middle cell, and a quarter of each neighbour.
                let weight =
                    Weight.create 2 (Smoothness.create 1.0 1.0) (sqrt 0.5)
                    |> Weight.rotate (Direction.ofAngle (Math.PI / 4.0))

                let masses =
                    weight
                    |> DiscreteWeight.ofWeight [ 1.0; 1.0 ]
                    |> DiscreteWeight.values
                    |> Grid.toArray

                for expected, mass in Seq.zip [ 0; 1; 0; 1; 4; 1; 0; 1; 0 ] masses do
                    Check.within 1e-13 (float expected / 8.0) mass "a cell"
            }

            test "are exact for a slab in a volume, cut obliquely at every cell" {
                // Summed over two axes, a cube of half-width 1 along (1, 1, 1) has the density of a sum of three uniform variables.
                let direction = Direction.ofVector [ 1.0; 1.0; 1.0 ]

                let weight =
                    Weight.create 3 (Smoothness.create 1.0 1.0) 1.0 |> Weight.rotate direction

                let widths = Direction.frame direction |> List.map (fun axis -> abs axis[1])

                let below x =
                    let corners =
                        widths
                        |> List.fold
                            (fun sums w ->
                                [
                                    for sign, sum in sums do
                                        yield! [ sign, sum + w; -sign, sum - w ]
                                ])
                            [ 1.0, x ]

                    (corners |> List.sumBy (fun (sign, sum) -> sign * max sum 0.0 ** 3.0))
                    / 48.0
                    / List.reduce (*) widths

                for row, inRow in
                    DiscreteWeight.ofWeight [ 0.4; 0.3; 0.5 ] weight
                    |> cells
                    |> Array.groupBy (fun (at, _) -> at[1]) do
                    Check.within
                        1e-12
                        (below ((float row + 0.5) * 0.3) - below ((float row - 0.5) * 0.3))
                        (Array.sumBy snd inRow)
                        "a slice"
            }

            test "become a line of cells when far thinner than one" {
                let weight = Weight.create 2 (Smoothness.create 0.1 2.0) 0.01
                let discrete = DiscreteWeight.ofWeight [ 1e-10; 1e-10 / 1.5 ] weight
                Expect.equal (Grid.shape discrete.Values) [ 1; 3 ] "the shape"

                discrete.Values
                |> Grid.toArray
                |> Array.iter (fun mass -> Check.within 1e-6 (1.0 / 3.0) mass "a cell")
            }

            test "are refused when wider than memory allows" {
                refused "wider than memory allows" (fun () ->
                    Weight.create 2 (Smoothness.create 1.0 2.0) 0.5
                    |> DiscreteWeight.ofWeight [ 1e-9; 1e-9 ])
            }
        ]

let private families =
    testList
        "families"
        [
            test "a bandwidth is the standard deviation, in cells of the finest axis" {
                let weight =
                    Family.bandwidths [ 6.0 ] |> Family.weights [ 0.5; 1.0 ] |> List.exactlyOne

                for axis, cellsWide in [ 0, 6.0; 1, 3.0 ] do
                    let variance =
                        cells weight
                        |> Array.sumBy (fun (at, mass) -> mass * float (at[axis] * at[axis]))

                    Check.within
                        1e-3
                        (cellsWide ** 2.0 + 1.0 / 12.0)
                        variance
                        "the variance, with Sheppard's correction"
            }

            test "come in their stated order, and each weight sums to 1" {
                let family =
                    Family.append (Family.anisotropic [ 1.0; 2.0 ]) (Family.ridges [ 0.5 ] 4.0 2)

                let weights = Family.weights [ 1.0; 1.0 ] family
                let shapes = weights |> List.map (DiscreteWeight.values >> Grid.shape)
                Expect.equal shapes [ [ 7; 7 ]; [ 7; 13 ]; [ 13; 7 ]; [ 13; 13 ]; [ 1; 9 ]; [ 9; 1 ] ] "the shapes"

                weights
                |> List.iter (fun weight -> Check.within 1e-12 1.0 (DiscreteWeight.integral weight) weight.Name)
            }

            test "a function is integrated over cells, with its axes in order" {
                let weight =
                    DiscreteWeight.ofFunction "tilted" 2 1.25 (fun x -> (1.0 + 0.5 * x[0]) / 6.25)

                for at, mass in cells weight do
                    let length offset = if offset = 0 then 1.0 else 0.75

                    Check.within
                        1e-12
                        ((1.0 + 0.5 * 0.875 * float at[0]) / 6.25 * length at[0] * length at[1])
                        mass
                        $"%A{at}"
            }

            test "a weight whose integral is not 1 is refused by name" {
                refused "'double'" (fun () -> DiscreteWeight.ofGrid "double" (Grid.ofArray [| 0.5; 1.0; 0.5 |]))
                refused "'flat'" (fun () -> DiscreteWeight.ofFunction "flat" 1 2.0 (fun _ -> 1.0))
                refused "'holed'" (fun () -> DiscreteWeight.ofGrid "holed" (Grid.ofArray [| 0.5; nan; 0.5 |]))
                refused "odd" (fun () -> DiscreteWeight.ofGrid "pair" (Grid.ofArray [| 0.5; 0.5 |]))
                refused "bandwidths" (fun () -> Family.bandwidths [])
                refused "bandwidths" (fun () -> Family.bandwidths [ 1.0; 0.0 ])
            }

            test "are equal when their contents are" {
                let own middle =
                    Family.ofWeights
                        [
                            DiscreteWeight.ofGrid
                                "own"
                                (Grid.ofArray [| (1.0 - middle) / 2.0; middle; (1.0 - middle) / 2.0 |])
                        ]

                Expect.equal (Family.bandwidths [ 1.0; 2.0 ]) (Family.bandwidths [| 1.0; 2.0 |]) "bandwidths"
                Expect.notEqual (Family.bandwidths [ 1.0; 2.0 ]) (Family.anisotropic [ 1.0; 2.0 ]) "kinds"
                Expect.equal (own 0.5) (own 0.5) "own weights"
                Expect.notEqual (own 0.5) (own 0.25) "own weights of one name"
            }
        ]

[<Tests>]
let tests = testList "discrete weights" [ ofPaper; families ]
