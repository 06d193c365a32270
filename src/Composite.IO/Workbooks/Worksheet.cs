using System.Globalization;
using System.IO.Compression;
using System.Text;
using Composite.IO.Tables;
using ExcelDataReader;

namespace Composite.IO.Workbooks;

/// <summary>The cells of one sheet as text, with the workbook that they came from.</summary>
internal sealed class Worksheet(IReadOnlyList<string[]> rows, byte[] workbook, string name) : CellSheet(rows)
{
    /// <summary>Bytes of memory for each byte of a workbook's XML, while it is read or rewritten.</summary>
    private const int Overhead = 16;

    /// <summary>
    /// A sheet may span this many cells, empty ones included, or one for each byte of XML if that is more.
    /// </summary>
    private const long SparseCells = 1 << 24;

    /// <summary>Excel's days count from the end of 1899, so a time of day alone falls before this year.</summary>
    private const int FirstYear = 1900;

    public byte[] Workbook => workbook;

    public string Name => name;

    /// <summary>The sheet that the options name, or else the first visible one that holds numbers.</summary>
    public static Worksheet Read(Stream stream, ReadOptions options)
    {
        long size;
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            size = (long)Math.Min(long.MaxValue / Overhead / 2, archive.Entries.Sum(entry => (double)entry.Length));
        }

        Limits.CheckMemory(size * Overhead);
        byte[] bytes =
            stream.Length <= Array.MaxLength
                ? new byte[stream.Length]
                : throw new InvalidDataException("it is past the limit of 2 GB for a workbook");
        stream.Position = 0;
        stream.ReadExactly(bytes);

        // The reader asks for Windows-1252 before it looks at the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
        Worksheet? found = null;
        List<string> others = [];
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            if (options.Variable is null ? reader.VisibleState != "visible" : reader.Name != options.Variable)
            {
                continue;
            }

            if (found is not null)
            {
                others.AddRange(reader.RowCount > 0 ? [Cell.Show(reader.Name)] : []);
            }
            else if (ReadCells(reader, size) is var cells && HoldsTable(cells))
            {
                found = new(cells, bytes, reader.Name) { Extension = ".xlsx" };
            }
        }

        if (others.Count > 0)
        {
            found!.Warnings.Add(
                $"Only the sheet {Cell.Show(found.Name)} was read, and not {string.Join(", ", others)}. "
                    + $"For another, {options.Terms.Variable(options.IsCompanion)}."
            );
        }

        return found
            ?? throw new InvalidDataException(
                $"no sheet {(options.Variable is { } wanted ? $"named {Cell.Show(wanted)} " : "")}holds rows of numbers"
            );
    }

    private static bool HoldsTable(string[][] cells) =>
        cells.Count(row => row.Any(text => !Cell.IsMissing(text) && Cell.IsValue(text))) is var numbered
        && (numbered > 1 || (numbered == 1 && cells.Length == 1));

    private static string[][] ReadCells(IExcelDataReader reader, long size)
    {
        if ((long)reader.RowCount * reader.FieldCount > Math.Max(SparseCells, size))
        {
            throw new InvalidDataException(
                $"the sheet {Cell.Show(reader.Name)} spans {reader.RowCount} × {reader.FieldCount} cells, nearly all "
                    + "empty; delete the far ones"
            );
        }

        List<object?[]> values = [];
        while (reader.Read())
        {
            values.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        string[] patterns =
        [
            .. Enumerable
                .Range(0, reader.FieldCount)
                .Select(field => PatternOf([.. values.Select(row => row[field]).OfType<DateTime>()])),
        ];

        // Numbers that were pasted as text have the decimal mark of their source.
        int Lead(string text) => (Cell.Parse(text, ',') is null ? 0 : 1) - (Cell.Parse(text, '.') is null ? 0 : 1);
        bool commas = values.SelectMany(row => row.OfType<string>()).Sum(text => Lead(text.Trim())) > 0;
        string Text(object? value, int field) =>
            value switch
            {
                double number => Cell.Write(number),
                string text
                    when commas
                        && text.AsSpan().ContainsAny(',', '.')
                        && Cell.Parse(text.Trim(), ',') is { } number
                        && double.IsFinite(number) => Cell.Write(number),
                DateTime time => time.ToString(patterns[field], CultureInfo.InvariantCulture),
                TimeSpan span => (int)span.TotalHours
                    + span.ToString(@"\:mm\:ss\.FFF", CultureInfo.InvariantCulture).TrimEnd('.'),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
            };

        // A row without cells is a blank line.
        return [.. values.Select(row => row.All(value => value is null) ? [] : row.Select(Text).ToArray())];
    }

    /// <summary>One form for a whole column, which is what readers of the text expect.</summary>
    private static string PatternOf(DateTime[] times)
    {
        string clock = times.Any(time => time.Millisecond > 0) ? "HH:mm:ss.fff" : "HH:mm:ss";
        return times.All(time => time.Year < FirstYear) ? clock
            : times.All(time => time.TimeOfDay == TimeSpan.Zero) ? "yyyy-MM-dd"
            : "yyyy-MM-dd " + clock;
    }
}
