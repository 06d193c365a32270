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
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            double pivot = values[rank];
            int left = first,
                right = last;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (first, last) = (right < rank ? left : first, rank < left ? right : last);
        }

        return values[rank];
    }
}
