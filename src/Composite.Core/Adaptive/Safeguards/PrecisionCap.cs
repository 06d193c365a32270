using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Safeguards;

/// <summary>
/// Weights have lobes of both signs, so one cell that outweighs all around it could turn their sum negative. Such a
/// cell is smoothed with a capped precision, and gets the rest back for its own estimate.
/// </summary>
internal sealed class PrecisionCap(Field precision, Field capped) : IDisposable
{
    /// <summary>How many times the typical precision around it a cell may have.</summary>
    private const float Contrast = 6;

    /// <summary>The half-width of the window for the typical precision, in cells.</summary>
    private const double Window = 6;

    /// <summary>The capped precisions.</summary>
    public Field Precision => capped;

    /// <summary>
    /// Null if the precision is 1 throughout. The typical one is the power mean of order ¼ over the cells present.
    /// </summary>
    public static PrecisionCap? Of(Workshop shop, Tile tile)
    {
        if (tile.Precision is not { } precision)
        {
            return null;
        }

        Lattice lattice = tile.Lattice;
        SeparableFilter window = LocalPolynomial.Mean(lattice, Window);
        using Field root = shop.Fields.Rent(lattice.Count);
        TensorPrimitives.Sqrt(precision.Values, root.Values);
        TensorPrimitives.Sqrt(root.Values, root.Values);
        Field capped = window.Apply(shop, root);
        shop.Divide(precision, precision, 1e-30f, root);
        using Field present = window.Apply(shop, root);
        shop.Divide(capped, present, 1e-30f, capped);
        shop.Multiply(capped, capped, capped);
        shop.Multiply(capped, capped, capped);
        shop.Combine(Contrast, capped, 0, capped, capped);
        TensorPrimitives.Min(capped.Values, precision.Values, capped.Values);
        return new(precision, capped);
    }

    public void Dispose() => capped.Dispose();

    /// <summary>Takes what was cut from a cell's precision as one more observation of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GiveBack(Field data, FieldEstimate estimate)
    {
        for (int cell = 0; cell < data.Count; cell++)
        {
            float kept =
                1 / (1 + ((precision[cell] - capped[cell]) * estimate.Deviation[cell] * estimate.Deviation[cell]));
            estimate.Values[cell] += (1 - kept) * (data[cell] - estimate.Values[cell]);
            estimate.Deviation[cell] *= MathF.Sqrt(kept);
        }
    }
}
