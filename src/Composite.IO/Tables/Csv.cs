using System.Globalization;
using System.Text;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>What a text file passes on to the one that is written from it.</summary>
/// <param name="Header">The names of all columns.</param>
/// <param name="Labels">For a matrix, the name of each row.</param>
/// <param name="Axes">For points, the coordinate of each cell along each axis.</param>
/// <param name="Rows">For a lattice, the cell of each row of the file.</param>
/// <param name="IsGuessed">Whether text was read in a code page that was guessed.</param>
internal sealed record TextOrigin(string[]? Header, string[]? Labels, double[][]? Axes, int[]? Rows, bool IsGuessed);

/// <summary>Delimited text: a matrix, a column of values, or rows of coordinates and a value.</summary>
/// <param name="delimiter">What to write between fields. Reading goes by the content.</param>
internal sealed class Csv(char delimiter) : Format
{
    private const int MostCoordinates = 3;

    /// <summary>Fewer rows than this are too few to bin, so without a header they are taken for a matrix.</summary>
    private const int FewRows = 16;

    /// <summary>Coordinates that we compute are written without the rounding errors in their last digits.</summary>
    private const string CoordinateFormat = "G14";

    public override string Name => "text";

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        var table = new Table(stream, options);
        var kind = options.Table ?? (options.Bins is null ? null : TableKind.Points);
        bool narrow = table.Columns is > 1 and <= MostCoordinates + 1;
        if (kind == TableKind.Points && !narrow)
        {
            throw new InvalidDataException(
                $"it has {table.Columns} columns, but points have 1 to {MostCoordinates} coordinates and a value"
            );
        }

        // Names such as x1, x2, x3 number the columns of a matrix. Names such as x1, x2, y do not.
        string[] names = table.Names ?? [];
        bool numbered = names.Length > 0 && names.All(name => name != Stem(name) && Stem(name) == Stem(names[0]));
        bool named = names.Length > 0 && !numbered;
        List<string> warnings = [];
        if (kind == TableKind.Matrix || table.Columns == 1 || (kind is null && numbered))
        {
            return table.ToMatrix(options.EmptyRows, warnings);
        }

        if (!narrow)
        {
            return named && TableHead.IsCoordinate(names[0])
                ? throw new InvalidDataException(
                    $"its first column, {Cell.Show(names[0])}, seems to be a coordinate, and several columns of values follow; "
                        + "keep one of them, or give --table matrix"
                )
                : table.ToMatrix(options.EmptyRows, warnings);
        }

        var points = new Points(table);
        if (kind == TableKind.Points || (named && TableHead.NamePoints(names)) || points.IsPlainLattice)
        {
            return points.ToDataset(options.Bins, warnings);
        }

        warnings.Add(
            $"The {table.Columns} columns were read as a matrix. If they are coordinates and a value, give --table points."
        );
        return !named && table.Rows < FewRows
            ? table.ToMatrix(options.EmptyRows, warnings)
            : throw new InvalidDataException(
                $"its {table.Columns} columns may be a matrix, or the coordinates and values of scattered points; give --table matrix or --table points"
            );
    }

    public override void Check(Layout layout)
    {
        if (layout.Grids > 1 || layout.GridShape.Length > MostCoordinates)
        {
            throw new InvalidDataException(
                $"text holds one grid of up to {MostCoordinates} axes, without channels; use .npy or .tif"
            );
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var grid = data.Grids[0];
        var origin = data.Origin as TextOrigin ?? Plain(grid);

        // Excel takes a file for UTF-8 only by its byte-order mark.
        bool foreign = (origin.Header ?? []).Concat(origin.Labels ?? []).Any(label => !Ascii.IsValid(label));
        if (foreign && origin.IsGuessed)
        {
            warnings.Add("The input's labels are not Unicode, and were taken for Windows-1252.");
        }

        using var writer = new StreamWriter(stream, new UTF8Encoding(foreign), Samples.Chunk, leaveOpen: true)
        {
            NewLine = "\n",
        };
        if (origin.Header is { } header)
        {
            writer.WriteLine(string.Join(delimiter, header.Select(Cell.Escape)));
        }

        if (origin.Axes is { } axes)
        {
            WritePoints(writer, data, axes, origin.Rows);
            return;
        }

        for (int row = 0, columns = grid.Count / grid.Shape[0]; row < grid.Shape[0]; row++)
        {
            writer.Write(origin.Labels is { } labels ? Cell.Escape(labels[row]) + delimiter : "");
            for (int column = 0; column < columns; column++)
            {
                writer.Write(Text(grid.Values[(row * columns) + column], data.Depth));
                writer.Write(column + 1 < columns ? delimiter : '\n');
            }
        }
    }

    private static string Stem(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    /// <summary>A curve or an image is written as a matrix, and a volume as points.</summary>
    private static TextOrigin Plain(Grid grid)
    {
        double[] Places(int length, int axis) =>
            [.. Enumerable.Range(0, length).Select(index => index * grid.Spacing[axis])];
        return grid.Rank < MostCoordinates
            ? new(null, null, null, null, false)
            : new(["x", "y", "z", "value"], null, [.. grid.Shape.Select(Places)], null, false);
    }

    /// <summary>
    /// The shortest text that reads back as the same number, in a form that NumPy, pandas and R accept.
    /// </summary>
    private static string Text(double value, SampleType depth) =>
        double.IsInfinity(value) ? (value > 0 ? "Inf" : "-Inf")
        : depth == SampleType.Float32 ? ((float)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The input's rows in their order and then the cells that were filled, or else every cell.</summary>
    private void WritePoints(StreamWriter writer, Dataset data, double[][] axes, int[]? rows)
    {
        var grid = data.Grids[0];
        var all = Enumerable.Range(0, grid.Count);
        string Field(double place) =>
            place.ToString(rows is null ? CoordinateFormat : "R", CultureInfo.InvariantCulture) + delimiter;
        string[][] places = [.. axes.Select(axis => Array.ConvertAll(axis, Field))];
        foreach (int cell in rows?.Concat(all.Except(rows).Where(cell => !double.IsNaN(grid.Values[cell]))) ?? all)
        {
            for (int axis = 0; axis < axes.Length; axis++)
            {
                writer.Write(places[axis][cell / data.Layout.Strides[axis] % axes[axis].Length]);
            }

            writer.WriteLine(Text(grid.Values[cell], data.Depth));
        }
    }
}
