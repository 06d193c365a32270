namespace Composite.Core;

/// <summary>Order statistics.</summary>
internal static class Order
{
    /// <summary>The value with a share of the others below it. The list is sorted on the way.</summary>
    public static double Quantile(List<double> values, double share)
    {
        values.Sort();
        return values[(int)Math.Round(share * (values.Count - 1))];
    }

    public static double Median(List<double> values) => Quantile(values, 0.5);
}
