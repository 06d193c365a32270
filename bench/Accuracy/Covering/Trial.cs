using Composite.Accuracy.Cases;
using Composite.Accuracy.Scoring;
using Composite.Core;

namespace Composite.Accuracy.Covering;

/// <summary>How what a fit says of its error compares with its real error, on one draw of a case.</summary>
/// <param name="Covered">The share of the cells that the 95% interval covers.</param>
/// <param name="Width">Its mean half-width, over the 95th percentile of the error.</param>
/// <param name="Held">Whether the 95% band holds the whole truth.</param>
/// <param name="BandWidth">Its mean half-width, over the largest error.</param>
/// <param name="Rmse">The RMSE that the fit estimates, over the real one.</param>
internal readonly record struct Trial(double Covered, double Width, bool Held, double BandWidth, double Rmse)
{
    public const double Level = 0.95;

    /// <summary>The same quantile of a reference's own noise, in its standard deviations.</summary>
    private const double ReferenceReach = 1.96;

    /// <summary>A small case is drawn until it has about so many cells in all, since one draw says little.</summary>
    private const int EnoughCells = 32768,
        MostDraws = 16;

    public static IEnumerable<Pair> Draws(Case problem) =>
        Enumerable
            .Range(0, problem.Redraw is null ? 1 : Math.Clamp(EnoughCells / problem.Cells, 1, MostDraws))
            .Select(draw => draw == 0 ? problem.Data.Value : problem.Redraw!(draw));

    public static Trial Of(Fit fit, Pair pair)
    {
        int[] cells = Scored(pair);
        double[] Above(Grid upper) => Array.ConvertAll(cells, cell => upper.Values[cell] - fit.Estimate.Values[cell]);
        double[] errors = Array.ConvertAll(cells, cell => Math.Abs(fit.Estimate.Values[cell] - pair.Truth[cell])),
            interval = Above(fit.Interval(Level).Upper),
            band = Above(fit.Band(Level).Upper);
        double reference = ReferenceReach * Math.Sqrt(pair.Floor);
        return new(
            errors.Zip(interval).Count(cell => cell.First <= double.Hypot(cell.Second, reference))
                / (double)cells.Length,
            interval.Average(half => double.Hypot(half, reference))
                / errors.Order().ElementAt((int)(Level * cells.Length)),
            errors.Zip(band).All(cell => cell.First <= cell.Second),
            band.Average() / errors.Max(),
            fit.Rmse / Errors.Of(fit.Estimate.Values, pair).Rmse
        );
    }

    public static int[] Scored(Pair pair) =>
        [.. Enumerable.Range(0, pair.Truth.Length).Where(cell => pair.Valid is null || pair.Valid[cell] != 0)];
}
