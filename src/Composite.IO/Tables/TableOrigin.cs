using Composite.Core;
using Composite.Core.Points;

namespace Composite.IO.Tables;

/// <summary>
/// Ties a dataset's grids to the table that they came from: how to fit them, and where their cells go.
/// </summary>
/// <param name="Table">The table.</param>
/// <param name="Roles">Its columns' roles. Each column of values has a grid, unless they are one matrix.</param>
/// <param name="Held">For each column of values, the rows that hold placeholders, or null.</param>
internal sealed record TableOrigin(Table Table, Roles Roles, bool[]?[] Held)
{
    /// <summary>The coordinate of each cell along each axis, or null if the grids follow the rows.</summary>
    public double[][]? Axes { get; init; }

    /// <summary>On a lattice, the cell of each row, or −1 if it has none.</summary>
    public int[]? Cells { get; init; }

    /// <summary>Columns to follow the table's own, each as a grid like those of the values.</summary>
    public (string Name, Grid Grid)[] Further { get; init; } = [];

    /// <summary>The name of each coordinate, without its unit. Rows that have none count as x.</summary>
    public string[] CoordinateNames =>
        Roles.Coordinates.Length == 0
            ? ["x"]
            : [.. Roles.Coordinates.Select((axis, at) => Bare(axis.Name, $"x{at + 1}"))];

    public bool IsBinned => Axes is not null && Cells is null;

    /// <summary>Whether an estimator's noise says nothing of the cells of a grid, and so holds for rows too.</summary>
    public static bool SuitsRows(Estimator estimator) =>
        estimator.Noise is not (VaryingNoise or UnknownNoise { Precision: not null });

    /// <summary>The name of a column of values, without its unit.</summary>
    public string ValueName(int index) => Bare(Roles.Values[index].Name, $"y{index + 1}");

    /// <summary>Fits the grid of one column of values, with that column's errors and at its own coordinates.</summary>
    public Fit Fit(
        Estimator estimator,
        int index,
        Grid grid,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        if (Roles.IsMatrix || IsBinned)
        {
            return Unweighed(estimator.Fit(grid, progress, cancellation), index);
        }

        var hidden = Held[index] is { } held ? Lay(row => held[row] ? 1 : 0, grid) : null;
        var seen = hidden is null ? grid : grid.Map(hidden, (value, hide) => hide == 1 ? double.NaN : value);
        bool weighs = estimator.Noise is null && Roles.Errors[index] is not null;
        if (weighs)
        {
            // A row without an error is a measurement still, and is trusted no more than any other.
            double[] sigma = Roles.Errors[index]!.Numbers!;
            double worst = sigma.Where(double.IsFinite).DefaultIfEmpty(1).Max();
            estimator = estimator with
            {
                Noise = new VaryingNoise(Lay(row => sigma[row] > 0 && sigma[row] <= worst ? sigma[row] : worst, grid)),
            };
        }

        var fit =
            Axes is null && Roles.Coordinates.Length > 0
                ? PointEstimator.Fit(estimator, Design(), seen, progress, cancellation)
                : estimator.Fit(seen, progress, cancellation);

        // Rain and counts reach 0 and go no lower.
        double floor =
            seen.Values.Contains(0.0) && !seen.Values.ToArray().Any(value => value < 0) ? 0 : double.NegativeInfinity;
        var unplaced = Axes is null
            ? Lay(row => Roles.Coordinates.All(x => double.IsFinite(x.Places[row])) ? 0 : 1, grid)
            : null;
        double[] estimate = fit.Estimate.Values.ToArray();
        for (int cell = 0; cell < estimate.Length; cell++)
        {
            bool kept =
                unplaced?.Values[cell] == 1
                || (
                    hidden?.Values[cell] == 1
                    && (!estimator.Fill || (Table.HasDoubtfulFirstRow && cell == (Cells?[0] ?? 0)))
                );
            estimate[cell] = kept ? grid.Values[cell] : Math.Max(floor, estimate[cell]);
        }

        fit = fit with
        {
            Estimate = grid.WithValues(estimate),

            // Placeholders are no part of the function.
            Clean = hidden is null ? null : fit.Estimate,
            Warnings =
                Roles.Values.Length == 1
                    ? fit.Warnings
                    : [.. fit.Warnings.Select(doubt => $"{Roles.Values[index].Title}: {doubt}")],
        };
        return weighs ? fit : Unweighed(fit, index);
    }

    /// <summary>The table with the grids' values in its value cells.</summary>
    public Table Rewrite(IReadOnlyList<Grid> grids)
    {
        double[] Rows(Func<int, double> value) => [.. Enumerable.Range(0, Table.Rows).Select(value)];
        double[] Of(Grid grid) =>
            Rows(row => (Cells?[row] ?? row) is >= 0 and var cell ? grid.Values[cell] : double.NaN);
        IReadOnlyList<double> Values(int column) =>
            Roles.IsMatrix ? Rows(row => grids[0].Values[(row * Roles.Values.Length) + column]) : Of(grids[column]);
        return Further.Aggregate(
            Table.With(Roles.Values.Select((column, index) => (column, Values(index)))),
            (table, further) => table.Append(table.FreeName(further.Name), Of(further.Grid))
        );
    }

    /// <summary>A row for each node that the table lacks and the grids have a value for.</summary>
    public List<List<Change>> FilledNodes(IReadOnlyList<Grid> grids)
    {
        List<Change> Row(int cell)
        {
            List<Change> row =
            [
                .. Roles.Values.Select((column, at) => new Change(column.Field, new(grids[at].Values[cell]))),
                .. Further.Select((more, at) => new Change(Table.Columns.Length + at, new(more.Grid.Values[cell]))),
            ];
            for (int axis = Axes!.Length - 1; axis >= 0; cell /= Axes[axis--].Length)
            {
                row.Add(
                    new(
                        Roles.Coordinates[axis].Columns[0].Field,
                        new(TableFormat.Tidy(Axes[axis][cell % Axes[axis].Length]))
                    )
                );
            }

            return [.. row.OrderBy(change => change.Field)];
        }

        return Cells is null || Roles.Coordinates.Any(axis => axis.IsTime)
            ? []
            :
            [
                .. Enumerable
                    .Range(0, grids[0].Count)
                    .Except(Cells)
                    .Where(cell => !double.IsNaN(grids[0].Values[cell]))
                    .Select(Row),
            ];
    }

    /// <summary>The noise that was found in each column of values.</summary>
    public string Describe(IReadOnlyList<Fit> fits)
    {
        const int MostShown = 8;
        return fits.Count == 1
            ? $"{fits[0].Noise}"
            : string.Join(
                "; ",
                fits.Take(MostShown).Select((fit, at) => $"{Table.List([Roles.Values[at]])}: {fit.Noise}")
            ) + (fits.Count > MostShown ? "; …" : "");
    }

    private static string Bare(string name, string absent) =>
        name.Split('(', '[')[0].Trim() is { Length: > 0 } bare ? bare : absent;

    private Fit Unweighed(Fit fit, int index) =>
        Roles.Errors[index] is { } errors
            ? fit with
            {
                Warnings = fit.Warnings.Add(
                    $"The errors in {Table.List([errors])} were not used: the noise was given, or rows were averaged."
                ),
            }
            : fit;

    private Design Design() =>
        new(
            [.. Roles.Coordinates.Select(axis => axis.Places)],
            Units.AreShared(Roles.Coordinates),
            Roles.Group is { } group
                ?
                [
                    .. Table
                        .Text(group)
                        .Index()
                        .GroupBy(row => row.Item, row => row.Index)
                        .Select(rows => rows.ToArray()),
                ]
                : null
        );

    /// <summary>Something of each row, at its cell.</summary>
    private Grid Lay(Func<int, double> of, Grid like)
    {
        double[] cells = [.. Enumerable.Repeat(double.NaN, like.Count)];
        for (int row = 0; row < Table.Rows; row++)
        {
            if ((Cells?[row] ?? row) is >= 0 and var cell)
            {
                cells[cell] = of(row);
            }
        }

        return like.WithValues(cells);
    }
}
