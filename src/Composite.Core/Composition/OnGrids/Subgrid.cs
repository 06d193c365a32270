using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Evenly chosen rows, columns and layers of a grid. The model holds cell by cell, so it can be fitted on these without
/// the blur that a coarser grid would add to fine fringes.
/// </summary>
internal sealed class Subgrid
{
    /// <summary>An axis is not thinned below this many cells.</summary>
    private const int Fewest = 16;

    /// <summary>Keeps about so many cells, or all of them.</summary>
    public Subgrid(int[] whole, int most)
    {
        Whole = whole;
        int[] shape = [.. whole];
        while (Size(shape) > most && shape.Max() > Fewest)
        {
            int longest = Array.IndexOf(shape, shape.Max());
            shape[longest] -= Math.Max(1, shape[longest] / 32);
        }

        Shape = shape;
        Lines =
        [
            .. shape.Select(
                (count, axis) =>
                    Enumerable.Range(0, count).Select(i => (int)((i + 0.5) * whole[axis] / count)).ToArray()
            ),
        ];
    }

    public int[] Whole { get; }

    public int[] Shape { get; }

    /// <summary>The chosen indices along each axis.</summary>
    public int[][] Lines { get; }

    public int Count => Size(Shape);

    /// <summary>The number of cells that each chosen one stands for.</summary>
    public double Thinning => (double)Size(Whole) / Count;

    /// <summary>The centres of the chosen cells along an axis, between 0 and 1.</summary>
    public double[] Places(int axis) => Vectors.Of(Shape[axis], i => (Lines[axis][i] + 0.5) / Whole[axis]);

    /// <summary>The place of a chosen cell in the whole grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Locate(int cell)
    {
        int place = 0;
        for (int axis = Shape.Length - 1, stride = 1; axis >= 0; stride *= Whole[axis--])
        {
            (cell, int line) = Math.DivRem(cell, Shape[axis]);
            place += stride * Lines[axis][line];
        }

        return place;
    }

    public double[] Pick(double[] values) =>
        Count == values.Length ? values : Vectors.Of(Count, cell => values[Locate(cell)]);

    private static int Size(int[] shape) => shape.Aggregate(1, (size, length) => size * length);
}
