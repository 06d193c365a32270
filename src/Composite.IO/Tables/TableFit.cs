using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core;
using Composite.IO.Tables;

namespace Composite.IO;

/// <summary>What an estimator found in a table, row for row.</summary>
public sealed class TableFit
{
    private readonly DatasetFit fit;
    private readonly TableOrigin origin;

    internal TableFit(DatasetFit fit)
    {
        (this.fit, origin) = (fit, (TableOrigin)fit.Estimate.Origin!);
        Estimate = origin.Rewrite(fit.Estimate.Grids);
    }

    /// <summary>The table with the estimates in its value cells.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Table Estimate { get; }

    /// <summary>The table with the standard errors in its value cells. They leave out bias.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Table StandardError => origin.Rewrite(fit.StandardError.Grids);

    /// <summary>The noise of each column of values, or of the one matrix that they form.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<NoiseModel> Noise => [.. fit.Fits.Select(part => part.Noise)];

    /// <summary>Doubts about the file, the data or the model, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings => fit.Warnings;

    /// <summary>The roles, the noise and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {Estimate.Rows} rows; {origin.Roles}; {origin.Describe(fit.Fits)}"
        + string.Concat(Warnings.Select(warning => $"\nWarning: {warning}"));
}
