using Composite.Core.Fitting;

namespace Composite.Core.Adaptive.Safeguards;

/// <summary>
/// A curve that runs steeply into a noisy end, as a scattering curve does, would be flattened there: its last cells
/// weigh too little to be heard. If they plainly go on rising or falling, they weigh as much as the cells before them.
/// </summary>
internal static class SteepEnds
{
    /// <summary>The cells of an end.</summary>
    private const int Cells = 4;

    /// <summary>The standard deviations of the last cell by which it must lie beyond the cell before the end.</summary>
    private const double Rise = 4;

    public static Observation Hear(Observation curve)
    {
        if (curve is not { Data: { Rank: 1, Count: > 4 * Cells }, Precision: { } given })
        {
            return curve;
        }

        float[]? raised = null;
        foreach ((int last, int inward) in new[] { (0, 1), (given.Length - 1, -1) })
        {
            int anchor = last + (Cells * inward);
            double rise = curve.Data.Values[last] - curve.Data.Values[anchor];
            bool steady = Enumerable
                .Range(0, Cells)
                .All(k =>
                    (curve.Data.Values[last + (k * inward)] - curve.Data.Values[last + ((k + 1) * inward)]) / rise > 0
                );
            for (
                int cell = last;
                steady && Math.Abs(rise) > Rise * curve.SigmaAt(last) && cell != anchor;
                cell += inward
            )
            {
                (raised ??= [.. given])[cell] = Math.Max(given[cell], given[anchor]);
            }
        }

        return raised is null ? curve : curve with { Precision = raised };
    }

    /// <summary>Gives the deviations of those cells back the noise that they really have.</summary>
    public static void Restate(Observation curve, Observation heard, float[] deviation)
    {
        for (int cell = 0; heard.Precision != curve.Precision && cell < deviation.Length; cell++)
        {
            float given = curve.Precision![cell];
            deviation[cell] *= given > 0 ? MathF.Sqrt(heard.Precision![cell] / given) : 1;
        }
    }
}
