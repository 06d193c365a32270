using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A candidate with the signals that it is applied to, and its standard deviation if that is a field.
/// </summary>
internal sealed record AppliedCandidate(Candidate Candidate, PilotAndResidual Input, Field? Deviation = null);

/// <summary>Mixes candidates cell by cell, each in proportion to (bias² + caution · variance)⁻³.</summary>
internal sealed class Mixture(Workshop shop, Lattice lattice, Field pilot, float caution)
{
    private readonly Field total = shop.Zeros(lattice.Count),
        bias = shop.Zeros(lattice.Count);
    private readonly Field residual = shop.Zeros(lattice.Count),
        deviation = shop.Zeros(lattice.Count);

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
            using Field biases = shop.Fields.Rent(slices * length),
                squares = shop.Fields.Rent(slices * length);
            foreach (AppliedCandidate entry in entries)
            {
                shop.Work.Cancellation.ThrowIfCancellationRequested();
                Add(entry, first, end, biases, squares);
            }
        });
    }

    /// <summary>The mixed weight applied to the pilot and to the residual, and its standard deviation.</summary>
    public (PilotAndResidual Smoothed, Field Deviation) Finish()
    {
        shop.Divide(bias, total, 0, bias);
        shop.Divide(residual, total, 0, residual);
        shop.Divide(deviation, total, 0, deviation);
        shop.Combine(1, bias, 1, pilot, bias);
        total.Dispose();
        return (new PilotAndResidual(bias, residual, null), deviation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(AppliedCandidate entry, int first, int end, Field biases, Field squares)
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
            nearby = shop.Fields.Rent(length);
        for (int row = 0; entry.Deviation is null && row < factors[lattice.RowSlot].Length; row++)
        {
            Simd.Run(
                width,
                new WeightedSum(
                    ref factors[2][0],
                    0,
                    factors[lattice.RowSlot].AsSpan(row, 1),
                    spread.Span(row * lattice.RowLength, lattice.RowLength)
                )
            );
        }

        for (int slice = first, ahead = top; slice < end; slice++)
        {
            for (; ahead < Math.Min(lattice.Slices, slice + radius + 1); ahead++)
            {
                int to = (ahead - top) * length;
                ref float seen = ref across.View(width, entry.Input.Pilot, ahead, scratch, smoothed.Values);
                Simd.For(width, length, new Bias(ref seen, ref pilot[ahead * length], ref biases[to], ref squares[to]));
            }

            window.Slice(width, squares, top, slice, scratch, risk.Values);
            ref float change = ref across.View(width, entry.Input.Residual, slice, scratch, smoothed.Values);
            if (entry.Deviation is not null)
            {
                across.Slice(width, entry.Deviation, 0, slice, scratch, spread.Values);
            }

            if (entry.Input.Precision is not null)
            {
                across.Slice(width, entry.Input.Precision, 0, slice, scratch, mass.Values);
                window.Slice(width, entry.Input.Precision, 0, slice, scratch, nearby.Values);
                Simd.For(
                    width,
                    length,
                    new Normalise(ref change, ref spread[0], ref mass[0], ref nearby[0], ref smoothed[0])
                );
                change = ref smoothed[0];
            }

            Simd.For(
                width,
                length,
                new Accumulate(
                    this,
                    slice * length,
                    ref risk[0],
                    ref biases[(slice - top) * length],
                    ref change,
                    ref (entry.Input.Precision is null ? spread : mass)[0],
                    entry.Deviation is null ? factors[lattice.SliceSlot][slice] : 1,
                    caution
                )
            );
        }
    }

    /// <summary>The bias that a candidate has on the pilot, and its square.</summary>
    private readonly ref struct Bias(ref float smoothed, ref float pilot, ref float bias, ref float square)
        : ICellOperator
    {
        private readonly ref float smoothed = ref smoothed,
            pilot = ref pilot,
            bias = ref bias,
            square = ref square;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T difference = T.Load(in smoothed, index) - T.Load(in pilot, index);
            difference.Store(ref bias, index);
            (difference * difference).Store(ref square, index);
        }
    }

    /// <summary>Divides the residual by the smoothed precision, and replaces that by the standard deviation.</summary>
    private readonly ref struct Normalise(
        ref float residual,
        ref float spread,
        ref float mass,
        ref float nearby,
        ref float result
    ) : ICellOperator
    {
        /// <summary>A smoothed precision below this counts as none.</summary>
        private const float LeastMass = 1e-4f;

        /// <summary>
        /// With lobes of both signs, little mass can be the difference of much. The divisor is at least this share of
        /// the plain mean of the precision, which errs towards keeping the pilot.
        /// </summary>
        private const float LeastShare = 0.5f;

        /// <summary>A correction counts as no more than this many of its own standard deviations.</summary>
        private const float Credible = 5;

        private readonly ref float residual = ref residual,
            spread = ref spread,
            mass = ref mass,
            nearby = ref nearby,
            result = ref result;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T positive = T.Max(T.Load(in mass, index), default),
                held = positive + T.Of(LeastMass),
                divisor = T.Max(held, T.Of(LeastShare) * T.Abs(T.Load(in nearby, index)));
            T correction = T.Load(in residual, index) * positive / (held * divisor);
            correction.Store(ref result, index);
            T.Max(T.Load(in spread, index) / T.Sqrt(held), T.Abs(correction) * T.Of(1 / Credible))
                .Store(ref mass, index);
        }
    }

    private readonly ref struct Accumulate(
        Mixture sums,
        int at,
        ref float risk,
        ref float bias,
        ref float residual,
        ref float spread,
        float factor,
        float caution
    ) : ICellOperator
    {
        /// <summary>
        /// Risks are held between these, in units of the noise's variance, so that their powers fit a single.
        /// </summary>
        private const float LeastRisk = 1e-6f,
            GreatestRisk = 1e7f;

        private readonly ref float risk = ref risk,
            bias = ref bias,
            residual = ref residual,
            spread = ref spread;
        private readonly ref float total = ref sums.total[at],
            biases = ref sums.bias[at],
            residuals = ref sums.residual[at],
            deviations = ref sums.deviation[at];

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T deviation = T.Abs(T.Load(in spread, index)) * T.Of(factor);
            T expected = T.MultiplyAdd(deviation * T.Of(caution), deviation, T.Load(in risk, index));
            T inverse = T.Of(1) / T.Min(expected + T.Of(LeastRisk), T.Of(GreatestRisk)),
                weight = inverse * inverse * inverse;
            (T.Load(in total, index) + weight).Store(ref total, index);
            T.MultiplyAdd(weight, T.Load(in bias, index), T.Load(in biases, index)).Store(ref biases, index);
            T.MultiplyAdd(weight, T.Load(in residual, index), T.Load(in residuals, index)).Store(ref residuals, index);
            T.MultiplyAdd(weight, deviation, T.Load(in deviations, index)).Store(ref deviations, index);
        }
    }
}
