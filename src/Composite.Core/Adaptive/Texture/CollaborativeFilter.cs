using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Shrinks groups of alike patches in a cosine basis within each patch and a Haar basis across them: the collaborative
/// filtering of Dabov, Foi, Katkovnik and Egiazarian. It runs where the need is above zero; elsewhere the fallback
/// stands. The deviation of a result is that of its gains, taken as fixed.
/// </summary>
internal sealed class CollaborativeFilter(
    Workshop shop,
    FilledData cells,
    Field need,
    Field fallback,
    TextureTuning tuning
)
{
    /// <summary>The standard deviations of the noise that a coefficient must pass to be kept.</summary>
    private const float HardThreshold = 2.7f;

    /// <summary>
    /// The factor on the noise's variance in a Wiener gain. It is below 1 because a guide has lost some detail.
    /// </summary>
    private const float WienerNoise = 0.8f;

    /// <summary>Patches that lie close together share correlated noise, which raises the variance of a group.</summary>
    private readonly float margin = (float)tuning.Margin * MathF.Pow(cells.Loudness, 0.25f);

    private readonly Lattice lattice = cells.Lattice;
    private readonly PatchBasis basis = new(cells.Lattice, cells.Covariance);
    private readonly SearchBox box = new(cells.Lattice, tuning.Radius);

    /// <summary>Groups patches by the guide, and keeps the large coefficients of the data.</summary>
    public FieldEstimate Threshold(Field guide) => Apply(guide, wiener: false);

    /// <summary>
    /// Groups patches by the guide, and shrinks each coefficient of the data as the guide's suggests.
    /// </summary>
    public FieldEstimate Wiener(Field guide) => Apply(guide, wiener: true);

    private FieldEstimate Apply(Field guide, bool wiener)
    {
        // A patch's weight, and that times its variance, are noted at its first cell only, and spread afterwards.
        using var sum = new PatchSum(shop, lattice, basis);
        using Field weights = shop.Zeros(lattice.Count),
            variances = shop.Zeros(lattice.Count);
        int[] slices = Starts(lattice.SliceSlot);

        // Bands of one parity write to different cells, so every sum has one order whatever the threads.
        int thickness = (((2 * tuning.Radius) + basis.Sides[lattice.SliceSlot]) / tuning.Stride) + 1,
            bands = (slices.Length + thickness - 1) / thickness;
        for (int parity = 0; parity < 2; parity++)
        {
            shop.Work.For((bands + 1 - parity) / 2, job =>
            {
                int first = ((2 * job) + parity) * thickness;
                Filter(
                    guide,
                    wiener,
                    slices[first..Math.Min(first + thickness, slices.Length)],
                    sum,
                    weights,
                    variances
                );
            });
        }

        var spread = new SeparableFilter(lattice, Spread);
        Field values = spread.Apply(shop, weights),
            deviation = spread.Apply(shop, variances);
        shop.ForBands(lattice, 1, (first, end) =>
        {
            for (int at = first * lattice.SliceLength; at < end * lattice.SliceLength; at += lattice.RowLength)
            {
                var average = new Average(ref values[at], ref fallback[at], ref sum[at], ref deviation[at]);
                Simd.For(shop.Width, lattice.RowLength, average);
            }
        });
        return new FieldEstimate(values, deviation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Field guide, bool wiener, int[] slices, PatchSum sum, Field weights, Field variances)
    {
        using var matcher = new PatchMatcher(shop, lattice, basis, box, guide);
        using var group = new PatchGroup(shop, basis, tuning.Members);
        int[] rows = Starts(lattice.RowSlot),
            columns = Starts(2);
        foreach (int row in rows)
        {
            foreach (int column in columns)
            {
                shop.Work.Cancellation.ThrowIfCancellationRequested();

                // The band is thin, so across it a patch follows soon on all the neighbours that it overlaps.
                foreach (int slice in slices)
                {
                    if (need[(slice * lattice.SliceLength) + (row * lattice.RowLength) + column + basis.Centre] > 0)
                    {
                        matcher.Match(slice, row, column, group.Members);
                        float noise = cells.Variance is null ? 1 : Math.Max(group.Mean(cells.Variance), 1e-6f);
                        float variance =
                            noise
                            * (
                                wiener
                                    ? group.Wiener(cells.Values, guide, noise * margin * WienerNoise)
                                    : group.Threshold(cells.Values, noise * margin * HardThreshold * HardThreshold)
                            );
                        group.AddTo(sum, 1 / variance);
                        foreach (int member in group.Members)
                        {
                            weights[member] += 1 / variance;
                            variances[member] += 1;
                        }
                    }
                }
            }
        }
    }

    /// <summary>Where the patches that lead a group start along a slot: evenly, and once more at the end.</summary>
    private int[] Starts(int slot)
    {
        int last = lattice.Shape[slot] - basis.Sides[slot];
        int[] starts = new int[((last + tuning.Stride - 1) / tuning.Stride) + 1];
        for (int k = 0; k < starts.Length; k++)
        {
            starts[k] = Math.Min(k * tuning.Stride, last);
        }

        return starts;
    }

    /// <summary>Spreads a value at a patch's first cell over the patch, tapered.</summary>
    private AxisFilter Spread(int slot)
    {
        int length = lattice.Shape[slot],
            side = basis.Sides[slot];
        var rows = new (int, float[])[length];
        for (int i = 0; i < length; i++)
        {
            rows[i] = i >= side - 1 ? (i - side + 1, basis.Taper) : (0, basis.Taper[(side - 1 - i)..]);
        }

        return new AxisFilter(length, rows);
    }

    /// <summary>
    /// Replaces the total weight by the mean of the patches, and the variances by a deviation. Where there was no
    /// patch, the fallback stands.
    /// </summary>
    private readonly ref struct Average(ref float total, ref float fallback, ref float sum, ref float deviation)
        : ICellOperator
    {
        private readonly ref float total = ref total,
            fallback = ref fallback,
            sum = ref sum,
            deviation = ref deviation;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T weight = T.Load(in total, index),
                inverse = T.Of(1) / T.Max(weight, T.Of(1e-20f));
            T.IfLess(default, weight, T.Load(in sum, index) * inverse, T.Load(in fallback, index))
                .Store(ref total, index);
            T.Sqrt(T.Load(in deviation, index) * inverse).Store(ref deviation, index);
        }
    }
}
