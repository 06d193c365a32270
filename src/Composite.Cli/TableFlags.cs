using System.CommandLine;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The options that say how to read a table.</summary>
internal static class TableFlags
{
    public static void AddTo(Command command)
    {
        command.Value("--table", "matrix|points", "Text: rows of a matrix, or rows of coordinates and a value.");
        command.Value("--bins", "A[,B[,C]]", "Text: bin the points to this many cells along each axis.");
        command.Value("--delimiter", "CHAR|tab|space", "Text: what stands between fields.");
        command.Value("--decimal", "point|comma", "Text: the decimal mark.");
        command.Value("--header", "yes|no", "Text: whether the first full row names the columns.");
        command.Value("--empty-rows", "skip|missing", "Text: what an empty row between values means.");
    }

    public static ReadOptions Choose(ParseResult line, AxisKind? lastAxis) =>
        new()
        {
            LastAxis = lastAxis,
            Table = (TableKind?)line.Choice("--table", "matrix", "points"),
            Bins = line.Text("--bins") is { } bins
                ? Array.ConvertAll(bins.Split(','), part => Flags.Count("--bins", part))
                : null,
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
            EmptyRows = (EmptyRows?)line.Choice("--empty-rows", "skip", "missing"),
        };
}
