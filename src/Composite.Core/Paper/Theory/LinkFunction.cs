using System.Diagnostics;
using static System.FormattableString;

namespace Composite.Core;

/// <summary>The outer function f of g = f∘G, with a stated Hölder smoothness γ.</summary>
/// <remarks>Links are equal if they are the same preset, or hold the same delegates.</remarks>
public sealed record LinkFunction
{
    private readonly string formula;
    private readonly Func<double, double> value;
    private readonly Func<double, double>? derivative;
    private readonly bool preset;

    /// <summary>Makes a link of your own. Its smoothness is taken on trust.</summary>
    /// <param name="gamma">The smoothness γ.</param>
    /// <param name="value">f.</param>
    /// <param name="derivative">f′, or null for a central difference.</param>
    public LinkFunction(double gamma, Func<double, double> value, Func<double, double>? derivative = null)
        : this("f(u)", gamma, value, derivative) => preset = false;

    private LinkFunction(string formula, double gamma, Func<double, double> value, Func<double, double>? derivative)
    {
        ArgumentNullException.ThrowIfNull(value);
        (this.formula, this.value, this.derivative, preset) = (formula, value, derivative, true);
        Gamma = Require.Positive(gamma);
    }

    /// <summary>f(u) = u. It has every smoothness, and states 2.</summary>
    public static LinkFunction Identity { get; } = new("u", 2, u => u, _ => 1);

    /// <summary>The stated smoothness γ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Gamma { get; }

    /// <summary>|u|^γ: of smoothness γ at 0, and no more unless γ is an even integer.</summary>
    public static LinkFunction Power(double gamma) =>
        new(
            Invariant($"|u|^{gamma}"),
            gamma,
            u => Math.Pow(Math.Abs(u), gamma),
            u => u == 0 ? 0 : double.CopySign(gamma * Math.Pow(Math.Abs(u), gamma - 1), u)
        );

    /// <summary>sign(u)·|u|^γ: of smoothness γ at 0, and no more unless γ is an odd integer.</summary>
    public static LinkFunction SignedPower(double gamma) =>
        new(
            Invariant($"sign(u)·|u|^{gamma}"),
            gamma,
            u => double.CopySign(Math.Pow(Math.Abs(u), gamma), u),
            u => gamma * Math.Pow(Math.Abs(u), gamma - 1)
        );

    /// <summary>Σ 2^(−γj)·cos(2^j·u + j) over 40 octaves: of smoothness γ everywhere, for γ not an integer.</summary>
    public static LinkFunction Lacunary(double gamma) => Lacunary(gamma, nameof(gamma));

    /// <summary>f(u).</summary>
    public double ValueAt(double u) => value(u);

    /// <summary>f′(u). It need not exist unless γ is above 1.</summary>
    public double DerivativeAt(double u) => derivative?.Invoke(u) ?? CentralDifference(value, u);

    /// <inheritdoc/>
    public bool Equals(LinkFunction? other) =>
        other is not null
        && (formula, Gamma) == (other.formula, other.Gamma)
        && (preset || (value, derivative) == (other.value, other.derivative));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(formula, Gamma);

    /// <summary>The formula.</summary>
    public override string ToString() => formula;

    internal static LinkFunction Lacunary(double exponent, string name)
    {
        // At an integer the sum is in the Zygmund class only, and misses the Hölder class by a logarithm.
        Require.That(!double.IsInteger(Require.Positive(exponent, name)), name, "above 0 and no integer", exponent);
        const int Octaves = 40;
        double[] amplitudes = [.. Enumerable.Range(0, Octaves).Select(j => Math.Pow(2, -exponent * j))];
        return new(Invariant($"lacunary(u; {exponent})"), exponent, u => Sum(u, false), u => Sum(u, true));

        double Sum(double u, bool differentiate)
        {
            double sum = 0,
                frequency = 1;
            for (int j = 0; j < Octaves; j++, frequency *= 2)
            {
                double phase = (frequency * u) + j;
                sum += amplitudes[j] * (differentiate ? -frequency * Math.Sin(phase) : Math.Cos(phase));
            }

            return sum;
        }
    }

    internal static double CentralDifference(Func<double, double> function, double at)
    {
        // The cube root of the rounding unit balances the difference's two errors.
        const double RelativeStep = 6e-6;
        double step = RelativeStep * Math.Max(1, Math.Abs(at));
        return (function(at + step) - function(at - step)) / (2 * step);
    }
}
