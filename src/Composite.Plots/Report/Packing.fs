namespace Composite

open System
open System.IO
open System.IO.Compression

[<RequireQualifiedAccess>]
module internal Packing =
    /// The fewest steps across a range, and in the noise's root mean square.
    let private rangeSteps, noiseSteps = 250.0, 8.0

    /// The most steps from the offset: the page keeps them in single precision.
    let private farthest = 2.0 ** 24.0

    /// Leaves room for values that lie this many ranges away.
    let private headroom = 16.0

    /// A step below this becomes 1, at a cost of a few bits, so that the counts of a camera stay exact.
    let private nearlyWhole = 16.0

    let step (low: float, high: float) (noise: float) =
        let range = high - low

        let coarsest =
            if noise > 0.0 then
                min (range / rangeSteps) (noise / noiseSteps)
            else
                range / rangeSteps

        let exact =
            if coarsest < nearlyWhole then
                min coarsest 1.0
            else
                coarsest

        2.0 ** floor (Math.Log2(max exact (headroom * range / farthest)))

    let pack (offset: float) (step: float) (values: float[]) =
        use codes = new MemoryStream()
        use writer = new BinaryWriter(codes)
        let mutable last = 0

        for value in values do
            if Double.IsNaN value then
                writer.Write7BitEncodedInt 0
            else
                let level = int (round (Math.Clamp((value - offset) / step, -farthest, farthest)))

                writer.Write7BitEncodedInt(
                    if level >= last then
                        1 + 2 * (level - last)
                    else
                        2 * (last - level)
                )

                last <- level

        use packed = new MemoryStream()
        using (new ZLibStream(packed, CompressionLevel.Optimal, true)) codes.WriteTo
        packed.ToArray()
