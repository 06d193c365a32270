namespace Composite.Core.Paper.Selection;

/// <summary>
/// What sections 2 and 5 have in common. The statistic of the weight j is the greatest |ĝ_{j∗k} − ĝ_k| over its
/// threshold, among the weights k of the same or a higher rank, and j is acceptable if that is at most 1. The choice is
/// the acceptable weight of lowest rank, and within a rank the one with the least statistic.
/// </summary>
/// <param name="Ranks">Per weight, from 0 up to their number: a lower rank has less variance.</param>
/// <param name="Threshold">For j and k, the threshold in standard deviations of ĝ_k.</param>
/// <param name="Fallback">The weight to use where none is acceptable, or null for the best of the highest rank.</param>
internal sealed record Rule(int[] Ranks, Func<int, int, double> Threshold, int? Fallback)
{
    /// <summary>K₀, or the first of the weights that may serve for it.</summary>
    public int LastResort { get; } = Fallback ?? Array.IndexOf(Ranks, Ranks.Max());

    /// <summary>The reciprocal of the threshold, or 0 if j is not compared with k.</summary>
    public float Gain(int j, int k) => Ranks[k] >= Ranks[j] ? (float)(1 / Threshold(j, k)) : 0;

    /// <summary>Where a weight is not acceptable it stands behind every rank, and behind the fallback.</summary>
    public int StandingIfUnacceptable(int j) =>
        Ranks.Length + ((Fallback is null ? Ranks[j] == Ranks[LastResort] : j == Fallback) ? 0 : 1);
}
