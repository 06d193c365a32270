using Composite.Core;

namespace Composite.Accuracy.Cases;

/// <summary>The search sees the tuning half only. The checking half tells what to expect on other data.</summary>
internal enum Split
{
    Tuning,
    Checking,
}

/// <summary>A problem with a known answer. Its data are made or read when they are first needed.</summary>
/// <param name="Group">The cases that are averaged with it.</param>
/// <param name="Name">Its full name, which starts with the group's.</param>
/// <param name="Split">The half that it belongs to.</param>
/// <param name="Shape">The lengths of its axes.</param>
/// <param name="IsWhite">Whether its noise is white and Gaussian, so that the sup error is a steady measure.</param>
/// <param name="Data">The noisy data and the truth.</param>
internal sealed record Case(string Group, string Name, Split Split, int[] Shape, bool IsWhite, Lazy<Pair> Data)
{
    /// <summary>Another draw of a simulated case, by its number from 1; or null for a measurement.</summary>
    public Func<int, Pair>? Redraw { get; init; }

    public int Rank => Shape.Count(length => length > 1);

    public int Cells => Arrays.Count(Shape);
}

/// <summary>Noisy data, and what an estimate is compared with.</summary>
/// <param name="Noisy">All that the estimator is given.</param>
/// <param name="Truth">The right answer, or a reference with little noise.</param>
/// <param name="Valid">Zero at the cells that are not scored, or null to score all.</param>
/// <param name="Floor">The variance of the reference's own noise.</param>
internal sealed record Pair(Grid Noisy, double[] Truth, double[]? Valid = null, double Floor = 0);
