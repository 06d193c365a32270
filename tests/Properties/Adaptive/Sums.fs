/// Small loops of the survey and of wide means, against obvious ones.
module Adaptive.Sums

open System
open Expecto
open FsCheck.FSharp
open Composite.Core
open Composite.Core.Kernels
open Composite.Core.Noise.Survey
open Composite.Core.Tiles

let private randoms (seed: int) (count: int) =
    let random = Random seed
    Array.init count (fun _ -> 2.0 * random.NextDouble() - 1.0)

let private agree (tolerance: float) (expected: float[]) (actual: float[]) (what: string) =
    Check.within tolerance 0.0 (Array.map2 (fun a b -> abs (a - b)) expected actual |> Array.max) what

let private samples =
    gen {
        let! count = Gen.choose (1, 200)
        let! distinct = Gen.elements [ 1; 3; 1000 ]
        let! values = Gen.arrayOfLength count (Gen.choose (1, distinct))
        let! share = Gen.elements [ 0.0; 0.1; 0.5; 0.975; 1.0 ]
        return Array.map float values, share
    }

let private wideMean =
    test "a wide mean is the sum of its taps, and close to the mean in a triweight window" {
        for count in [ 3; 200; 701; 4500 ] do
            let values = randoms count count
            let mean = LocalPolynomial.Mean(Lattice([| count |], [| 1.0 |]), 320.0)

            let byTaps cell =
                let struct (first, taps) = mean[2][cell]
                taps |> Array.mapi (fun k tap -> float tap * values[first + k]) |> Array.sum

            let byWindow cell =
                let near = [| max 0 (cell - 319) .. min (count - 1) (cell + 319) |]

                let weight other =
                    (1.0 - (float (other - cell) / 320.0) ** 2.0) ** 3.0

                Array.sumBy (fun other -> weight other * values[other]) near
                / Array.sumBy weight near

            let exact, smooth = Array.init count byTaps, Array.init count byWindow

            for width in Enum.GetValues<VectorWidth>() do
                use pool = FieldPool.Take()

                let shop =
                    Workshop(Workload(1, width, null, Threading.CancellationToken.None), pool)

                let source = pool.Rent count
                (Array.map float32 values).AsSpan().CopyTo source.Values
                let found = Array.map float (mean.Apply(shop, source).Values.ToArray())
                agree 1e-6 exact found $"its taps, on {count} cells at {width}"
                agree 1e-3 smooth found "the window"
    }

let private periodogram =
    test "the power of a block is that of its Fourier sum, up to a factor for each frequency" {
        let excerpts = Excerpts.Of(Grid.Wrap([| 300 |], randoms 1 300))
        let batch = BlockBatch(excerpts, 33, 100, 1.0)
        let transform = BlockTransform.Of batch.Sides
        let taper = Array.init 33 (fun cell -> BlockTransform.Taper(cell, 33))

        let remove (block: float[]) (plane: float[]) =
            let size =
                Array.sum (Array.map2 (*) block plane) / Array.sumBy (fun x -> x * x) plane

            Array.map2 (fun value x -> value - size * x) block plane

        let slow (frequency: int) (block: int) =
            let tapered =
                taper |> Array.mapi (fun cell w -> w * batch.Values[cell * batch.Count + block])

            let rest =
                List.fold remove tapered [ taper; Array.mapi (fun cell w -> w * float (cell - 16)) taper ]

            let along (wave: float -> float) =
                rest
                |> Array.mapi (fun x value -> value * wave (Math.Tau * float (frequency * x) / 33.0))
                |> Array.sum

            (along cos ** 2.0 + along sin ** 2.0) / 33.0

        Expect.equal (Array.last transform.Bins).Columns 16 "the highest frequency"

        for bin, power in Array.zip transform.Bins (transform.Power batch) do
            let response = slow bin.Columns 0 / power[0]
            Check.within (if bin.Columns > 3 then 0.01 else 0.6) 1.0 response $"what the plane leaves at {bin}"
            agree 1e-9 (Array.init batch.Count (slow bin.Columns)) (Array.map ((*) response) power) $"at {bin}"
    }

[<Tests>]
let tests =
    testList
        "kernels of means and of the survey"
        [
            wideMean
            periodogram

            Check.property "a quantile is a value of the sorted sample" 200 samples (fun (values, share) ->
                let copy = Array.copy values

                let expected =
                    (Array.sort values)[int (Math.Round(share * float (values.Length - 1)))]

                Expect.equal (Order.Quantile(Span copy, share)) expected "the quantile"
                Expect.equal (Array.sort copy) (Array.sort values) "the values are only reordered")

            test "a bell over a mesh is a sum over all pairs of nodes" {
                for rows, columns, width in [ 1, 128, 0.7; 5, 37, 3.0; 32, 3, 20.0 ] do
                    let values = randoms rows (rows * columns)

                    let bell (distance: int) =
                        exp (-float(distance * distance) / (2.0 * width * width)) + 1e-9

                    let slow node =
                        values
                        |> Array.mapi (fun other value ->
                            value
                            * bell (node / columns - other / columns)
                            * bell (node % columns - other % columns))
                        |> Array.sum

                    let found = Array.copy values
                    Bell.Of(width).Apply(Span found, [| rows; columns |])
                    agree 1e-11 (Array.init values.Length slow) found $"{rows} × {columns}"
            }
        ]
