using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Fitting.Reading;
using Composite.Core.Grids;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>What an estimator found. Every grid has the shape and spacing of the data.</summary>
public sealed partial record Fit
{
    internal Fit(Grid estimate, Func<Grid> standardError)
    {
        Estimate = estimate;
        LazyStandardError = new(standardError);
    }

    /// <summary>The estimate, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Estimate { get; internal init; }

    /// <summary>The spread of the estimate that is due to noise, in the data's units. It leaves out bias.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid StandardError => LazyStandardError.Value;

    /// <summary>The direction of ∇G, or null if the estimator's weights do not reveal it.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public DirectionField? Direction { get; internal init; }

    /// <summary>The noise model that was given or estimated.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseModel Noise { get; internal init; } = new GaussianNoise(0);

    /// <summary>How a selection rule chose, or null if the estimator mixes its weights.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Selection? Selection { get; internal init; }

    /// <summary>Doubts about the data or the model, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>What a <see cref="DecompositionEstimator"/> found of f and G.</summary>
    internal Composition.OnGrids.GridModel? Model { get; init; }

    internal Lazy<Grid> LazyStandardError { get; init; }

    /// <summary>The root mean square error of each cell, bias included, or null if the estimator has none.</summary>
    internal Lazy<Grid>? LazyError { get; init; }

    /// <summary>The estimate with the missing cells that the estimator reached, if it leaves them out.</summary>
    internal Grid? Filled { get; init; }

    /// <summary>The estimate without the codes for missing values that have been put back in it, if any have.</summary>
    internal Grid? Clean { get; init; }

    /// <summary>The range of the estimate, if it is of angles.</summary>
    internal Turn? Turn { get; init; }

    /// <summary>Where the cells lie, if the estimate's spacing was chosen to compare different units.</summary>
    internal Cells? Frame { get; init; }

    /// <summary>How to read the fit, unless its cells are simply those of a grid.</summary>
    internal IReader? Reader { get; init; }

    /// <summary>The threads for what is computed on request.</summary>
    internal Workload Work { get; init; } = Workload.Serial;

    /// <summary>The shape, the noise and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {string.Join(" × ", Estimate.Shape)} cells; {Noise}"
        + string.Concat(Warnings.Select(doubt => $"\nWarning: {doubt}"));

    /// <summary>Derives both kinds of error in one way, on first use.</summary>
    /// <param name="derive">Gets the function that gives that kind of error of any fit.</param>
    internal Fit WithErrors(Func<Func<Fit, Grid>, Grid> derive) =>
        this with
        {
            LazyStandardError = new(() => derive(fit => fit.StandardError)),
            LazyError = LazyError is null ? null : new(() => derive(fit => fit.Error)),
        };
}
