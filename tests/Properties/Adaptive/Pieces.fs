/// The average over all cuttings of a signal, against a fit of each piece on its own in double precision.
module Adaptive.Pieces

open System
open Expecto
open Composite.Core.Adaptive.Pieces
open Composite.Core.Kernels

let private widths = List.ofArray (Enum.GetValues<VectorWidth>())

let private tuning = PieceTuning.For 1

/// A slope with a jump and a cusp, in noise of about 1.
let private signal (count: int) =
    let random = Random count

    Array.init count (fun i ->
        let x = float i / float count
        let jump = if x > 0.7 then 6.0 else 0.0
        20.0 * sqrt (abs (x - 0.3)) + jump + 3.4 * (random.NextDouble() - 0.5))

let private fast (width: VectorWidth) (values: float[]) (precision: float[] option) =
    use pool = FieldPool.Take()

    let shop =
        Workshop(Workload(1, width, null, Threading.CancellationToken.None), pool)

    let fieldOf (numbers: float[]) =
        let field = pool.Rent numbers.Length
        (Array.map float32 numbers).AsSpan().CopyTo field.Values
        field

    let weights = precision |> Option.map fieldOf |> Option.toObj
    let result = Cuttings.Average(shop, fieldOf values, weights, 1.0, tuning)
    Array.map float (result.Values.Values.ToArray()), Array.map float (result.Deviation.Values.ToArray())

let private logSum (terms: float list) =
    let best = List.max terms
    best + log (List.sumBy (fun term -> exp (term - best)) terms)

/// The cells of one piece, its score, its fit and its deviation, by Gram and Schmidt.
let private slowPiece (values: float[]) (precision: float[]) (kind: PieceKind) (start: int) =
    let cells = [| max start 0 .. min (start + kind.Length) values.Length - 1 |]

    let dot (a: float[]) (b: float[]) =
        Array.sum (Array.mapi (fun i cell -> precision[cell] * a[i] * b[i]) cells)

    let coordinate (cell: int) =
        let distance = float (cell - start) + 0.5

        if not kind.IsCusp then distance
        elif kind.HeadAt = 0 then sqrt distance
        else sqrt (float kind.Length - distance)

    let own = Array.map (Array.get values) cells
    let mass = Array.sumBy (Array.get precision) cells

    let addTerm (basis: float[] list) (power: int) =
        let remove (term: float[]) (other: float[]) =
            let size = dot term other
            Array.map2 (fun t o -> t - size * o) term other

        let term =
            cells
            |> Array.map (fun cell -> pown (2.0 * coordinate cell / kind.Extent) power)

        let rest = List.fold remove term basis
        let squares = dot rest rest

        let scale =
            if squares > Products.LeastPivot * mass then
                1.0 / sqrt squares
            else
                0.0

        basis @ [ Array.map ((*) scale) rest ]

    let addFit (fit: float[]) (term: float[]) =
        let size = dot own term
        Array.map2 (fun f t -> f + size * t) fit term

    let zeros = Array.map (fun _ -> 0.0) cells
    let fits = List.fold addTerm [] [ 0..3 ] |> List.scan addFit zeros |> List.tail
    let prior = Prior(kind, 1.0, tuning)

    let score (degree: int) (fit: float[]) =
        let residual = Array.map2 (-) own fit

        -log 2.0
        * (float prior.Cut
           + float degree * float prior.Degree
           + float prior.Misfit * dot residual residual)

    let scores = List.mapi score fits
    let shares = scores |> List.map (fun each -> exp (each - logSum scores))
    let mixed = List.map2 (fun share -> Array.map ((*) share)) shares fits
    let terms = shares |> List.mapi (fun degree share -> float (degree + 1) * share)
    cells, logSum scores, List.reduce (Array.map2 (+)) mixed, sqrt (List.sum terms / max mass Products.LeastPivot)

let private slow (values: float[]) (precision: float[]) =
    let count = values.Length

    let pieces =
        [
            for kind in Ladder.Within count |> Array.filter (fun kind -> kind.Lengths > 0) do
                for start in 1 - kind.Length .. count - 1 ->
                    start, start + kind.Length, slowPiece values precision kind start
        ]

    let before, after = Array.zeroCreate (count + 1), Array.zeroCreate (count + 1)

    for place in 1..count do
        before[place] <-
            logSum
                [
                    for start, stop, (_, score, _, _) in pieces do
                        if stop = place then
                            score + before[max start 0]
                ]

        after[count - place] <-
            logSum
                [
                    for start, stop, (_, score, _, _) in pieces do
                        if start = count - place then
                            score + after[min stop count]
                ]

    let sums, deviations, total =
        Array.zeroCreate count, Array.zeroCreate count, Array.zeroCreate count

    for start, stop, (cells, score, fit, deviation) in pieces do
        let weight = exp (before[max start 0] + score + after[min stop count] - after[0])

        for cell, value in Array.zip cells fit do
            sums[cell] <- sums[cell] + weight * value
            deviations[cell] <- deviations[cell] + weight * deviation
            total[cell] <- total[cell] + weight

    Array.map2 (/) sums total, Array.map2 (/) deviations total

let private agree (tolerance: float) (expected: float[]) (actual: float[]) (what: string) =
    Check.within tolerance 0.0 (Array.map2 (fun a b -> abs (a - b)) expected actual |> Array.max) what

/// The worst error of a function of lanes at some arguments, for single lanes.
let private worst (f: Lanes1 -> Lanes1) (error: float -> float -> float) (arguments: float32 list) =
    arguments
    |> List.map (fun x -> abs (error (float x) (float ((f (Lanes1 x)).Sum()))))
    |> List.max

[<Tests>]
let tests =
    testList
        "kernels of the pieces"
        [
            test "the average over cuttings is that of pieces fitted one by one" {
                for count in [ 2; 5; 16; 33; 150 ] do
                    let values = signal count

                    let uneven =
                        Array.init count (fun i -> if i % 50 > 42 then 0.0 else 0.3 + float (i % 3))

                    for precision in [ None; Some uneven ] do
                        let weights = defaultArg precision (Array.create count 1.0)
                        let estimate, deviation = slow values weights

                        // A piece that lies in a hole can be anything there.
                        let present =
                            Array.map2 (fun weight value -> if weight > 0.0 then value else 0.0) weights

                        for width in widths do
                            let found, spread = fast width values precision
                            agree 2e-3 (present estimate) (present found) $"the estimate of {count} cells at {width}"
                            agree 2e-3 (present deviation) (present spread) $"its deviation at {width}"
            }

            test "a long signal's shared factors are those of a precision of 1" {
                for count in [ 1023; 1040; 1041; 2500 ] do
                    let shared, _ = fast Simd.Widest (signal count) None
                    let own, _ = fast Simd.Widest (signal count) (Some(Array.create count 1.0))
                    agree 1e-4 own shared $"{count} cells"
            }

            test "pieces resolve the noise on an offset 10⁵ times as great" {
                let values = signal 3000 |> Array.map (fun value -> round (64.0 * value) / 64.0)
                let plain, _ = fast Simd.Widest values None
                let raised, _ = fast Simd.Widest (Array.map ((+) 1e5) values) None
                agree 0.01 plain (Array.map (fun value -> value - 1e5) raised) "the rounding of a single"
            }

            test "pieces follow a line that rises by 10⁵ times the noise" {
                let random = Random 1
                let line = Array.init 3000 (fun i -> 1e5 * float i / 3000.0)
                let noisy = line |> Array.map (fun y -> y + 3.4 * (random.NextDouble() - 0.5))
                let found, _ = fast Simd.Widest noisy None

                let error =
                    Array.map2 (fun a b -> (a - b) ** 2.0) line found |> Array.average |> sqrt

                Expect.isLessThan error 0.1 "the error of means over hundreds of cells"
            }

            test "the stretches of a long signal agree with a fit that has no seam there" {
                let values = signal 24000
                let whole, _ = fast Simd.Widest values None
                let part, _ = fast Simd.Widest values[4000..19999] None
                agree 2e-3 whole[10000..14000] part[6000..10000] "around the seam"
            }

            test "powers and logarithms of two have the accuracy that they state" {
                let powers =
                    worst BaseTwo.Power (fun x y -> y / 2.0 ** x - 1.0) [ -60.0f .. 0.037f..127.0f ]

                Check.within 1.1e-4 0.0 powers "the power"

                let logarithms =
                    worst BaseTwo.Logarithm (fun x y -> y - Math.Log2 x) [ 1.0f..0.003f..4.0f ]

                Check.within 2.1e-4 0.0 logarithms "the logarithm"
            }
        ]
