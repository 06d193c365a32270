using MathNet.Numerics.Distributions;

namespace Composite.Core.Fitting.Errors;

/// <summary>How many times its root mean square an error can reach.</summary>
internal static class Reach
{
    /// <summary>
    /// That root mean square is itself uncertain, so errors in its units follow Student's distribution. This many
    /// degrees of freedom match them from their median to one in a thousand, in each dimension.
    /// </summary>
    private const double Freedom = 6;

    /// <summary>By rank, the chances of a miss that a band runs for each cell. Neighbours err together.</summary>
    private static readonly double[] ChancesPerCell = [0.08, 0.12, 0.4];

    /// <summary>The multiple that holds one cell's error with a probability.</summary>
    public static double OfCell(double level) => Beyond(1 - Checked(level));

    /// <summary>The multiple that holds all errors of a fit at once, by Bonferroni's inequality.</summary>
    public static double OfAll(double level, int cells, int rank) =>
        Beyond((1 - Checked(level)) / Math.Max(ChancesPerCell[rank - 1] * cells, Math.Sqrt(Math.Max(cells, 1))));

    private static double Checked(double level)
    {
        Require.That(level is > 0 and < 1, nameof(level), "between 0 and 1", level);
        return level;
    }

    /// <summary>Scaled to a variance of 1, from the beta distribution of ν / (ν + t²).</summary>
    private static double Beyond(double chance)
    {
        double low = 0,
            high = 1;
        for (double middle = 0.5; middle > low && middle < high; middle = (low + high) / 2)
        {
            (low, high) = Beta.CDF(Freedom / 2, 0.5, middle) < chance ? (middle, high) : (low, middle);
        }

        return Math.Sqrt((Freedom - 2) * ((1 / high) - 1));
    }
}
