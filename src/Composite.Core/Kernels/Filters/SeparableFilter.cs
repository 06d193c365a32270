namespace Composite.Core;

/// <summary>A product of filters, one for each slot of a lattice, computed a slice at a time.</summary>
internal sealed class SeparableFilter
{
    private readonly AxisFilter[] filters = new AxisFilter[Lattice.Slots];

    /// <summary>Takes the lattice of the result, and the filter for each slot that holds an axis.</summary>
    public SeparableFilter(Lattice target, Func<int, AxisFilter> filter)
    {
        Target = target;
        for (int slot = 0; slot < Lattice.Slots; slot++)
        {
            filters[slot] = Array.IndexOf(target.Axes, slot) >= 0 ? filter(slot) : AxisFilter.Identity(1);
        }

        SourceSliceLength = filters[1].Inputs * filters[2].Inputs;
    }

    public Lattice Target { get; }

    /// <summary>The cells of scratch space that <see cref="Slice"/> needs.</summary>
    public int ScratchLength => Half * 2;

    private int SourceSliceLength { get; }

    private int Half => ((Math.Max(SourceSliceLength, Target.SliceLength) / 16) + 1) * 16;

    public AxisFilter this[int slot] => filters[slot];

    /// <summary>Computes one slice of the result, from a source whose first slice is numbered <paramref name="origin"/>.</summary>
    public void Slice(VectorWidth width, Field source, int origin, int slice, Field scratch, Span<float> destination)
    {
        (int first, float[] taps) = filters[0][slice];
        ref float cells = ref source[(first - origin) * SourceSliceLength];
        if (!filters[0].IsIdentity)
        {
            Simd.Run(width, new WeightedSum(ref cells, SourceSliceLength, taps, scratch.Span(0, SourceSliceLength)));
            cells = ref scratch[0];
        }

        if (!filters[1].IsIdentity)
        {
            int length = filters[2].Inputs;
            for (int row = 0; row < filters[1].Outputs; row++)
            {
                (first, taps) = filters[1][row];
                ref float top = ref System.Runtime.CompilerServices.Unsafe.Add(ref cells, first * length);
                Simd.Run(width, new WeightedSum(ref top, length, taps, scratch.Span(Half + (row * length), length)));
            }

            cells = ref scratch[Half];
        }

        filters[2].AlongRows(width, ref cells, destination);
    }

    public Field Apply(Workshop shop, Field source)
    {
        Field result = shop.Pool.Rent(Target.Count);
        shop.ForBands(Target, 1, (first, end) =>
        {
            using Field scratch = shop.Pool.Rent(ScratchLength);
            for (int slice = first; slice < end; slice++)
            {
                Slice(shop.Width, source, 0, slice, scratch, result.Span(slice * Target.SliceLength, Target.SliceLength));
            }
        });
        return result;
    }
}
