/// The default estimator's loops against slow, obvious ones in double precision, at every vector width.
module Adaptive.Kernels

open System
open System.Runtime.Intrinsics.X86
open Expecto
open FsCheck.FSharp
open Composite.Core.Adaptive.LevelSets
open Composite.Core.Kernels
open Composite.Core.Tiles
open Fields

let private cases (leastRank: int) =
    gen {
        let! rank = Gen.choose (leastRank, 3)
        let! leading = Gen.listOfLength (rank - 1) (Gen.choose (2, 11))
        let! last = Gen.choose (2, (if rank = 3 then 40 else 150))
        let! spacing = Gen.listOfLength rank (Gen.elements [ 1.0; 1.0; 1.3; 2.5 ])
        let! seed = Gen.choose (0, 9999)
        return leading @ [ last ], spacing, seed
    }

let private slowFilter (filter: SeparableFilter) (shape: int list) (values: float[]) =
    let taps (slot: int) (i: int) =
        let struct (first, weights) = filter[slot][i]
        [ for k in 0 .. weights.Length - 1 -> first + k, float weights[k] ]

    let slots = List.ofArray filter.Target.Axes

    [|
        for index in indices [ for slot in slots -> filter.Target.Shape[slot] ] do
            let rows = List.map2 taps slots index

            indices (List.map List.length rows)
            |> List.sumBy (fun choice ->
                let cells, weights = List.map2 List.item choice rows |> List.unzip
                List.reduce (*) weights * values[offset shape cells])
    |]

/// A z = Gᵀ(|n|²I − nnᵀ)G z, where G takes differences at the corners.
let private slowOperator (shape: int list) (spacing: float list) (normals: float[] list) (z: float[]) =
    let result = Array.zeroCreate z.Length
    let around = indices [ for _ in shape -> 2 ]

    for corner in indices [ for length in shape -> length - 1 ] do
        let cell side =
            offset shape (List.map2 (+) corner side)

        let slope side =
            List.map2 (fun s h -> float (2 * s - 1) / h / float (around.Length / 2)) side spacing

        let dot a b = List.map2 (*) a b |> List.sum

        let g =
            around
            |> List.map (fun side -> slope side |> List.map ((*) z[cell side]))
            |> List.reduce (List.map2 (+))

        let n = [ for part in normals -> part[offset shape corner] ]
        let flux = List.map2 (fun gk nk -> dot n n * gk - nk * dot n g) g n

        for side in around do
            result[cell side] <- result[cell side] + dot (slope side) flux

    result

let private filters =
    [
        Check.property "a separable filter is its sum of products" 12 (cases 1) (fun (shape, spacing, seed) ->
            let lattice = latticeOf shape spacing
            let halving = Halving lattice
            let coarse = [ for slot in lattice.Axes -> halving.Coarse.Shape[slot] ]

            for filter, source in
                [
                    LocalPolynomial.Mean(lattice, 2.7), shape
                    halving.Down, shape
                    halving.Up, coarse
                    halving.Interpolation 0.5, coarse
                ] do
                let values = randoms seed (List.reduce (*) source)
                let expected = slowFilter filter source values

                for width in widths do
                    let shop = shopOf width 1
                    agree 1e-5 expected (valuesOf (filter.Apply(shop, fieldOf shop values))) $"{width}")

        Check.property "a local quadratic keeps a parabola, to the ends" 20 (Gen.choose (3, 70)) (fun length ->
            let shop, lattice = shopOf Simd.Widest 1, latticeOf [ length ] [ 1.0 ]
            let parabola = Array.init length (fun i -> (float i / 20.0 - 1.0) ** 2.0)

            let filter =
                SeparableFilter(lattice, fun _ -> LocalPolynomial.Quadratic(length, 5.5))

            agree 1e-4 parabola (valuesOf (filter.Apply(shop, fieldOf shop parabola))) "the parabola")

        Check.property "halving and doubling keep a line" 20 (Gen.choose (7, 70)) (fun length ->
            let shop, halving = shopOf Simd.Widest 1, Halving(latticeOf [ length ] [ 1.0 ])
            let line = Array.init length (fun i -> float i / 10.0 - 2.0)
            agree 1e-5 line (valuesOf (halving.Up.Apply(shop, halving.Down.Apply(shop, fieldOf shop line)))) "the line")
    ]

let private flow =
    Check.property "the flow is its Chebyshev series" 8 (cases 2) (fun (shape, spacing, seed) ->
        let count = List.reduce (*) shape

        let inner =
            [|
                for index in indices shape ->
                    if List.forall2 (fun i n -> i < n - 1) index shape then
                        0.57
                    else
                        0.0
            |]

        let normals =
            [
                for axis in 1 .. shape.Length -> Array.map2 (*) inner (randoms (seed + axis) count)
            ]

        let z, series = randoms seed count, [| 0.3; 0.25; 0.2; 0.15; 0.07; 0.03 |]

        let step t =
            Array.map2 (fun value a -> value - a / 2.0) t (slowOperator shape spacing normals t)

        let expected =
            Seq.unfold
                (fun (before, current) ->
                    Some(before, (current, Array.map2 (fun a b -> 2.0 * a - b) (step current) before)))
                (z, step z)
            |> Seq.map2 (fun c term -> Array.map ((*) c) term) series
            |> Seq.reduce (Array.map2 (+))

        for width in widths do
            for threads in [ 1; 2 ] do
                let shop = shopOf width threads

                let flow =
                    LevelSetFlow(latticeOf shape spacing, [| for part in normals -> fieldOf shop part |])

                let sums = flow.Apply(shop, [| fieldOf shop z |], [| Array.map float32 series |])
                agree 1e-5 expected (valuesOf (sums[0][0])) $"{width}, {threads} threads")

[<Tests>]
let tests =
    testList
        "kernels of the adaptive estimator"
        [
            yield! filters
            flow

            test "the widest vectors are those that the runtime allows" {
                let off name =
                    Environment.GetEnvironmentVariable $"DOTNET_Enable%s{name}" = "0"

                let most =
                    if off "HWIntrinsic" then
                        VectorWidth.Scalar
                    elif off "AVX" || not Avx2.IsSupported then
                        VectorWidth.Bits128
                    elif off "AVX512" || not Runtime.Intrinsics.Vector512.IsHardwareAccelerated then
                        VectorWidth.Bits256
                    else
                        VectorWidth.Bits512

                Expect.equal Simd.Widest most "the width"
            }
        ]
