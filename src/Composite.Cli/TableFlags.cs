using System.CommandLine;
using Composite.IO;
using Composite.IO.Tables;

namespace Composite.Cli;

/// <summary>The options that say how to read a table.</summary>
internal static class TableFlags
{
    public static void AddTo(Command command)
    {
        command.Value("--x", "A[,B[,C]]", "Tables: the columns of coordinates, by name or by number from 1.");
        command.Value("--y", "C[,D…]", "Tables: the columns of values. All other cells stay as they are.");
        command.Value("--error", "E[,F…]", "Tables: the columns of standard deviations.");
        command.Value("--table", "matrix|points", "Tables: rows of a matrix, or rows of coordinates and a value.");
        command.Value("--bins", "A[,B[,C]]", "Tables: bin the points to this many cells along each axis.");
        AddDialectTo(command);
        command.Value("--empty-rows", "skip|missing", "Tables: what an empty row between values means.");
    }

    /// <summary>The options that say how a table is written, whatever its columns mean.</summary>
    public static void AddDialectTo(Command command)
    {
        command.Value("--delimiter", "CHAR|tab|space", "Text: what stands between fields.");
        command.Value("--decimal", "point|comma", "Text: the decimal mark.");
        command.Value("--header", "yes|no", "Tables: whether the first full row names the columns.");
    }

    public static ReadOptions ChooseDialect(ParseResult line) =>
        new()
        {
            Delimiter = line.Text("--delimiter") switch
            {
                null => null,
                "tab" or @"\t" => '\t',
                "space" => ' ',
                [var mark] => mark,
                var text => throw Flags.Invalid("--delimiter", "one character, tab or space", text),
            },
            DecimalMark = line.Choice("--decimal", "point", "comma") is { } decimalMark ? ".,"[decimalMark] : null,
            Header = line.Choice("--header", "yes", "no") is { } header ? header == 0 : null,
        };

    public static ReadOptions Choose(ParseResult line, AxisKind? lastAxis) =>
        Choose(line, lastAxis, ChooseDialect(line));

    private static ReadOptions Choose(ParseResult line, AxisKind? lastAxis, ReadOptions dialect) =>
        new()
        {
            Delimiter = dialect.Delimiter,
            DecimalMark = dialect.DecimalMark,
            Header = dialect.Header,
            LastAxis = lastAxis,
            X = Columns(line, "--x"),
            Y = Columns(line, "--y"),
            Errors = Columns(line, "--error"),
            Table = (TableKind?)line.Choice("--table", "matrix", "points"),
            Bins = line.Text("--bins") is { } bins
                ? Array.ConvertAll(bins.Split(','), part => Flags.Count("--bins", part))
                : null,
            EmptyRows = (EmptyRows?)line.Choice("--empty-rows", "skip", "missing"),
        };

    /// <summary>Of a table that is both binned and by row, the form that the output has.</summary>
    /// <param name="data">What was read.</param>
    /// <param name="output">The path of the output, or null to have the grid.</param>
    /// <param name="needsCells">Whether another option speaks of the cells of the grid.</param>
    public static Dataset Suit(Dataset data, string? output, bool needsCells) =>
        data.ByRow is null ? data
        : output is null || Format.Of(output) is not TableFormat ? data.WithGrids(data.Grids)
        : needsCells && data.Grids[0].Rank > 1 ? data
        : data.ByRow;

    /// <summary>The noise of each column, or null if the data are no table.</summary>
    public static string? DescribeNoise(DatasetFit fit) => (fit.Estimate.Origin as TableOrigin)?.Describe(fit.Fits);

    /// <summary>A name that holds a comma is given by its number.</summary>
    private static string[]? Columns(ParseResult line, string name) => line.Text(name)?.Split(',');
}
