using System.Globalization;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>What text and workbooks share: the way between a table and a dataset.</summary>
internal abstract class TableFormat : Format
{
    /// <summary>Coordinates that we compute are written without the rounding errors in their last digits.</summary>
    private const string CoordinateFormat = "G14";

    public abstract Table ReadTable(Stream stream, ReadOptions options);

    public abstract void WriteTable(Stream stream, Table table, Revision revision, ICollection<string> warnings);

    public override bool Holds(SampleType depth) => depth is SampleType.Float32 or SampleType.Float64;

    public override Dataset Read(Stream stream, ReadOptions options) => Arrangement.Of(ReadTable(stream, options));

    public override void Check(Layout layout)
    {
        if (layout.Channels > 1 || layout.GridShape.Length > Roles.MostCoordinates)
        {
            throw TooMuch();
        }
    }

    public override void CheckValues(Dataset data, bool filled)
    {
        if (data.Grids.Length > 1 && data.Origin is not TableOrigin)
        {
            throw TooMuch();
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        data = data.ByRow ?? data;
        bool single = data.Depth == SampleType.Float32;
        var grid = data.Grids[0];
        if (data.Origin is TableOrigin { IsBinned: false } origin)
        {
            var table = origin.Rewrite(data.Grids);
            var revision = table.Revise() with { NewRows = origin.FilledNodes(data.Grids), IsSingle = single };
            WriteTable(stream, table, revision, warnings);
        }
        else if (data.Origin is TableOrigin { Axes: { } axes, Roles: var roles } binned)
        {
            if (binned.Table.Options.Bins is null)
            {
                warnings.Add(
                    "The rows are the centres of the bins, since the grid was changed or had a noise of its own."
                );
            }

            var names = roles.Coordinates.Select(axis => axis.Columns[0]).Concat(roles.Values).Select(c => c.Name);
            names = names.Concat(binned.Further.Select(further => further.Name));
            Grid[] grids = [.. data.Grids, .. binned.Further.Select(further => further.Grid)];
            WriteRows(stream, Points(grids, binned.Table.HasHeader ? names : null, axes), single);
        }
        else if (grid.Rank == Roles.MostCoordinates)
        {
            var places = grid.Shape.Select(
                (length, axis) => Enumerable.Range(0, length).Select(index => grid.Coordinate(axis, index)).ToArray()
            );
            WriteRows(stream, Points([grid], ["x", "y", "z", "value"], [.. places]), single);
        }
        else
        {
            int columns = grid.Count / grid.Shape[0];
            Entry[] Row(int row) =>
                Array.ConvertAll(grid.Values.Slice(row * columns, columns).ToArray(), value => new Entry(value));
            WriteRows(stream, Enumerable.Range(0, grid.Shape[0]).Select(Row), single);
        }
    }

    /// <summary>A coordinate that was computed.</summary>
    public static double Tidy(double place) =>
        double.Parse(place.ToString(CoordinateFormat, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Writes a new file. Only the first row may hold text.</summary>
    protected abstract void WriteRows(Stream stream, IEnumerable<Entry[]> rows, bool single);

    /// <summary>A row for every cell: its coordinates, and its value in each grid.</summary>
    private static IEnumerable<Entry[]> Points(Grid[] grids, IEnumerable<string>? names, double[][] axes)
    {
        if (names is not null)
        {
            yield return [.. names.Select(name => new Entry(null, name))];
        }

        int[] strides = Layout.Of(grids[0].Shape).Strides;
        Entry[][] places =
        [
            .. axes.Select(axis => axis.Select(Tidy).Select(x => new Entry(x, Cell.Write(x))).ToArray()),
        ];
        for (int cell = 0; cell < grids[0].Count; cell++)
        {
            yield return
            [
                .. places.Select((along, axis) => along[cell / strides[axis] % along.Length]),
                .. grids.Select(grid => new Entry(grid.Values[cell])),
            ];
        }
    }

    private InvalidDataException TooMuch() =>
        new($"{Name} holds one grid of up to {Roles.MostCoordinates} axes, without channels; use .npy or .tif");
}
