using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Composite.Core.Composition.Links;

/// <summary>
/// A cubic B-spline with even knots. Beyond its ends it keeps its slope at first, and then levels off.
/// </summary>
internal sealed record Spline(double Low, double High, double[] Coefficients)
{
    /// <summary>The number of B-splines that are not 0 at a point.</summary>
    public const int Support = 4;

    /// <summary>The distance over which it levels off, as a share of its range.</summary>
    private const double Overhang = 0.15;

    private int Pieces => Coefficients.Length - Support + 1;

    /// <summary>The B-splines at a place between 0 and 1 within a piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Shapes(double t) =>
        (
            (
                (
                    (((Vector256.Create(-1.0, 3, -3, 1) * t) + Vector256.Create(3.0, -6, 3, 0)) * t)
                    + Vector256.Create(-3.0, 0, 3, 0)
                ) * t
            ) + Vector256.Create(1.0, 4, 1, 0)
        ) * (1.0 / 6);

    /// <summary>The first B-spline that is not 0 at a point, and the values of all that are not.</summary>
    public (int First, Vector256<double> Shapes) Locate(double at)
    {
        double place = Math.Clamp((at - Low) / (High - Low), 0, 1) * Pieces;
        int piece = Math.Min((int)place, Pieces - 1);
        return (piece, Shapes(place - piece));
    }

    public (double Value, double Slope) At(double at)
    {
        double inside = Math.Clamp(at, Low, High),
            value = 0,
            slope = 0;
        Evaluate([inside], new(ref value), new(ref slope));
        if (at == inside)
        {
            return (value, slope);
        }

        double reach = Overhang * (High - Low),
            bend = Math.Tanh((at - inside) / reach);
        return (value + (slope * reach * bend), slope * (1 - (bend * bend)));
    }

    /// <summary>Values and slopes, which are those of the nearer end outside the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> at, Span<double> values, Span<double> slopes)
    {
        double[] c = Coefficients;
        int pieces = Pieces;
        double low = Low,
            scale = pieces / (High - Low);
        for (int i = 0; i < at.Length; i++)
        {
            double place = double.MinNative(double.MaxNative((at[i] - low) * scale, 0), pieces);
            int k = Math.Min((int)place, pieces - 1);
            double t = place - k,
                first = (c[k + 2] - c[k]) * 0.5,
                second = ((c[k] + c[k + 2]) * 0.5) - c[k + 1],
                third = ((c[k + 3] - c[k]) * (1.0 / 6)) + ((c[k + 1] - c[k + 2]) * 0.5);
            values[i] = c[k + 1] + (second * (1.0 / 3)) + (t * (first + (t * (second + (t * third)))));
            slopes[i] = scale * (first + (t * ((2 * second) + (3 * t * third))));
        }
    }
}
