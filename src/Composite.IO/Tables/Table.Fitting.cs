using System.Collections.Immutable;
using Composite.Core;
using Composite.IO.Tables;

namespace Composite.IO;

public sealed partial class Table
{
    /// <summary>The role of each column: as given, or else as found from the names and the order of the rows.</summary>
    /// <exception cref="ArgumentException">The roles are in doubt, or those that were given do not suit.</exception>
    public ImmutableArray<ColumnRole> FindRoles() => [.. Columns.Select(Asking(() => new Roles(this)).Of)];

    /// <summary>The same table with roles given to columns. A role that is null stays as it was.</summary>
    /// <param name="x">One to three columns of coordinates.</param>
    /// <param name="y">The columns of values.</param>
    /// <param name="errors">Standard deviations: one column for all values, or one for each.</param>
    public Table WithRoles(
        IReadOnlyList<string>? x = null,
        IReadOnlyList<string>? y = null,
        IReadOnlyList<string>? errors = null
    )
    {
        // A wrong name fails here, and not in the fit.
        string[]? Checked(IReadOnlyList<string>? names) => names?.Where(name => IndexOf(name) >= 0).ToArray();
        var copy = (Table)MemberwiseClone();
        copy.Choice = new(Checked(x) ?? Choice.X, Checked(y) ?? Choice.Y, Checked(errors) ?? Choice.Errors);
        return copy;
    }

    /// <summary>Fits each column of values with its own noise, at the coordinates of its own rows.</summary>
    /// <param name="estimator">The estimator. Its noise, if given, is that of one row.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">As for <see cref="FindRoles"/>, or the table was read with bins.</exception>
    public TableFit Fit(
        Estimator estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (Options.Bins is not null)
        {
            throw new ArgumentException($"A table keeps its rows. Leave out {Options.Terms.Bins}, or read a Dataset.");
        }

        var data = Asking(() => Arrangement.Of(this));
        return new((data.ByRow ?? data).Fit(estimator, progress, cancellation));
    }

    /// <summary>Once a table has been read, a doubt is about an argument and no longer about a file.</summary>
    private static T Asking<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidDataException doubt)
        {
            throw new ArgumentException($"The table cannot be fitted: {doubt.Message}.", doubt);
        }
    }
}
