/// The loops of the texture stage against slow, obvious ones in double precision, at every vector width.
module Adaptive.Texture

open System
open Expecto
open FsCheck.FSharp
open Composite.Core.Adaptive.Texture
open Composite.Core.Kernels
open Composite.Core.Tiles
open Fields

let private matcherOf (shop: Workshop) (lattice: Lattice) (guide: Field) (radius: int) : PatchMatcher =
    // fsharplint:disable-next-line RedundantNewKeyword
    new PatchMatcher(shop, lattice, PatchBasis(lattice, null), SearchBox(lattice, radius), guide)

/// Shapes that hold a few patches, each with the side of a patch and the radius of a search.
let private patchworks = [ [ 200 ], 64, 64; [ 22; 45 ], 8, 15; [ 9; 10; 13 ], 4, 3 ]

/// For each patch that may match the one at a corner, the squared distance over the black squares of a chessboard.
let private slowDistances (shape: int list, side: int, radius: int) (guide: float[]) (corner: int list) =
    let black =
        indices [ for _ in shape -> side ]
        |> List.filter (fun cell -> List.sum cell % 2 = 0)
        |> List.map (offset shape)

    let near (other: int list) =
        let steps, along = List.map2 (-) other corner, (radius + 7) / 8 * 8

        List.forall (fun step -> abs step <= radius) steps[.. shape.Length - 2]
        && -along <= List.last steps
        && List.last steps < along

    indices [ for length in shape -> length - side + 1 ]
    |> List.filter near
    |> List.map (fun other ->
        let at, own = offset shape other, offset shape corner
        at, List.sumBy (fun cell -> (guide[at + cell] - guide[own + cell]) ** 2.0) black)
    |> Map

/// The coefficient of a patch at a frequency, for the orthonormal cosine transform.
let private slowCosine (rank: int) (side: int) (patch: float[]) (frequency: int list) =
    let wave (i: int) (k: int) =
        sqrt ((if k = 0 then 1.0 else 2.0) / float side)
        * cos (Math.PI * (float i + 0.5) * float k / float side)

    indices (List.replicate rank side)
    |> List.mapi (fun at cell -> patch[at] * List.reduce (*) (List.map2 wave cell frequency))
    |> List.sum

/// The mean of the rows, and their differences at each scale, in the order that leaves each in place.
let private slowHaar (rows: float[][]) : float[][] =
    let wavelet (k: int) (row: int) =
        let half = k &&& -k

        if k = 0 then
            1.0 / sqrt (float rows.Length)
        elif row < k - half || row >= k + half then
            0.0
        else
            (if row < k then 1.0 else -1.0) / sqrt (float (2 * half))

    Array.init rows.Length (fun k ->
        rows
        |> Array.mapi (fun row -> Array.map ((*) (wavelet k row)))
        |> Array.reduce (Array.map2 (+)))

let private grouping =
    [
        test "a group's transform is Haar's across its patches and the cosines within them" {
            for shape, side, _ in patchworks do
                for members in [ 8; 16 ] do
                    let basis = PatchBasis(latticeOf shape [ for _ in shape -> 1.0 ], null)
                    let stack = randoms members (members * PatchBasis.Size)
                    let rows = slowHaar (Array.chunkBySize PatchBasis.Size stack)

                    let expected =
                        [|
                            for frequency in indices [ for _ in shape -> side ] do
                                for row in rows -> slowCosine shape.Length side row frequency
                        |]

                    for width in widths do
                        let shop, transform = shopOf width 1, GroupTransform(basis, members, width)
                        let cells, coefficients = fieldOf shop stack, shop.Fields.Rent stack.Length
                        transform.Forward(cells, coefficients)

                        let byFrequency =
                            valuesOf coefficients
                            |> Array.indexed
                            |> Array.sortBy (fun (at, _) -> transform.Frequency at, at)

                        agree 1e-5 expected (Array.map snd byFrequency) $"%A{shape} at {width}"
                        transform.Inverse(coefficients, cells)
                        agree 1e-5 stack (valuesOf cells) $"the way back for %A{shape} at {width}"
        }

        test "a group that is not shrunk gives its patches back, tapered" {
            for shape, _, _ in patchworks do
                let lattice = latticeOf shape [ for _ in shape -> 1.0 ]
                let basis = PatchBasis(lattice, null)

                let data, corners =
                    randoms 1 (List.reduce (*) shape), Array.init 16 (fun k -> k % 5)

                let expected = Array.zeroCreate data.Length

                for corner in corners do
                    for cell, at in Array.indexed basis.Offsets do
                        expected[corner + at] <-
                            expected[corner + at] + 0.5 * float basis.Window[cell] * data[corner + at]

                let mean =
                    corners
                    |> Array.averageBy (fun corner -> Array.averageBy (fun at -> data[corner + at]) basis.Offsets)

                for width in widths do
                    let shop = shopOf width 1
                    // fsharplint:disable-next-line RedundantNewKeyword
                    use group = new PatchGroup(shop, basis, corners.Length)
                    // fsharplint:disable-next-line RedundantNewKeyword
                    use sum = new PatchSum(shop, lattice, basis)
                    let source = fieldOf shop data
                    corners.CopyTo(group.Members, 0)
                    Check.within 1e-6 mean (float (group.Mean source)) $"the mean at {width}"
                    Check.within 1e-6 1.0 (float (group.Threshold(source, 0.0f))) $"the noise left at {width}"
                    group.AddTo(sum, 0.5f)
                    agree 1e-5 expected (Array.init data.Length (fun at -> float sum[at])) $"%A{shape} at {width}"
        }
    ]

let private matching =
    [
        test "the matches of every patch are the nearest within its box" {
            for shape, side, radius in patchworks do
                let lattice, guide =
                    latticeOf shape [ for _ in shape -> 1.0 ], randoms 2 (List.reduce (*) shape)

                let corners =
                    indices [ for length in shape -> (length - side + 3) / 4 + 1 ]
                    |> List.map (fun steps ->
                        let corner = List.map2 (fun length k -> min (4 * k) (length - side)) shape steps
                        corner, slowDistances (shape, side, radius) guide corner)

                for width in widths do
                    let shop, members = shopOf width 1, Array.zeroCreate 8
                    use matcher = matcherOf shop lattice (fieldOf shop guide) radius

                    for corner, distances in corners do
                        let slice, rest = Math.DivRem(offset shape corner, lattice.SliceLength).ToTuple()
                        matcher.Match(slice, rest / lattice.RowLength, rest % lattice.RowLength, Span<int> members)

                        // A distance gives up its last eleven bits.
                        let nearest = distances.Values |> Seq.sort |> Seq.take members.Length |> Array.ofSeq
                        let found = Array.map (fun at -> distances[at]) members
                        agree (Array.max nearest / 4096.0) nearest found $"%A{corner} of %A{shape} at {width}"
        }

        Check.property
            "the smallest keys are those of a sort"
            50
            (Gen.zip (Gen.choose (1, 40)) (Gen.choose (0, Int32.MaxValue - 1)))
            (fun (runs, seed) ->
                let random = Random seed

                let keys =
                    Array.init (16 * runs) (fun i -> (random.Next(1 <<< (seed % 20)) <<< 11) + i)

                let found = Array.zeroCreate 16
                Smallest.Select(Span<int>(Array.copy keys), seed, Span<int> found) |> ignore
                Expect.equal found (Array.sort keys).[..15] "the keys")

        test "a patch's matches are its copies, itself first" {
            for width in widths do
                let shop, lattice = shopOf width 1, latticeOf [ 41; 47 ] [ 1.0; 1.0 ]
                let motif = randoms 1 30

                let guide =
                    fieldOf
                        shop
                        [|
                            for i in 0..40 do
                                for j in 0..46 -> motif[i % 5 * 6 + j % 6]
                        |]

                let members = Array.zeroCreate 16
                use matcher = matcherOf shop lattice guide 15
                matcher.Match(17, 0, 20, Span<int> members)
                Expect.equal members[0] (17 * 47 + 20) "itself"
                Expect.equal (Array.distinct members) members "no patch twice"

                Expect.all
                    members
                    (fun at -> at / 47 % 5 = 17 % 5 && at % 47 % 6 = 20 % 6)
                    $"whole periods away at {width}"
        }
    ]

[<Tests>]
let tests = testList "kernels of the texture stage" (matching @ grouping)
