using Composite.Core;
using Composite.Core.Points;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Tables;

/// <summary>Lays a table's values out as grids: as a matrix, row by row, on their lattice, or in bins.</summary>
internal sealed partial class Arrangement
{
    /// <summary>
    /// Errors this many times the scatter of their values measure something else, or more than noise.
    /// </summary>
    private const double Overstated = 4;

    private readonly Table table;
    private readonly Roles roles;
    private readonly Terms terms;
    private readonly List<string> warnings;

    /// <summary>For each column of values, the rows that hold no measurement and stay as they are.</summary>
    private readonly bool[]?[] held;

    /// <summary>The rows that have all their coordinates.</summary>
    private readonly int[] placed;

    private Arrangement(Table table)
    {
        (this.table, roles, terms, warnings) = (table, new(table), table.Options.Terms, [.. table.Warnings]);
        held = Placeholders.Find(table, roles, warnings);
        placed =
        [
            .. Enumerable.Range(0, table.Rows).Where(row => roles.Coordinates.All(x => double.IsFinite(x.Places[row]))),
        ];
        if (table.DoubtfulGap is { } gap && (roles.IsMatrix || roles.Coordinates.Length == 0))
        {
            throw table.Sheet.Fault(
                gap,
                "an empty row may be missing values or mean nothing; "
                    + $"give {terms.EmptyRows(EmptyRows.Missing)} or {terms.EmptyRows(EmptyRows.Skip)}"
            );
        }

        if (
            roles.Coordinates.Length > 0
            && !roles.IsMatrix
            && !roles.Values.Any(column => placed.Any(row => !double.IsNaN(column.Numbers![row])))
        )
        {
            throw new InvalidDataException("no row has all of its coordinates and a value");
        }

        if (placed.Length < table.Rows && !roles.IsMatrix)
        {
            warnings.Add($"{table.Rows - placed.Length} rows lack a coordinate, and were left out of the fit.");
        }

        foreach (var (values, errors) in roles.Values.Zip(roles.Errors).Where(pair => pair.Second is not null))
        {
            if (table.Rows >= Roles.FewRows && Sequence.Scatter(values.Numbers!, errors!.Numbers!) < 1 / Overstated)
            {
                warnings.Add(
                    $"The errors in {Table.List([errors])} far exceed the scatter of {Table.List([values])}, so detail "
                        + $"may be lost. If they are no standard deviations, name both columns with {terms.Y}."
                );
            }
        }

        foreach (
            var column in table.Columns.Where(c => c.Numbers is null && roles.Of(c) == ColumnRole.Other && c.Field > 0)
        )
        {
            if (
                table.Text(column).Distinct().Count(text => Cell.IsLikeNumber(text) && !Times.IsTime(text)) * 2
                > table.Rows
            )
            {
                warnings.Add(
                    $"The column {Cell.Show(column.Title)} holds more than plain numbers, so it was kept as text."
                );
            }
        }
    }

    /// <summary>Where the grids cannot give each row its own value, <see cref="Dataset.ByRow"/> does.</summary>
    public static Dataset Of(Table table)
    {
        var plan = new Arrangement(table);
        var (roles, bins) = (plan.roles, table.Options.Bins);
        if (roles.IsMatrix)
        {
            return plan.AsMatrix();
        }

        if (
            roles.Coordinates.Length == 0
            || (bins is null && (roles.Coordinates is [{ IsTime: true }] || roles.IsCounted || roles.Group is not null))
        )
        {
            return plan.ByRow();
        }

        double[][] places =
        [
            .. roles.Coordinates.Select(axis => Array.ConvertAll(plan.placed, row => axis.Places[row])),
        ];
        return bins is null && Lattice.Find(places) is { } lattice
            ? plan.OnLattice(lattice, places)
            : plan.InBins(places, bins);
    }

    /// <summary>
    /// Where units differ the spacing is no longer that of the coordinates, and an origin would mislead.
    /// </summary>
    private Grid Locate(Grid grid, double[] spacing, double[][] axes) =>
        Units.AreShared(roles.Coordinates)
            ? grid.WithSpacing(spacing).WithOrigin([.. axes.Select(axis => axis[0])])
            : grid.WithSpacing(spacing);

    /// <summary>The coordinates' own steps and origin, where the spacing is not theirs.</summary>
    private Notes NotesOf(double[][] axes) =>
        Units.AreShared(roles.Coordinates)
            ? Notes.None
            : new()
            {
                Frame = new(
                    [.. axes.Select(axis => axis.Length)],
                    [.. axes.Select(Step)],
                    [.. axes.Select(axis => axis[0])],
                    [.. new bool[axes.Length]]
                ),
            };

    private static double Step(double[] axis) => axis.Length > 1 ? (axis[^1] - axis[0]) / (axis.Length - 1) : 1;

    /// <summary>One grid for each column of values. Several are a series along one more axis.</summary>
    private Layout LayoutOf(IEnumerable<int> shape) =>
        roles.Values.Length == 1
            ? Layout.Of([.. shape])
            : new([.. shape, roles.Values.Length], [.. shape.Select(_ => AxisKind.Space), AxisKind.Series]);

    private Dataset AsMatrix()
    {
        int width = roles.Values.Length;
        var layout = Layout.Of(width == 1 ? [table.Rows] : [table.Rows, width]);
        double[][] cells = layout.Allocate();
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            cells[0][cell] = roles.Values[cell % width].Numbers![cell / width];
        }

        if (table.HasEmptyMargin)
        {
            warnings.Add(
                "Empty rows or columns beside the matrix were left out. Write NA in them if they are missing cells."
            );
        }

        if (table.Options.Table is null && width <= Roles.MostCoordinates + 1 && !table.HasHeader)
        {
            warnings.Add(
                $"The {width} columns were read as a matrix. If they are coordinates and a value, give {terms.Points}."
            );
        }

        return new(layout, cells, SampleType.Float64)
        {
            Origin = new TableOrigin(table, roles, held),
            Warnings = [.. warnings],
        };
    }

    private Dataset ByRow() =>
        new(LayoutOf([table.Rows]), [.. roles.Values.Select(column => column.Numbers!)], SampleType.Float64)
        {
            Origin = new TableOrigin(table, roles, held),
            Warnings = [.. warnings],
        };

    /// <summary>Puts each value at its node. Repeated nodes get the mean, and then every node a count.</summary>
    private Dataset OnLattice(Lattice lattice, double[][] places)
    {
        var layout = LayoutOf(lattice.Axes.Select(axis => axis.Length));
        double[][] means = layout.Allocate();
        double[] counts = new double[layout.Cells];
        foreach (var (column, grid) in roles.Values.Zip(means))
        {
            Array.Fill(grid, double.NaN);
            Array.Clear(counts);
            foreach (var (row, cell) in placed.Zip(lattice.Cells))
            {
                double value = column.Numbers![row];
                grid[cell] =
                    counts[cell] == 0 ? value
                    : double.IsFinite(value) ? grid[cell] + ((value - grid[cell]) / (counts[cell] + 1))
                    : grid[cell];
                counts[cell] += double.IsFinite(value) ? 1 : 0;
            }
        }

        double[] spacing = Units.Spacing(roles.Coordinates, [.. lattice.Axes.Select(Step)]);
        bool repeats = lattice.Cells.Distinct().Count() < placed.Length,
            sweeps = repeats && places is [var x] && Sweeps.Of(x).Count > 1,
            weighs = roles.Values.Length > 1 || roles.Errors[0] is not null || held[0] is not null;
        var byRow = sweeps || (repeats && weighs) || placed.Length < table.Rows ? ByRow() : null;
        if (sweeps)
        {
            warnings.Add("The sweeps of x were averaged in the grid. Written as a table, each keeps its own values.");
        }

        int[] cells = [.. Enumerable.Repeat(-1, table.Rows)];
        foreach (var (row, cell) in placed.Zip(lattice.Cells))
        {
            cells[row] = cell;
        }

        return new(
            layout,
            [.. means.Select(grid => Locate(Grid.Wrap(layout.GridShape, grid), spacing, lattice.Axes))],
            SampleType.Float64
        )
        {
            Counts = repeats ? CountsOf(lattice.Cells, layout, spacing, counts) : null,
            Origin = new TableOrigin(table, roles, held) { Axes = lattice.Axes, Cells = cells },
            Notes = NotesOf(lattice.Axes),
            Warnings = [.. warnings],
            ByRow = byRow,
        };
    }

    /// <summary>The values in each cell, or for several columns the rows, since they share one count.</summary>
    private Grid CountsOf(int[] cells, Layout layout, double[] spacing, double[] counts)
    {
        if (roles.Values.Length > 1)
        {
            Array.Clear(counts);
            Array.ForEach(cells, cell => counts[cell]++);
        }

        return Grid.Wrap(layout.GridShape, counts, spacing);
    }
}
