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
    public static SeparableFilter Mean(Lattice lattice, double halfWidth) => Plans.Of(new Means(lattice, halfWidth));

    /// <summary>The value of a line, which differs from the mean only near the border.</summary>
    public static AxisFilter Line(int length, double halfWidth, double penalty) =>
        Plans.Of(new Fit(length, halfWidth, 1) { Slope = penalty, BorderSlope = penalty });

    /// <summary>The slope of a line, for cells of a given size.</summary>
    public static AxisFilter Slope(int length, double halfWidth, double step) =>
        Plans.Of(new Fit(length, halfWidth, 1) { Power = 1, Gain = 1 / (halfWidth * step) });

    /// <summary>The value of a parabola. The border's penalties take over as it cuts the window in half.</summary>
    public static AxisFilter Quadratic(int length, double halfWidth) => Quadratic(length, halfWidth, 0, 0, 0);

    /// <inheritdoc cref="Quadratic(int, double)"/>
    public static AxisFilter Quadratic(
        int length,
        double halfWidth,
        double curvature,
        double borderSlope,
        double borderCurvature
    ) =>
        Plans.Of(
            new Fit(length, halfWidth, 2)
            {
                Curvature = curvature,
                BorderSlope = borderSlope,
                BorderCurvature = borderCurvature,
            }
        );

    /// <summary>The window never quite vanishes, so that the fit stays defined when a cell lies on its rim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Window(double x) => ((1 - (x * x)) * (1 - (x * x)) * (1 - (x * x))) + 1e-9;

    private sealed record Means(Lattice Lattice, double HalfWidth) : IRecipe<SeparableFilter>
    {
        /// <summary>From this half-width on, in cells, a signal's window is straight between knots.</summary>
        private const double Wide = 128;

        public SeparableFilter Make() =>
            new(Lattice, slot =>
            {
                (int length, double width) = (Lattice.Shape[slot], HalfWidth / Lattice.Step[slot]);
                return Lattice.Rank == 1 && width >= Wide
                    ? new AxisFilter(length, new WideMean(length, width, Window))
                    : new Fit(length, width, 0).Make();
            });
    }

    /// <summary>
    /// The filter that gives the coefficient of one power of the distance over the half-width, times a gain. The other
    /// properties are the penalties.
    /// </summary>
    private sealed record Fit(int Length, double HalfWidth, int Degree) : IRecipe<AxisFilter>
    {
        public int Power { get; init; }

        public double Gain { get; init; } = 1;

        public double Slope { get; init; }

        public double Curvature { get; init; }

        public double BorderSlope { get; init; }

        public double BorderCurvature { get; init; }

        public AxisFilter Make()
        {
            int radius = Math.Max(0, (int)Math.Ceiling(HalfWidth) - 1);
            return new(Length, Length, radius, cell =>
            {
                int first = Math.Max(0, cell - radius);
                return (first, Taps(first - cell, Math.Min(Length - 1, cell + radius) - first + 1));
            });
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private float[] Taps(int offset, int count)
        {
            int terms = Math.Min(Degree + 1, count);
            Span<double> moments = stackalloc double[2 * terms],
                matrix = stackalloc double[terms * terms],
                solution = stackalloc double[terms];
            for (int j = 0; j < count; j++)
            {
                double x = (offset + j) / HalfWidth,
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
                matrix[(p * terms) + p] *=
                    p == 0 ? 1
                    : p == 1 ? 1 + double.Lerp(Slope, BorderSlope, lopsided)
                    : 1 + double.Lerp(Curvature, BorderCurvature, lopsided);
                solution[p] = p == Power ? Gain : 0;
            }

            SmallSystem.Solve(matrix, solution);
            float[] taps = new float[count];
            for (int j = 0; j < count; j++)
            {
                double x = (offset + j) / HalfWidth,
                    value = 0;
                for (int k = terms - 1; k >= 0; k--)
                {
                    value = (value * x) + solution[k];
                }

                taps[j] = (float)(value * Window(x));
            }

            return taps;
        }
    }
}
