using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>A variable in standard units. A skewed one has a second feature, on a scale like the logarithm's.</summary>
/// <param name="Variable">The variable's place among the columns.</param>
/// <param name="Edge">The value from which the logarithm counts.</param>
/// <param name="Knee">The distance from there within which it is still linear, or 0 for the variable itself.</param>
/// <param name="Centre">The mean.</param>
/// <param name="Unit">The standard deviation.</param>
/// <param name="Low">The least value in the data, in standard units.</param>
/// <param name="High">The greatest.</param>
internal sealed record Feature(
    int Variable,
    double Edge,
    double Knee,
    double Centre,
    double Unit,
    double Low,
    double High
)
{
    /// <summary>The skewness beyond which a variable gets its second feature.</summary>
    private const double Skewed = 1;

    /// <summary>The kurtosis beyond which it gets one that draws in both tails.</summary>
    private const double HeavyTailed = 6;

    /// <summary>The features of a column: none if it is constant.</summary>
    public static IEnumerable<Feature> Of(int variable, double[] column)
    {
        var (low, high) = Vectors.Range(column);
        if (low == high)
        {
            yield break;
        }

        Feature plain = Measure(variable, column, 0, 0);
        yield return plain;
        double skewness = column.Average(x => Math.Pow(plain.At(x), 3)),
            kurtosis = column.Average(x => Math.Pow(plain.At(x), 4));
        if ((Math.Abs(skewness) > Skewed || kurtosis > HeavyTailed) && Levels(column) > 3)
        {
            double edge =
                skewness > Skewed ? low
                : skewness < -Skewed ? high
                : Order.Quantile([.. column], 0.5);
            double knee = Order.Quantile([.. column.Where(x => x != edge).Select(x => Math.Abs(x - edge))], 0.1);
            if (double.IsFinite((high - low) / knee))
            {
                yield return Measure(variable, column, edge, knee);
            }
        }
    }

    /// <summary>The number of distinct values, counted no further than a basis can use.</summary>
    public static int Levels(double[] column) => column.Distinct().Take(32).Count();

    /// <summary>The mean and the standard deviation, whatever the size of the values.</summary>
    public static (double Centre, double Unit) Moments(double[] values)
    {
        var (low, high) = Vectors.Range(values);
        double middle = (low / 2) + (high / 2),
            reach = Math.Max(high - middle, middle - low),
            mean = values.Average(x => (x - middle) / reach);
        return (
            middle + (reach * mean),
            reach * Math.Sqrt(values.Average(x => Math.Pow(((x - middle) / reach) - mean, 2)))
        );
    }

    public static Dense Table(Feature[] features, Dense points) =>
        Dense.Of(points.Rows, features.Length, (row, k) => features[k].At(points[row, features[k].Variable]));

    /// <summary>
    /// Far outside the data every part of a model has levelled off, so the limit only keeps squares finite.
    /// </summary>
    public double At(double x) => Math.Clamp((Bend(x, Edge, Knee) - Centre) / Unit, -1e6, 1e6);

    private static double Bend(double x, double edge, double knee) => knee > 0 ? Math.Asinh((x - edge) / knee) : x;

    private static Feature Measure(int variable, double[] column, double edge, double knee)
    {
        double[] bent = Array.ConvertAll(column, x => Bend(x, edge, knee));
        var (centre, unit) = Moments(bent);
        var (low, high) = Vectors.Range(bent);
        return new(variable, edge, knee, centre, unit, (low - centre) / unit, (high - centre) / unit);
    }
}
