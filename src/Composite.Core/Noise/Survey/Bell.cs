using System.Numerics;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// A Gaussian window over a mesh, along each axis in turn. Far from all data, the slight tail that it keeps gives the
/// mean of the whole.
/// </summary>
internal sealed class Bell
{
    private const double Tail = 1e-9;

    /// <summary>The standard deviations beyond which the window is nothing beside its tail.</summary>
    private const double Reach = 8;

    private static readonly int Stretch = 4 * Vector<double>.Count;

    /// <summary>The window without its tail, at distances up to the radius and a stretch beyond, either way.</summary>
    private readonly double[] taps;
    private readonly int radius;

    private Bell(double width)
    {
        radius = (int)(Reach * width);
        taps = new double[(2 * (radius + Stretch)) + 1];
        for (int distance = -radius; distance <= radius; distance++)
        {
            taps[radius + Stretch + distance] = Math.Exp(-distance * distance / (2 * width * width));
        }
    }

    /// <summary>Takes the standard deviation, in nodes.</summary>
    public static Bell Of(double width) => Plans.Of(new Recipe(width));

    /// <summary>Replaces row-major values by their weighted sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> values, int[] sides)
    {
        // The last axis is summed and made the first, until all are back in their order.
        Span<double> turned = stackalloc double[values.Length],
            sums = stackalloc double[Stretch];
        for (int axis = sides.Length - 1; axis >= 0; axis--)
        {
            int side = sides[axis],
                rows = values.Length / side;
            for (int row = 0; row < rows; row++)
            {
                ReadOnlySpan<double> line = values.Slice(row * side, side);
                double total = 0;
                foreach (double value in line)
                {
                    total += value;
                }

                for (int first = 0; first < side; first += Stretch)
                {
                    Sum(line, first, sums);
                    for (int node = first; node < Math.Min(side, first + Stretch); node++)
                    {
                        turned[(node * rows) + row] = sums[node - first] + (Tail * total);
                    }
                }
            }

            turned.CopyTo(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sum(ReadOnlySpan<double> line, int first, Span<double> sums)
    {
        nuint lanes = (nuint)Vector<double>.Count;
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        int end = Math.Min(line.Length, first + Stretch + radius);
        for (int from = Math.Max(0, first - radius); from < end; from++)
        {
            ref double tap = ref taps[radius + Stretch + first - from];
            Vector<double> value = new(line[from]);
            a = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(in tap), a);
            b = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(in tap, lanes), b);
            c = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(in tap, 2 * lanes), c);
            d = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(in tap, 3 * lanes), d);
        }

        a.StoreUnsafe(ref sums[0]);
        b.StoreUnsafe(ref sums[0], lanes);
        c.StoreUnsafe(ref sums[0], 2 * lanes);
        d.StoreUnsafe(ref sums[0], 3 * lanes);
    }

    private sealed record Recipe(double Width) : IRecipe<Bell>
    {
        public Bell Make() => new(Width);
    }
}
