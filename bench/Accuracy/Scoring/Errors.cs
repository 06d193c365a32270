using Composite.Accuracy.Cases;

namespace Composite.Accuracy.Scoring;

/// <summary>The root mean square and the largest error of an estimate, or their ratios to another's.</summary>
internal readonly record struct Errors(double Rmse, double Sup)
{
    /// <summary>The floor is itself an estimate, so no mean square below this share of it is believed.</summary>
    private const double LeastShareOfFloor = 0.01;

    /// <summary>The Gaussian filter's widths, in cells, rise from one that changes almost nothing.</summary>
    private const double LeastWidth = 0.3, WidthStep = 1.2;

    /// <summary>The search for a width ends after so many steps without a gain.</summary>
    private const int Patience = 4;

    public static Errors Of(ReadOnlySpan<double> estimate, Pair pair)
    {
        (double squares, double sup, int count) = (0, 0, 0);
        for (int cell = 0; cell < estimate.Length; cell++)
        {
            if (pair.Valid is null || pair.Valid[cell] != 0)
            {
                double error = Math.Abs(estimate[cell] - pair.Truth[cell]);
                (squares, sup, count) = (squares + (error * error), Math.Max(sup, error), count + 1);
            }
        }

        return new(Math.Sqrt(Math.Max((squares / count) - pair.Floor, LeastShareOfFloor * pair.Floor)), sup);
    }

    /// <summary>The yardstick: a Gaussian filter with the best width for each of the two errors.</summary>
    public static Errors OfBestGaussian(Pair pair)
    {
        int[] shape = [.. pair.Noisy.Shape];
        Errors best = Of(pair.Noisy.Values, pair);
        int idle = 0;
        for (double width = LeastWidth; idle < Patience && width < shape.Max(); width *= WidthStep)
        {
            Errors found = Of(Arrays.Blur(pair.Noisy.Values, shape, width), pair);
            idle = found.Rmse < best.Rmse || found.Sup < best.Sup ? 0 : idle + 1;
            best = new(Math.Min(best.Rmse, found.Rmse), Math.Min(best.Sup, found.Sup));
        }

        return best;
    }
}
