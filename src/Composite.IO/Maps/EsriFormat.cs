using System.Globalization;
using System.Text;
using Composite.IO.Arrays;
using Composite.IO.Meaning;
using Composite.IO.Tables;

namespace Composite.IO.Maps;

/// <summary>ESRI's ASCII grid: a header, then the values from north to south, with blanks between them.</summary>
internal sealed class EsriFormat : Format
{
    /// <summary>The bytes at the start of a file in which a header is looked for.</summary>
    private const int HeadLength = 1 << 12;

    private static readonly char[] Blanks = [' ', '\t', '\u00A0', ';', '"', '\x1A'];

    public override string Name => "ESRI grid";

    public override Traits Keeps => Traits.Spacing | Traits.Map | Traits.SideFiles;

    /// <summary>
    /// Whether a text has the header's first two lines, under any name. A table would smooth its marks.
    /// </summary>
    public static bool Suits(Stream stream)
    {
        byte[] head = new byte[HeadLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;

        // Without the zeros and the byte-order mark, any Unicode is ASCII here.
        string text = Encoding.Latin1.GetString(head, 0, length).Replace("\0", "", StringComparison.Ordinal);
        bool Starts(string key)
        {
            int at = text.IndexOf(key, StringComparison.OrdinalIgnoreCase);
            return at >= 0
                && text.AsSpan(0, at).TrimEnd(" \t\"ï»¿ÿþ") is [] or [.., '\r' or '\n']
                && text.AsSpan(at + key.Length).TrimStart(" \t,;\"Â\u00A0") is [>= '0' and <= '9', ..];
        }

        return Starts("ncols") && Starts("nrows");
    }

    /// <summary>Whether a text file of this extension should be such a grid, and not a table.</summary>
    public static bool Suits(string extension, Dataset data) =>
        data.Origin is EsriHeader
            ? extension is not (".csv" or ".tsv")
            : extension == ".asc" && data.Origin is not TableOrigin && data.Grids[0].Rank == 2;

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        var header = new EsriHeader();
        char[] separators = Blanks;
        Layout? layout = null;
        double[] values = [];
        int count = 0;
        bool comments = false;
        foreach (var line in TextLine.ReadAll(stream, TextLine.FindWideEncoding(stream)))
        {
            comments |= line.IsComment;
            if (
                layout is null
                && line.Text.AsSpan().TrimStart('"') is [_, _, _, _, _, ..] text
                && text[5..].TrimStart('"') is [',', ..]
                && char.IsLetter(text[0])
            )
            {
                // A spreadsheet has saved it.
                separators = [.. Blanks, ','];
            }

            if (
                line.IsComment
                || line.Text.AsSpan().Trim(separators).IsEmpty
                || (layout is null && header.TryAdd(line, separators))
            )
            {
                continue;
            }

            foreach (var range in line.Text.AsSpan().SplitAny(separators))
            {
                if (line.Text.AsSpan(range) is not { IsEmpty: false } word)
                {
                    continue;
                }

                double value = EsriHeader.Parse(word)
                    ?? throw line.Fault($"{Cell.Show(word.ToString())} is neither a number nor a key of an ESRI grid");
                if (layout is null)
                {
                    // A value takes a digit and a blank at least.
                    layout = new(header.Shape, new AxisKind[2]);
                    Limits.CheckLength(2 * layout.Count, stream.Length);
                    values = layout.Allocate()[0];
                }

                values[
                    count < values.Length
                        ? count++
                        : throw line.Fault($"there are more than the header's {count} values")
                ] = value;
            }
        }

        if (layout is null || count < values.Length)
        {
            throw new InvalidDataException(
                $"it is truncated: it holds {count} of the {string.Join(" × ", header.Shape)} values"
            );
        }

        values.AsSpan().Replace(header.NoData ?? EsriHeader.DefaultNoData, double.NaN);
        var data = new Dataset(layout, [values], SampleType.Float64)
        {
            Origin = header,
            Notes = new() { Format = Name, Dropped = comments ? ["comments"] : [] },
        };
        return new SideFiles(stream).Attach(header.Place.Apply(data));
    }

    public override void Check(Layout layout)
    {
        if (layout.Grids > 1 || layout.GridShape.Length != 2)
        {
            throw new InvalidDataException("an ESRI grid holds one image, without channels; use .tif or .npy");
        }
    }

    public override void CheckValues(Dataset data, bool filled)
    {
        if (MapPlace.Of(data) is { IsTurned: true } or { Across.X: < 0 })
        {
            throw new InvalidDataException("an ESRI grid cannot be turned or mirrored on the map; use .tif");
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var grid = data.Grids[0];
        var (rows, columns) = (grid.Shape[0], grid.Shape[1]);
        var (width, height) = (grid.Spacing[1], grid.Spacing[0]);
        var place = MapPlace.Of(data) ?? new(width / 2, (rows - 0.5) * height, (width, 0), (0, -height));
        bool upwards = place.Down.Y > 0;
        place = upwards ? place.Shift(0, rows - 1) with { Down = (0, -place.Down.Y) } : place;
        var header = data.Origin as EsriHeader ?? EsriHeader.Of(place, rows, columns);

        // The input's mark may be a value that an error or a direction takes, such as 0.
        double mark = (data.Quantity == Quantity.Value ? header.NoData : null) ?? EsriHeader.DefaultNoData;
        for (; grid.Values.Contains(mark) && double.IsFinite(mark); mark = (10 * -Math.Abs(mark)) - 9) { }

        using var writer = new StreamWriter(stream, new UTF8Encoding(), Samples.Chunk, leaveOpen: true)
        {
            NewLine = "\n",
        };
        foreach (
            string line in header.Lines(
                data.HasGaps || header.NoData is not null || mark != EsriHeader.DefaultNoData ? mark : null
            )
        )
        {
            writer.WriteLine(line);
        }

        string Text(double value) =>
            !double.IsFinite(value) ? Numeral.Write(mark)
            : data.Depth == SampleType.Float32 ? ((float)value).ToString(CultureInfo.InvariantCulture)
            : Numeral.Write(value);
        for (int row = 0; row < rows; row++)
        {
            // The blank in front keeps a spreadsheet from taking a row that starts with a minus for a formula.
            foreach (double value in grid.Values.Slice((upwards ? rows - 1 - row : row) * columns, columns))
            {
                writer.Write(' ');
                writer.Write(Text(value));
            }

            writer.WriteLine();
        }
    }
}
