using System.Numerics;
using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>Order statistics.</summary>
internal static class Order
{
    /// <summary>Among so few values, comparing all pairs takes less time than the branches of a selection.</summary>
    private const int Few = 16;

    /// <summary>The value with a share of the others below it, by Hoare's selection. It reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(Span<double> values, double share)
    {
        int rank = (int)Math.Round(share * (values.Length - 1));
        while (values.Length > 1)
        {
            if (values.Length <= Few)
            {
                return ByCounting(values, rank);
            }

            double a = values[values.Length / 4],
                b = values[values.Length / 2],
                c = values[^((values.Length / 4) + 1)],
                pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            int below = MoveForward(values, pivot);
            if (below == 0)
            {
                // The pivot is the least, and goes first with its equals. If it is NaN, the values have no order.
                below = MoveForward(values, Math.BitIncrement(pivot));
                if (rank < below || below == 0)
                {
                    return pivot;
                }
            }

            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }

        return values[0];
    }

    /// <summary>The greatest value that has no more than so many below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ByCounting(ReadOnlySpan<double> values, int rank)
    {
        Lineup padded = default;
        ((Span<double>)padded).Fill(double.NegativeInfinity);
        values.CopyTo(padded);
        Vector<double> best = new(double.NegativeInfinity);
        for (int first = 0; first < values.Length; first += Vector<double>.Count)
        {
            Vector<double> some = Vector.LoadUnsafe(in padded[first]);
            Vector<long> below = default;
            foreach (double value in values)
            {
                below -= Vector.LessThan(new Vector<double>(value), some);
            }

            best = Vector.ConditionalSelect(Vector.GreaterThan(below, new(rank)), best, Vector.MaxNative(best, some));
        }

        double greatest = best[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            greatest = double.MaxNative(greatest, best[lane]);
        }

        return greatest;
    }

    [InlineArray(Few)]
    private struct Lineup
    {
        private double first;
    }

    /// <summary>
    /// Puts the values below a bound first, and counts them. It has no branch, as none could be predicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MoveForward(Span<double> values, double bound)
    {
        ref double first = ref values[0];
        nint below = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double value = values[index];
            values[index] = Unsafe.Add(ref first, below);
            Unsafe.Add(ref first, below) = value;
            below += value < bound ? 1 : 0;
        }

        return (int)below;
    }
}
