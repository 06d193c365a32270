using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>
/// How the noise changes with the level of the signal: a factor on σ at some levels. Between them the variance is
/// linear, as it is for counts. Beyond an end it goes on along its line if that rises, and otherwise stays.
/// </summary>
public sealed record LevelCurve
{
    private readonly double[] levels,
        variances;

    /// <summary>Makes the curve through two or more points.</summary>
    /// <param name="levels">Increasing, in the data's units.</param>
    /// <param name="factors">For each, the factor on σ, above 0.</param>
    public LevelCurve(IReadOnlyList<double> levels, IReadOnlyList<double> factors)
    {
        ArgumentNullException.ThrowIfNull(levels);
        ArgumentNullException.ThrowIfNull(factors);
        Require.AtLeast(levels.Count, 2, "the number of levels");
        Require.That(factors.Count == levels.Count, nameof(factors), $"{levels.Count} long", $"{factors.Count} long");
        (this.levels, variances) = ([.. levels], new double[levels.Count]);
        for (int point = 0; point < levels.Count; point++)
        {
            Require.Finite(levels[point], nameof(levels));
            Require.That(point == 0 || levels[point] > levels[point - 1], nameof(levels), "increasing", levels[point]);
            variances[point] = Math.Pow(Require.Positive(factors[point], nameof(factors)), 2);
        }

        Factors = [.. factors];
    }

    /// <summary>The levels, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Levels => [.. levels];

    /// <summary>The factor on σ at each.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Factors { get; }

    /// <summary>The factor on σ where the signal has this level.</summary>
    public double At(double level) => Math.Sqrt(Variance(level));

    /// <inheritdoc/>
    public bool Equals(LevelCurve? other) =>
        other is not null && levels.SequenceEqual(other.levels) && Factors.SequenceEqual(other.Factors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(levels.Length, levels[0], variances[0]);

    /// <summary>The ratio of the greatest factor to the least, and the way that they go.</summary>
    public override string ToString()
    {
        (double least, double most) = (Factors.Min(), Factors.Max());
        string change =
            Factors[0] == least ? "growing"
            : Factors[0] == most ? "falling"
            : "changing";
        return FormattableString.Invariant(
            $"{change} {most / least:0.#}-fold with the level from {Levels[0]:G4} to {Levels[^1]:G4}"
        );
    }

    /// <summary>The factor on σ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double Variance(double level)
    {
        int right = 1;
        while (right < levels.Length - 1 && level > levels[right])
        {
            right++;
        }

        double share = (level - levels[right - 1]) / (levels[right] - levels[right - 1]),
            line = variances[right - 1] + (share * (variances[right] - variances[right - 1]));
        return Math.Max(line, Math.Min(variances[right - 1], variances[right]));
    }
}
