using System.Runtime.CompilerServices;
using Composite.Core.Tiles;

namespace Composite.Core.Kernels;

/// <summary>A product of filters, one for each slot of a lattice, computed a slice at a time.</summary>
internal sealed class SeparableFilter
{
    private readonly AxisFilter[] filters = new AxisFilter[Extent.Slots];

    /// <summary>Takes the lattice of the result, and the filter for each slot that holds an axis.</summary>
    public SeparableFilter(Lattice target, Func<int, AxisFilter> filter)
    {
        Target = target;
        for (int slot = 0; slot < Extent.Slots; slot++)
        {
            filters[slot] = Array.IndexOf(target.Axes, slot) >= 0 ? filter(slot) : AxisFilter.Identity(1);
        }

        SourceSliceLength = OverRows.Inputs * filters[2].Inputs;
        Stage = ((Math.Max(SourceSliceLength, Target.SliceLength) / 16) + 1) * 16;
    }

    public Lattice Target { get; }

    /// <summary>The filter that combines whole slices.</summary>
    public AxisFilter OverSlices => filters[Target.SliceSlot];

    /// <summary>The cells of scratch space that <see cref="Slice"/> needs.</summary>
    public int ScratchLength => Stage * 4;

    private AxisFilter OverRows => filters[Target.RowSlot];

    private int SourceSliceLength { get; }

    /// <summary>The scratch space of one stage, in whole cache lines.</summary>
    private int Stage { get; }

    /// <summary>The share of white noise's variance that passes, in the middle of the lattice.</summary>
    public double SquaredNorm =>
        Enumerable.Range(0, Extent.Slots).Aggregate(1.0, (norm, slot) => norm * Middle(slot)[0].Sum(tap => tap * tap));

    public AxisFilter this[int slot] => filters[slot];

    /// <summary>The taps in the middle of a slot, as a matrix of one row.</summary>
    public double[][] Middle(int slot) =>
        [Array.ConvertAll(filters[slot][filters[slot].Outputs / 2].Taps, tap => (double)tap)];

    /// <summary>
    /// Computes one slice of the result, from a source whose first slice is numbered <paramref name="origin"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slice(VectorWidth width, Field source, int origin, int slice, Field scratch, Span<float> destination)
    {
        (int first, float[] taps) = OverSlices[slice];
        ref float cells = ref source[(first - origin) * SourceSliceLength];
        if (!OverSlices.IsIdentity)
        {
            Simd.Run(width, new WeightedSum(ref cells, SourceSliceLength, taps, scratch.Span(0, SourceSliceLength)));
            cells = ref scratch[0];
        }

        if (!OverRows.IsIdentity)
        {
            int length = filters[2].Inputs;
            for (int row = 0; row < OverRows.Outputs; row++)
            {
                (first, taps) = OverRows[row];
                ref float top = ref Unsafe.Add(ref cells, first * length);
                Simd.Run(width, new WeightedSum(ref top, length, taps, scratch.Span(Stage + (row * length), length)));
            }

            cells = ref scratch[Stage];
        }

        filters[2].AlongRows(width, ref cells, scratch.Span(2 * Stage, 2 * Stage), destination);
    }

    /// <summary>
    /// The first cell of one slice of the result: in the source if the filter changes nothing, else in the destination.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float View(VectorWidth width, Field source, int slice, Field scratch, Span<float> destination)
    {
        if (OverSlices.IsIdentity && OverRows.IsIdentity && filters[2].IsIdentity)
        {
            return ref source[slice * SourceSliceLength];
        }

        Slice(width, source, 0, slice, scratch, destination);
        return ref destination[0];
    }

    public Field Apply(Workshop shop, Field source)
    {
        Field result = shop.Rent(Target.Count);
        shop.ForBands(Target, 1, (first, end) =>
        {
            using Field scratch = shop.Fields.Rent(ScratchLength);
            for (int slice = first; slice < end; slice++)
            {
                Slice(
                    shop.Width,
                    source,
                    0,
                    slice,
                    scratch,
                    result.Span(slice * Target.SliceLength, Target.SliceLength)
                );
            }
        });
        return result;
    }
}
