using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A candidate with the signals that it is applied to, and its standard deviation if that is a field.
/// </summary>
internal sealed record AppliedCandidate(Candidate Candidate, PilotAndResidual Input, Field? Deviation = null);

/// <summary>Mixes candidates cell by cell, each in proportion to (bias² + caution · variance)⁻³.</summary>
internal sealed class Mixture(Workshop shop, Lattice lattice, Field[] pilots, Field? variance, float caution)
{
    private readonly MixtureSums[] sums = Array.ConvertAll(pilots, _ =>
        new MixtureSums(
            shop.Zeros(lattice.Count),
            shop.Zeros(lattice.Count),
            shop.Zeros(lattice.Count),
            shop.Zeros(lattice.Count)
        )
    );

    public void Add(AppliedCandidate[] entries)
    {
        int margin = 0,
            length = lattice.SliceLength;
        foreach (AppliedCandidate entry in entries)
        {
            margin = Math.Max(margin, entry.Candidate.Window.OverSlices.Radius);
        }

        shop.ForBands(lattice, (8 * margin) + 1, (first, end) =>
        {
            int slices = Math.Min(lattice.Slices, end - first + (2 * margin));
            Field[] biases = Array.ConvertAll(pilots, _ => shop.Fields.Rent(slices * length));
            using Field squares = shop.Fields.Rent(slices * length);
            foreach (AppliedCandidate entry in entries)
            {
                shop.Work.Cancellation.ThrowIfCancellationRequested();
                Add(entry, first, end, biases, squares);
            }

            Field.Dispose(biases);
        });
    }

    /// <summary>The mixed weight applied to the pilots and to the residuals, and its standard deviation.</summary>
    public (PilotAndResidual Smoothed, Field Deviation) Finish()
    {
        shop.Divide(sums[0].Deviation, sums[0].Total, 0, sums[0].Deviation);
        for (int part = 0; part < sums.Length; part++)
        {
            (Field total, Field bias, Field residual, Field deviation) = sums[part];
            shop.Divide(bias, total, 0, bias);
            shop.Divide(residual, total, 0, residual);
            shop.Combine(1, bias, 1, pilots[part], bias);
            Field.Dispose(part == 0 ? [total] : [total, deviation]);
        }

        return (
            new(Array.ConvertAll(sums, sum => sum.Bias), Array.ConvertAll(sums, sum => sum.Residual), null),
            sums[0].Deviation
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(AppliedCandidate entry, int first, int end, Field[] biases, Field squares)
    {
        (SeparableFilter across, SeparableFilter window, float[][] factors) = entry.Candidate;
        int length = lattice.SliceLength,
            radius = window.OverSlices.Radius,
            top = Math.Max(0, first - radius);
        VectorWidth width = shop.Width;
        using Field scratch = shop.Fields.Rent(window.ScratchLength),
            risk = shop.Fields.Rent(length),
            smoothed = shop.Fields.Rent(length);
        using Field spread = shop.Fields.Rent(length),
            mass = shop.Fields.Rent(length),
            nearby = shop.Fields.Rent(length),
            scaled = shop.Fields.Rent(length);
        for (int row = 0; entry.Deviation is null && row < factors[lattice.RowSlot].Length; row++)
        {
            Span<float> line = spread.Span(row * lattice.RowLength, lattice.RowLength);
            Simd.Run(width, new WeightedSum(ref factors[2][0], 0, factors[lattice.RowSlot].AsSpan(row, 1), line));
        }

        for (int slice = first, ahead = top; slice < end; slice++)
        {
            for (; ahead < Math.Min(lattice.Slices, slice + radius + 1); ahead++)
            {
                for (int part = 0, to = (ahead - top) * length; part < pilots.Length; part++)
                {
                    ref float seen = ref across.View(width, entry.Input.Pilots[part], ahead, scratch, smoothed.Values),
                        pilot = ref pilots[part][ahead * length];
                    Simd.For(
                        width,
                        length,
                        new Bias(ref seen, ref pilot, ref biases[part][to], ref squares[to], part > 0)
                    );
                }
            }

            window.Slice(width, squares, top, slice, scratch, risk.Values);
            Field own = spread;
            if (entry.Deviation is not null)
            {
                across.Slice(width, entry.Deviation, 0, slice, scratch, spread.Values);
            }
            else if (variance is not null)
            {
                Simd.For(width, length, new Rescale(ref spread[0], ref variance[slice * length], ref scaled[0]));
                own = scaled;
            }

            for (int part = 0; part < pilots.Length; part++)
            {
                ref float change = ref across.View(width, entry.Input.Residuals[part], slice, scratch, smoothed.Values);
                if (entry.Input.Precision is not null)
                {
                    across.Slice(width, entry.Input.Precision, 0, slice, scratch, mass.Values);
                    window.Slice(width, entry.Input.Precision, 0, slice, scratch, nearby.Values);
                    Simd.For(
                        width,
                        length,
                        new Normalise(ref change, ref own[0], ref mass[0], ref nearby[0], ref smoothed[0])
                    );
                    change = ref smoothed[0];
                }

                Simd.For(
                    width,
                    length,
                    new Accumulate(
                        sums[part],
                        slice * length,
                        ref risk[0],
                        ref biases[part][(slice - top) * length],
                        ref change,
                        ref (entry.Input.Precision is null ? own : mass)[0],
                        entry.Deviation is null ? factors[lattice.SliceSlot][slice] : 1,
                        caution
                    )
                );
            }
        }
    }
}
