using System.Globalization;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>The numbers of a text file, row by row, with its names and labels.</summary>
internal sealed class Table
{
    /// <summary>
    /// The dialect is found from so many lines with content, or from so many characters if that is fewer lines.
    /// </summary>
    private const int SampleLines = 1000,
        SampleLength = 1 << 18,
        LeastSampleLines = 8;

    /// <summary>Blank lines and comments count towards this limit on the sample.</summary>
    private const int MostSampleLines = 1 << 20;

    private readonly TableHead head;
    private readonly List<double> values = [];
    private readonly List<string> labels = [];

    /// <summary>Each run of empty rows: its first line, the rows of values before it, and its length.</summary>
    private readonly List<(TextLine Line, int After, int Length)> gaps = [];

    /// <summary>The fields that hold numbers in some row, or have a name.</summary>
    private readonly bool[] used;

    private readonly int firstField;

    public Table(Stream stream, ReadOptions options)
    {
        head = new TableHead(Sample(stream), options);
        used =
        [
            .. Enumerable
                .Range(0, head.Width)
                .Select(field => head.Width == 1 || head.Names?[field] is not (null or "")),
        ];
        stream.Position = 0;
        bool guessed = false;
        foreach (var line in TextLine.ReadAll(stream).Where(line => !line.IsComment))
        {
            guessed |= line.IsGuessed;
            if (line.Number >= head.FirstLine)
            {
                Add(line, Dialect.Split(line.Text, head.Delimiter));
            }
        }

        // A spreadsheet writes the empty columns around a table too.
        firstField = Array.IndexOf(used, true, head.HasLabels ? 1 : 0);
        Columns =
            firstField >= 0
                ? Array.LastIndexOf(used, true) + 1 - firstField
                : throw new InvalidDataException("it holds no numbers");
        Names = head.Names?[firstField..(firstField + Columns)];
        LabelName = head.HasLabels ? head.Names?[0] : null;
        IsGuessed = guessed;
    }

    public int Rows => values.Count / head.Width;

    public int Columns { get; }

    public string[]? Names { get; }

    public string? LabelName { get; }

    /// <summary>Whether some text is in a code page that was guessed.</summary>
    public bool IsGuessed { get; }

    public double this[int row, int column] => values[(row * head.Width) + firstField + column];

    /// <summary>The table as a matrix, or as a curve if it has one column.</summary>
    public Dataset ToMatrix(EmptyRows? emptyRows, List<string> warnings)
    {
        var missing = MissingRows(emptyRows, warnings);
        long rows = Rows + missing.Values.Sum(length => (long)length);
        var layout =
            Columns == 1
                ? new Layout([rows], [AxisKind.Space])
                : new Layout([rows, Columns], [AxisKind.Space, AxisKind.Space]);
        double[][] grids = layout.Allocate();
        Array.Fill(grids[0], double.NaN);
        string[]? names = labels.Exists(label => label != "") ? [.. Enumerable.Repeat("", (int)rows)] : null;
        for (int row = 0, target = 0; row < Rows; row++, target++)
        {
            target += missing.GetValueOrDefault(row);
            names?[target] = labels[row];
            for (int column = 0; column < Columns; column++)
            {
                grids[0][(target * Columns) + column] = this[row, column];
            }
        }

        if (Columns < head.Width - (head.HasLabels ? 1 : 0))
        {
            warnings.Add("Empty columns beside the values were left out. Write NA in them if they are missing cells.");
        }

        if (HasUnevenLabels())
        {
            warnings.Add("The labels of the rows are not evenly spaced, but the rows were taken to be.");
        }

        string[]? header = names is null || Names is null ? Names : [LabelName ?? "", .. Names];
        return new(layout, grids, SampleType.Float64)
        {
            Origin = new TextOrigin(header, names, null, null, IsGuessed),
            Warnings = [.. warnings],
        };
    }

    private static List<TextLine> Sample(Stream stream)
    {
        List<TextLine> sample = [];
        long lines = 0,
            length = 0;
        foreach (var line in TextLine.ReadAll(stream).Take(MostSampleLines))
        {
            sample.Add(line);
            (lines, length) = line.IsBlank || line.IsComment ? (lines, length) : (lines + 1, length + line.Text.Length);
            if (lines >= SampleLines || (length >= SampleLength && lines >= LeastSampleLines))
            {
                break;
            }
        }

        return sample;
    }

    private void Add(TextLine line, List<string> fields)
    {
        if (TableHead.IsEmpty(line, fields))
        {
            // Between the rows of a matrix, a blank line can be nothing else.
            bool extends = gaps.Count > 0 && gaps[^1].After == Rows;
            if (extends && (head.Width == 1 || fields.Count > 1))
            {
                gaps[^1] = gaps[^1] with { Length = gaps[^1].Length + 1 };
            }
            else if (head.Width == 1 || fields.Count > 1)
            {
                gaps.Add((line, Rows, 1));
            }

            return;
        }

        if (fields.Count < head.Width || fields.Skip(head.Width).Any(field => field != ""))
        {
            throw line.Fault($"{Cell.Show(line.Text)} has {fields.Count} fields, but other rows have {head.Width}");
        }

        if (values.Count > Grid.MaxCells - head.Width)
        {
            throw line.Fault($"the table passes the limit of {Grid.MaxCells} cells");
        }

        for (int field = 0; field < head.Width; field++)
        {
            string text = fields[field];
            used[field] |= text != "";
            if (field == 0 && head.HasLabels)
            {
                labels.Add(
                    text.TrimEnd(':').ToLowerInvariant() is "total" or "grand total" or "sum" or "mean" or "average"
                        ? throw line.Fault($"the row {Cell.Show(text)} sums up the others; remove it")
                        : text
                );
                text = "";
            }

            values.Add(
                Cell.Parse(text, head.DecimalMark)
                    ?? throw line.Fault(
                        $"{Cell.Show(text)} is not a number{(Cell.IsValue(text) ? $" with the decimal mark '{head.DecimalMark}' (--decimal)" : "")}"
                    )
            );
        }
    }

    /// <summary>How many missing rows stand before each row of values.</summary>
    private Dictionary<int, int> MissingRows(EmptyRows? meaning, List<string> warnings)
    {
        var inner = gaps.FindAll(gap => gap.After < Rows);
        bool doubleSpaced =
            Rows > 2 && inner.Count == Rows - 1 && inner.TrueForAll(gap => gap.Length == inner[0].Length);
        if (meaning is null && inner.Count > 0 && !doubleSpaced)
        {
            throw inner[0]
                .Line.Fault(
                    "an empty row may be missing values or mean nothing; give --empty-rows missing or --empty-rows skip"
                );
        }

        if (meaning != EmptyRows.Skip && head.Width > 1 && gaps.Count > inner.Count)
        {
            warnings.Add("Empty rows after the last values were left out. Write NA in them if they are missing cells.");
        }

        return meaning == EmptyRows.Missing ? inner.ToDictionary(gap => gap.After, gap => gap.Length) : [];
    }

    /// <summary>For labels that are numbers or ISO dates: whether a step is half again as long as another.</summary>
    private bool HasUnevenLabels()
    {
        double[] places =
        [
            .. labels.Select(label =>
                Cell.Parse(label, head.DecimalMark)
                ?? (
                    label is [_, _, _, _, '-', ..]
                    && DateTimeOffset.TryParse(
                        label,
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.AssumeUniversal,
                        out var time
                    )
                        ? time.UtcTicks
                        : double.NaN
                )
            ),
        ];
        double[] steps = [.. places.Zip(places.Skip(1), (from, to) => Math.Abs(to - from))];
        return steps.Length > 0 && steps.Max() > 1.5 * steps.Min();
    }
}
