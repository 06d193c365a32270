using System.Runtime.CompilerServices;
using Composite.Core.Tiles;

namespace Composite.Core.Kernels;

/// <summary>
/// Filters that fit a polynomial within a triweight window, and so need no values beyond the border. Half-widths are
/// in cells. A ridge penalty on a power is relative to that power's own moment.
/// </summary>
internal static class LocalPolynomial
{
    /// <summary>The weighted mean, with the half-width in units of the finest step.</summary>
    public static SeparableFilter Mean(Lattice lattice, double halfWidth) =>
        new(lattice, slot => Fit(lattice.Shape[slot], halfWidth / lattice.Step[slot], [], [], 0, 1));

    /// <summary>The value of a line, which differs from the mean only near the border.</summary>
    public static AxisFilter Line(int length, double halfWidth, double penalty) =>
        Fit(length, halfWidth, [penalty], [penalty], 0, 1);

    /// <summary>The slope of a line, for cells of a given size.</summary>
    public static AxisFilter Slope(int length, double halfWidth, double step) =>
        Fit(length, halfWidth, [0], [0], 1, 1 / (halfWidth * step));

    /// <summary>The value of a parabola. The border's penalties take over as it cuts the window in half.</summary>
    public static AxisFilter Quadratic(int length, double halfWidth) => Quadratic(length, halfWidth, 0, 0, 0);

    /// <inheritdoc cref="Quadratic(int, double)"/>
    public static AxisFilter Quadratic(
        int length,
        double halfWidth,
        double curvature,
        double borderSlope,
        double borderCurvature
    ) => Fit(length, halfWidth, [0, curvature], [borderSlope, borderCurvature], 0, 1);

    /// <summary>
    /// The filter that gives one coefficient of the polynomial in the distance over the half-width, times a gain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static AxisFilter Fit(
        int length,
        double halfWidth,
        double[] penalties,
        double[] borderPenalties,
        int power,
        double gain
    )
    {
        int radius = Math.Max(0, (int)Math.Ceiling(halfWidth) - 1);
        var rows = new (int First, float[] Taps)[length];
        for (int i = 0; i < length; i++)
        {
            int first = Math.Max(0, i - radius),
                count = Math.Min(length - 1, i + radius) - first + 1;
            bool repeats = i > radius && i + radius < length;
            rows[i] = (
                first,
                repeats ? rows[i - 1].Taps : Taps(first - i, count, halfWidth, penalties, borderPenalties, power, gain)
            );
        }

        return new AxisFilter(length, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Taps(
        int offset,
        int count,
        double halfWidth,
        double[] penalties,
        double[] borderPenalties,
        int power,
        double gain
    )
    {
        int terms = Math.Min(penalties.Length + 1, count);
        Span<double> moments = stackalloc double[2 * terms],
            matrix = stackalloc double[terms * terms],
            solution = stackalloc double[terms];
        for (int j = 0; j < count; j++)
        {
            double x = (offset + j) / halfWidth,
                term = Window(x);
            for (int k = 0; k < moments.Length; k++, term *= x)
            {
                moments[k] += term;
            }
        }

        // 0 for a symmetric window, and about 1 for a one-sided one.
        double lopsided = terms > 1 ? Math.Min(1, 1.5 * moments[1] * moments[1] / (moments[0] * moments[2])) : 0;
        for (int p = 0; p < terms; p++)
        {
            moments.Slice(p, terms).CopyTo(matrix[(p * terms)..]);
            matrix[(p * terms) + p] *= p == 0 ? 1 : 1 + double.Lerp(penalties[p - 1], borderPenalties[p - 1], lopsided);
            solution[p] = p == power ? gain : 0;
        }

        SmallSystem.Solve(matrix, solution);
        float[] taps = new float[count];
        for (int j = 0; j < count; j++)
        {
            double x = (offset + j) / halfWidth,
                value = 0;
            for (int k = terms - 1; k >= 0; k--)
            {
                value = (value * x) + solution[k];
            }

            taps[j] = (float)(value * Window(x));
        }

        return taps;
    }

    /// <summary>The window never quite vanishes, so that the fit stays defined when a cell lies on its rim.</summary>
    private static double Window(double x) => ((1 - (x * x)) * (1 - (x * x)) * (1 - (x * x))) + 1e-9;
}
