namespace Composite.Core.Points;

/// <summary>
/// A penalised cubic spline on even knots (Eilers and Marx), whose penalty has the greatest restricted likelihood.
/// </summary>
/// <param name="Values">The fit at each point.</param>
/// <param name="Freedom">The trace of the smoother.</param>
/// <param name="Risk">Mallows' estimate of the squared error in units of the noise, up to a constant.</param>
internal sealed record Spline(double[] Values, double Freedom, double Risk)
{
    /// <summary>The orders of the differences that are penalised. Higher ones suit smoother curves.</summary>
    public const int LeastOrder = 2,
        MostOrder = 4;

    private const int FewestPieces = 8;

    /// <summary>Knots are enough once there are so many for each degree of freedom that is used.</summary>
    private const double PiecesPerFreedom = 3;

    /// <summary>From this temperature on, a mixture is about as good as its best member (Leung and Barron).</summary>
    private const double Temperature = 4;

    /// <summary>
    /// The splines of several orders and knots, mixed by their risks, or null if the points are too few.
    /// </summary>
    /// <param name="x">The places.</param>
    /// <param name="y">The values, which count only where the precision is above 0.</param>
    /// <param name="precision">One over the variance of each value.</param>
    public static Spline? Fit(double[] x, double[] y, double[] precision)
    {
        int known = precision.Count(weight => weight > 0);
        double[] values = new double[x.Length];
        double total = 0,
            freedom = 0,
            least = double.PositiveInfinity;
        bool enough = false;
        for (int pieces = FewestPieces; !enough && 2 * pieces <= known; pieces *= 2)
        {
            var basis = new SplineBasis(x, y, precision, pieces);
            for (int order = LeastOrder; order <= MostOrder; order++)
            {
                if (basis.Fit(order) is { } spline && double.IsFinite(spline.Risk))
                {
                    double older = Math.Exp(Math.Min(0, spline.Risk - least) / Temperature);
                    least = Math.Min(least, spline.Risk);
                    double weight = Math.Exp((least - spline.Risk) / Temperature);
                    (total, freedom) = ((older * total) + weight, (older * freedom) + (weight * spline.Freedom));
                    values = [.. values.Zip(spline.Values, (sum, value) => (older * sum) + (weight * value))];
                    enough |= spline.Freedom * PiecesPerFreedom < pieces;
                }
            }
        }

        return total > 0 ? new(Array.ConvertAll(values, sum => sum / total), freedom / total, least) : null;
    }
}
