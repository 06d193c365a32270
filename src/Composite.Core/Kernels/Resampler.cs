using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Applies a filter that halves or doubles the length of rows. Away from the ends it repeats itself, so each of its
/// phases is an ordinary filter, whose results are then thinned or interleaved.
/// </summary>
internal sealed class Resampler
{
    private readonly AxisFilter rows;
    private readonly int inputs,
        from,
        to;

    /// <summary>Takes a filter, and outputs that are known to be repeated, from which it looks for more.</summary>
    public Resampler(AxisFilter rows, int first, int end)
    {
        (inputs, this.rows) = (rows.Inputs, rows);
        (int period, int advance) = Doubles ? (2, 1) : (1, 2);
        bool Repeats(int i) =>
            i >= 0
            && i + period < rows.Outputs
            && rows[i + period].First == rows[i].First + advance
            && rows[i + period].Taps.AsSpan().SequenceEqual(rows[i].Taps);
        for ((from, to) = (first, end); Repeats(from - 1); from--) { }

        for (; Repeats(to); to++) { }

        to -= (to - from) % period;
    }

    private bool Doubles => rows.Outputs > inputs;

    /// <summary>The scratch space holds twice the source's cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(VectorWidth width, ref float source, Span<float> scratch, Span<float> destination)
    {
        int outputs = rows.Outputs,
            count = destination.Length / outputs,
            span = count * inputs;
        for (int phase = 0; phase < (Doubles ? 2 : 1) && to > from; phase++)
        {
            (int first, float[] taps) = rows[from + phase];
            Simd.Run(
                width,
                new WeightedSum(
                    ref Unsafe.Add(ref source, first),
                    1,
                    taps,
                    scratch.Slice(phase * span, span - first - taps.Length + 1)
                )
            );
        }

        for (int row = 0; row < count; row++)
        {
            Span<float> line = destination.Slice(row * outputs, outputs);
            if (Doubles)
            {
                Interleave(scratch[(row * inputs)..], scratch[(span + (row * inputs))..], line[from..to]);
            }
            else
            {
                Thin(scratch[(row * inputs)..], line[from..to]);
            }

            for (int i = from > 0 ? 0 : to; i < outputs; i = i + 1 == from ? to : i + 1)
            {
                (int first, float[] taps) = rows[i];
                ref float cell = ref Unsafe.Add(ref source, (row * inputs) + first);
                float sum = 0;
                for (int k = 0; k < taps.Length; k++)
                {
                    sum = float.MultiplyAddEstimate(taps[k], Unsafe.Add(ref cell, k), sum);
                }

                line[i] = sum;
            }
        }
    }

    // Two neighbouring singles are one 64-bit integer, with the first in its low half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(ReadOnlySpan<float> even, ReadOnlySpan<float> odd, Span<float> line)
    {
        Span<ulong> pairs = MemoryMarshal.Cast<float, ulong>(line);
        ReadOnlySpan<uint> first = MemoryMarshal.Cast<float, uint>(even),
            second = MemoryMarshal.Cast<float, uint>(odd);
        int i = 0;
        for (; i <= pairs.Length - Vector<uint>.Count; i += Vector<uint>.Count)
        {
            Vector<uint> a = new(first[i..]),
                b = new(second[i..]);
            (Vector.WidenLower(a) | (Vector.WidenLower(b) << 32)).CopyTo(pairs[i..]);
            (Vector.WidenUpper(a) | (Vector.WidenUpper(b) << 32)).CopyTo(pairs[(i + Vector<ulong>.Count)..]);
        }

        for (; i < pairs.Length; i++)
        {
            pairs[i] = first[i] | ((ulong)second[i] << 32);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Thin(ReadOnlySpan<float> all, Span<float> line)
    {
        ReadOnlySpan<ulong> pairs = MemoryMarshal.Cast<float, ulong>(all);
        int i = 0;
        for (; i <= line.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector
                .AsVectorSingle(
                    Vector.Narrow(new Vector<ulong>(pairs[i..]), new Vector<ulong>(pairs[(i + Vector<ulong>.Count)..]))
                )
                .CopyTo(line[i..]);
        }

        for (; i < line.Length; i++)
        {
            line[i] = all[2 * i];
        }
    }
}
