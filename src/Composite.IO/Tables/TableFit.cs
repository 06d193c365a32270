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
    private readonly Question[] questions;

    internal TableFit(DatasetFit fit, params Question[] questions)
    {
        (this.fit, this.questions, origin) = (fit, questions, (TableOrigin)fit.Estimate.Origin!);
        Estimate = ((TableOrigin)fit.Beside(questions).Origin!).Rewrite(fit.Estimate.Grids);
    }

    /// <summary>The table with the estimates in its value cells, and the further columns that were asked for.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Table Estimate { get; }

    /// <summary>The table with the standard errors in its value cells. They leave out bias.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Table StandardError => origin.Rewrite(fit.StandardError.Grids);

    /// <summary>The fit of each column of values, or of the one matrix that they form.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Fit> Fits => fit.Fits;

    /// <summary>Doubts about the file, the data or the model, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings => fit.Warnings;

    /// <summary>Adds the bounds of <see cref="Fit.Interval"/> for each column y, as y_lower and y_upper.</summary>
    public TableFit WithInterval(double level = 0.95) => With(Question.Bounds(level, simultaneous: false));

    /// <summary>Adds the bounds of <see cref="Fit.Band"/>, under the same names.</summary>
    public TableFit WithBand(double level = 0.95) => With(Question.Bounds(level, simultaneous: true));

    /// <summary>Adds columns such as dy/dx and dy/dx_standard_error. Dates count in seconds.</summary>
    public TableFit WithGradient() => With(Question.Derivatives(1));

    /// <summary>Adds columns such as d2y/dx2, with their standard errors.</summary>
    public TableFit WithHessian() => With(Question.Derivatives(2));

    /// <summary>The roles, the noise and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {Estimate.Rows} rows; {origin.Roles}; {origin.Describe(fit.Fits)}"
        + string.Concat(Warnings.Select(warning => $"\nWarning: {warning}"));

    private TableFit With(Question[] more) =>
        origin.Roles.IsMatrix && origin.Roles.Values.Length > 1
            ? throw new InvalidOperationException("A matrix has no room for further columns. Ask its one fit, in Fits.")
            : new(fit, [.. questions, .. more]);
}
