using System.Collections.Immutable;

namespace Composite.Core;

/// <summary>Which weight a selection rule chose at each cell.</summary>
public sealed record Selection
{
    internal Selection(Grid chosen, Grid unacceptable, ImmutableArray<string> labels, double? lambda)
    {
        Chosen = chosen;
        Unacceptable = unacceptable;
        Labels = labels;
        Lambda = lambda;
    }

    /// <summary>The index of the chosen weight in the family, or of the chosen direction in the net.</summary>
    public Grid Chosen { get; internal init; }

    /// <summary>1 at the cells where no weight was acceptable, and 0 elsewhere.</summary>
    public Grid Unacceptable { get; internal init; }

    /// <summary>A short description of each weight, by index.</summary>
    public ImmutableArray<string> Labels { get; }

    /// <summary>The size λ of the weights of section 5, or null for another family.</summary>
    public double? Lambda { get; }
}
