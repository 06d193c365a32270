using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>Order statistics.</summary>
internal static class Order
{
    /// <summary>The value with a share of the others below it, by Hoare's selection. It reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(Span<double> values, double share)
    {
        int rank = (int)Math.Round(share * (values.Length - 1));
        while (values.Length > 1)
        {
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
