using System.Diagnostics;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;

namespace Composite.Core;

/// <summary>An estimated link f: a smooth curve that takes the index G to the data's units.</summary>
public sealed class Link
{
    private readonly Spline curve;
    private readonly Spline error;

    internal Link(Spline curve, Spline error) => (this.curve, this.error) = (curve, error);

    /// <summary>The least index in the data.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Low => curve.Low;

    /// <summary>The greatest index in the data.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double High => curve.High;

    /// <summary>Evenly spaced indices from <see cref="Low"/> to <see cref="High"/>, enough to draw the curve.</summary>
    public double[] Places()
    {
        int count = Math.Max(201, (2 * curve.Coefficients.Length) + 1);
        return Vectors.Of(count, i => double.Lerp(Low, High, i / (count - 1.0)));
    }

    /// <summary>f at an index. Beyond the data it keeps its slope at first, and then levels off.</summary>
    public double At(double index) => double.IsNaN(index) ? index : curve.At(index).Value;

    /// <summary>The derivative of f at an index.</summary>
    public double Slope(double index) => double.IsNaN(index) ? index : curve.At(index).Slope;

    /// <summary>The standard error of f at an index, with G taken as known. Beyond the data it is NaN.</summary>
    public double StandardError(double index) => index >= Low && index <= High ? error.At(index).Value : double.NaN;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Link f, for G from {Low:G4} to {High:G4}");

    /// <summary>The standard errors of a fit, as a curve on its knots.</summary>
    internal static Spline Errors(LinkFit fit, double variance)
    {
        Spline curve = fit.Curve;
        int knots = curve.Coefficients.Length;
        double Knot(int i) => double.Lerp(curve.Low, curve.High, (i - 1.0) / (knots - 3));
        return curve with
        {
            Coefficients = Vectors.Of(knots, i => Math.Sqrt(variance * Math.Max(0, fit.Variance(Knot(i))))),
        };
    }

    /// <summary>The link centre + unit · f, of a curve f in standard units.</summary>
    internal static Link Scaled(Spline curve, Spline error, double centre, double unit) =>
        new(
            curve with
            {
                Coefficients = Array.ConvertAll(curve.Coefficients, value => centre + (unit * value)),
            },
            error with
            {
                Coefficients = Array.ConvertAll(error.Coefficients, value => unit * value),
            }
        );
}
