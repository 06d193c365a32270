namespace Composite.Core;

/// <summary>Filters along one axis that fit a polynomial within a window, and so need no values beyond the border.</summary>
internal static class LocalPolynomial
{
    /// <summary>A penalty that keeps a term out of the fit.</summary>
    public const double Excluded = 1e9;

    /// <summary>The triweight window, at a distance in half-widths.</summary>
    public static double Window(double distance)
    {
        double bell = Math.Max(0, 1 - (distance * distance));
        return bell * bell * bell;
    }

    /// <summary>The weighted mean within a half-width, in cells.</summary>
    public static AxisFilter Mean(int length, double halfWidth) => Sample(length, length, 0, 1, halfWidth, [], 0);

    /// <summary>A derivative of the fitted polynomial at the positions start + i·step, where input j is at j.</summary>
    /// <param name="inputs">The number of inputs.</param>
    /// <param name="outputs">The number of positions.</param>
    /// <param name="start">The first position.</param>
    /// <param name="step">The distance between positions.</param>
    /// <param name="halfWidth">The half-width of the window, in cells.</param>
    /// <param name="penalties">A ridge penalty for each power from the first on, relative to its own moment.</param>
    /// <param name="derivative">0 for the value, 1 for the slope.</param>
    /// <param name="borderPenalties">Penalties that take over as the border cuts the window in half.</param>
    /// <param name="gain">A factor on the result.</param>
    public static AxisFilter Sample(
        int inputs, int outputs, double start, double step, double halfWidth, double[] penalties, int derivative, double[]? borderPenalties = null, double gain = 1)
    {
        var rows = new (int, float[])[outputs];
        var interior = new Dictionary<double, float[]>();
        for (int i = 0; i < outputs; i++)
        {
            double centre = start + (i * step);
            int from = (int)Math.Floor(centre - halfWidth) + 1, to = (int)Math.Ceiling(centre + halfWidth) - 1;
            int first = Math.Clamp(from, 0, inputs - 1), last = Math.Clamp(to, first, inputs - 1);
            bool whole = first == from && last == to;
            if (!whole || !interior.TryGetValue(centre - first, out float[]? taps))
            {
                taps = Taps(first - centre, last - first + 1, halfWidth, penalties, borderPenalties ?? penalties, derivative, gain);
                if (whole)
                {
                    interior[centre - first] = taps;
                }
            }

            rows[i] = (first, taps);
        }

        return new AxisFilter(inputs, rows);
    }

    private static float[] Taps(double offset, int count, double halfWidth, double[] penalties, double[] borderPenalties, int derivative, double gain)
    {
        int terms = Math.Min(penalties.Length + 1, count);
        Span<double> moments = stackalloc double[2 * terms], matrix = stackalloc double[terms * terms], solution = stackalloc double[terms];
        for (int j = 0; j < count; j++)
        {
            double x = (offset + j) / halfWidth, term = Window(x) + 1e-12;
            for (int power = 0; power < moments.Length; power++, term *= x)
            {
                moments[power] += term;
            }
        }

        // 0 for a symmetric window, and near 1 for a one-sided one.
        double lopsided = terms > 1 ? Math.Min(1, 1.5 * moments[1] * moments[1] / (moments[0] * moments[2])) : 0;
        for (int p = 0; p < terms; p++)
        {
            for (int q = 0; q < terms; q++)
            {
                matrix[(p * terms) + q] = moments[p + q] * (p == q && p > 0 ? 1 + penalties[p - 1] + (lopsided * (borderPenalties[p - 1] - penalties[p - 1])) : 1);
            }

            solution[p] = p == derivative ? gain / Math.Pow(halfWidth, derivative) : 0;
        }

        LinearSystem.Solve(matrix, solution);
        float[] taps = new float[count];
        for (int j = 0; j < count; j++)
        {
            double x = (offset + j) / halfWidth, value = 0;
            for (int power = terms - 1; power >= 0; power--)
            {
                value = (value * x) + solution[power];
            }

            taps[j] = (float)(value * (Window(x) + 1e-12));
        }

        return taps;
    }
}
