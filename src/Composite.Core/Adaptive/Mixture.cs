using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>A candidate with the signals that it is applied to, and its standard deviation if that is a field.</summary>
internal sealed record Entry(Candidate Candidate, Signals Signals, Field? Deviation = null);

/// <summary>Mixes candidates cell by cell, each in proportion to a negative power of its estimated risk.</summary>
internal sealed class Mixture(Workshop shop, Lattice lattice, Field pilot, double caution, double power)
{
    private readonly Field total = shop.Pool.RentZeros(lattice.Count), bias = shop.Pool.RentZeros(lattice.Count);
    private readonly Field residual = shop.Pool.RentZeros(lattice.Count), deviation = shop.Pool.RentZeros(lattice.Count);

    public void Add(IReadOnlyList<Entry> entries)
    {
        int margin = entries.Max(entry => entry.Candidate.Window[0].Radius), length = lattice.SliceLength;
        shop.ForBands(lattice, (8 * margin) + 1, (first, end) =>
        {
            int slices = Math.Min(lattice.Slices, end - first + (2 * margin));
            using Field biases = shop.Pool.Rent(slices * length), squares = shop.Pool.Rent(slices * length);
            foreach (Entry entry in entries)
            {
                shop.Work.Cancellation.ThrowIfCancellationRequested();
                Add(entry, first, end, biases, squares);
            }
        });
    }

    /// <summary>The mixed weight applied to the pilot and to the residual, and its standard deviation.</summary>
    public (Signals Smoothed, Field Deviation) Finish()
    {
        shop.ForCells(lattice.Count, (start, count) =>
        {
            foreach (Field sum in (Field[])[bias, residual, deviation])
            {
                TensorPrimitives.Divide(sum.Span(start, count), total.Span(start, count), sum.Span(start, count));
            }

            TensorPrimitives.Add(bias.Span(start, count), pilot.Span(start, count), bias.Span(start, count));
        });
        total.Dispose();
        return (new Signals(bias, residual, null), deviation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Entry entry, int first, int end, Field biases, Field squares)
    {
        (SeparableFilter across, SeparableFilter window, float[][] factors) = entry.Candidate;
        int length = lattice.SliceLength, radius = window[0].Radius, top = Math.Max(0, first - radius);
        VectorWidth width = shop.Width;
        using Field scratch = shop.Pool.Rent(window.ScratchLength), risk = shop.Pool.Rent(length), smoothed = shop.Pool.Rent(length);
        using Field spread = shop.Pool.Rent(length), mass = shop.Pool.Rent(length);
        for (int row = 0; entry.Deviation is null && row < factors[1].Length; row++)
        {
            TensorPrimitives.Multiply(factors[2], factors[1][row], spread.Span(row * lattice.RowLength, lattice.RowLength));
        }

        for (int slice = first, ahead = top; slice < end; slice++)
        {
            for (; ahead < Math.Min(lattice.Slices, slice + radius + 1); ahead++)
            {
                int to = (ahead - top) * length;
                across.Slice(width, entry.Signals.Pilot, 0, ahead, scratch, biases.Span(to, length));
                Simd.For(width, length, new Bias(ref pilot[ahead * length], ref biases[to], ref squares[to]));
            }

            window.Slice(width, squares, top, slice, scratch, risk.Values);
            across.Slice(width, entry.Signals.Residual, 0, slice, scratch, smoothed.Values);
            if (entry.Deviation is not null)
            {
                across.Slice(width, entry.Deviation, 0, slice, scratch, spread.Values);
            }

            if (entry.Signals.Precision is not null)
            {
                across.Slice(width, entry.Signals.Precision, 0, slice, scratch, mass.Values);
                Simd.For(width, length, new Normalise(ref smoothed[0], ref spread[0], ref mass[0]));
            }

            Simd.For(width, length, new Accumulate(
                this,
                slice * length,
                ref risk[0],
                ref biases[(slice - top) * length],
                ref smoothed[0],
                ref (entry.Signals.Precision is null ? spread : mass)[0],
                entry.Deviation is null ? factors[0][slice] : 1,
                (float)caution,
                (int)Math.Round(power)));
        }
    }

    /// <summary>Turns the smoothed pilot into its bias, and squares that.</summary>
    private readonly ref struct Bias(ref float pilot, ref float bias, ref float square) : ICellOperator
    {
        private readonly ref float pilot = ref pilot, bias = ref bias, square = ref square;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T difference = T.Load(in bias, index) - T.Load(in pilot, index);
            difference.Store(ref bias, index);
            (difference * difference).Store(ref square, index);
        }
    }

    /// <summary>Divides the residual by the smoothed precision, and replaces that by the standard deviation.</summary>
    private readonly ref struct Normalise(ref float residual, ref float spread, ref float mass) : ICellOperator
    {
        /// <summary>A smoothed precision below this counts as none.</summary>
        private const float LeastMass = 1e-4f;

        private readonly ref float residual = ref residual, spread = ref spread, mass = ref mass;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            // Where the weight has lobes of both signs, little mass can be the difference of much: trust it less.
            T held = T.Max(T.Load(in mass, index), default), inverse = T.Of(1) / (held + T.Of(LeastMass));
            (T.Load(in residual, index) * held * inverse * inverse).Store(ref residual, index);
            (T.Load(in spread, index) * T.Sqrt(inverse)).Store(ref mass, index);
        }
    }

    private readonly ref struct Accumulate(Mixture sums, int at, ref float risk, ref float bias, ref float residual, ref float spread, float factor, float caution, int power) : ICellOperator
    {
        /// <summary>Risks are held between these, in units of the noise's variance, so that their powers fit a single.</summary>
        private const float LeastRisk = 1e-6f, GreatestRisk = 1e7f;

        private readonly ref float risk = ref risk, bias = ref bias, residual = ref residual, spread = ref spread;
        private readonly ref float total = ref sums.total[at], biases = ref sums.bias[at], residuals = ref sums.residual[at], deviations = ref sums.deviation[at];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T deviation = T.Abs(T.Load(in spread, index)) * T.Of(factor);
            T expected = T.MultiplyAdd(deviation * T.Of(caution), deviation, T.Load(in risk, index));
            T inverse = T.Of(1) / T.Min(expected + T.Of(LeastRisk), T.Of(GreatestRisk)), weight = inverse;
            for (int k = 1; k < power; k++)
            {
                weight *= inverse;
            }

            (T.Load(in total, index) + weight).Store(ref total, index);
            T.MultiplyAdd(weight, T.Load(in bias, index), T.Load(in biases, index)).Store(ref biases, index);
            T.MultiplyAdd(weight, T.Load(in residual, index), T.Load(in residuals, index)).Store(ref residuals, index);
            T.MultiplyAdd(weight, deviation, T.Load(in deviations, index)).Store(ref deviations, index);
        }
    }
}
