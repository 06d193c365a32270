using System.Collections.Immutable;

namespace Composite.Core;

/// <summary>What an estimator found. Every grid has the shape and spacing of the data.</summary>
public sealed record Fit
{
    internal Fit(Grid estimate, Func<Grid> standardError)
    {
        Estimate = estimate;
        LazyStandardError = new(standardError);
    }

    /// <summary>The estimate, in the data's units.</summary>
    public Grid Estimate { get; internal init; }

    /// <summary>The spread of the estimate that is due to noise, in the data's units. It leaves out bias.</summary>
    public Grid StandardError => LazyStandardError.Value;

    /// <summary>The direction of ∇G, or null if the estimator's weights do not reveal it.</summary>
    public DirectionField? Direction { get; internal init; }

    /// <summary>The noise model that was given or estimated.</summary>
    public NoiseModel Noise { get; internal init; } = new GaussianNoise(0);

    /// <summary>How a selection rule chose, or null if the estimator mixes its weights.</summary>
    public Selection? Selection { get; internal init; }

    /// <summary>Doubts about the data or the model, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>What a <see cref="DecompositionEstimator"/> found of f and G.</summary>
    internal Composition.OnGrids.GridModel? Model { get; init; }

    internal Lazy<Grid> LazyStandardError { get; init; }
}
