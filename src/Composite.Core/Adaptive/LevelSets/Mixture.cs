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
            using var room = new Room(shop.Fields, entries[0].Candidate.Window, pilots.Length, slices * length);
            foreach (AppliedCandidate entry in entries)
            {
                shop.Work.Cancellation.ThrowIfCancellationRequested();
                Add(entry, first, end, room);
            }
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
    private void Add(AppliedCandidate entry, int first, int end, Room room)
    {
        (SeparableFilter across, SeparableFilter window, float[][] factors) = entry.Candidate;
        int length = lattice.SliceLength,
            radius = window.OverSlices.Radius,
            top = Math.Max(0, first - radius);
        VectorWidth width = shop.Width;
        (Field[] biases, Field squares, Field scratch) = (room.Biases, room.Squares, room.Scratch);
        Span<float> risk = room.Slice(0),
            smoothed = room.Slice(1),
            spread = room.Slice(2),
            mass = room.Slice(3),
            nearby = room.Slice(4),
            scaled = room.Slice(5);
        for (int row = 0; entry.Deviation is null && row < factors[lattice.RowSlot].Length; row++)
        {
            Span<float> line = spread.Slice(row * lattice.RowLength, lattice.RowLength);
            Simd.Run(width, new WeightedSum(ref factors[2][0], 0, factors[lattice.RowSlot].AsSpan(row, 1), line));
        }

        for (int slice = first, ahead = top; slice < end; slice++)
        {
            for (; ahead < Math.Min(lattice.Slices, slice + radius + 1); ahead++)
            {
                for (int part = 0, to = (ahead - top) * length; part < pilots.Length; part++)
                {
                    ref float seen = ref across.View(width, entry.Input.Pilots[part], ahead, scratch, smoothed),
                        pilot = ref pilots[part][ahead * length];
                    Simd.For(
                        width,
                        length,
                        new Bias(ref seen, ref pilot, ref biases[part][to], ref squares[to], part > 0)
                    );
                }
            }

            window.Slice(width, squares, top, slice, scratch, risk);
            Span<float> own = spread;
            if (entry.Deviation is not null)
            {
                across.Slice(width, entry.Deviation, 0, slice, scratch, spread);
            }
            else if (variance is not null)
            {
                Simd.For(width, length, new Rescale(ref spread[0], ref variance[slice * length], ref scaled[0]));
                own = scaled;
            }

            for (int part = 0; part < pilots.Length; part++)
            {
                ref float change = ref across.View(width, entry.Input.Residuals[part], slice, scratch, smoothed);
                if (entry.Input.Precision is not null)
                {
                    across.Slice(width, entry.Input.Precision, 0, slice, scratch, mass);
                    window.Slice(width, entry.Input.Precision, 0, slice, scratch, nearby);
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

    /// <summary>The memory in which one band tries its candidates.</summary>
    private sealed class Room(FieldPool fields, SeparableFilter window, int parts, int cells) : IDisposable
    {
        private const int SliceCount = 6;

        private readonly Field slices = fields.Rent(SliceCount * Apart(window));

        /// <summary>By part, the bias at each cell of the band and its margins.</summary>
        public Field[] Biases { get; } = parts == 1 ? [fields.Rent(cells)] : [fields.Rent(cells), fields.Rent(cells)];

        public Field Squares { get; } = fields.Rent(cells);

        /// <summary>For any filter onto the lattice.</summary>
        public Field Scratch { get; } = fields.Rent(window.ScratchLength);

        public Span<float> Slice(int index) => slices.Span(index * Apart(window), window.Target.SliceLength);

        public void Dispose()
        {
            Field.Dispose(Biases);
            Squares.Dispose();
            Scratch.Dispose();
            slices.Dispose();
        }

        /// <summary>An odd number of cache lines.</summary>
        private static int Apart(SeparableFilter window) => ((window.Target.SliceLength + 15) & -16) | 16;
    }
}
