using System.Text.RegularExpressions;

namespace Composite.IO;

/// <summary>What the first lines of a text file tell: its dialect, its columns, and where the values start.</summary>
internal sealed partial class TableHead
{
    private readonly List<(TextLine Line, List<string> Fields)> rows;

    public TableHead(List<TextLine> sample, ReadOptions options)
    {
        var lines = sample.FindAll(line => !line.IsBlank && !line.IsComment);
        char? declared = null;
        if (lines.Count > 0 && lines[0].Text.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark, ..])
        {
            (declared, lines) = (mark, lines[1..]);
        }

        if (lines.Count == 0)
        {
            throw new InvalidDataException("it holds no numbers");
        }

        bool oneColumn = options.DecimalMark == ',' && lines.Count(line => Cell.IsValue(line.Text.Trim())) * 2 > lines.Count;
        Delimiter = options.Delimiter ?? declared ?? (oneColumn ? Dialect.None : Dialect.FindDelimiter(lines));
        rows = [.. lines.Select(line => (line, Fields: Dialect.Split(line.Text, Delimiter))).Where(row => !IsEmpty(row.line, row.Fields))];
        var data = rows.FindAll(row => Dialect.IsRow(row.Fields) && row.Fields.Exists(field => field != "" && Cell.IsValue(field)));
        if (data.Count == 0)
        {
            var (line, fields) = rows.Find(row => row.Fields.Exists(Cell.IsLikeNumber));
            throw line?.Fault($"{Cell.Show(fields.FindLast(field => !Cell.IsValue(field)) ?? line.Text)} is not a number") ?? new("it holds no numbers");
        }

        Width = data.CountBy(row => row.Fields.Count).MaxBy(count => count.Value).Key;
        HasLabels = data.Count(row => !Cell.IsValue(row.Fields[0])) * 2 > data.Count;
        int start = FindStart(options.Header);
        FirstLine = rows[start].Line.Number;
        var comment = sample.FindLast(line => line.IsComment && line.Number < FirstLine);
        Names = FindNames(start, comment);
        HasLabels |= Names is ["", _, ..] && Names[1] != "";
        DecimalMark = options.DecimalMark ?? Dialect.FindDecimalMark(
            rows.Skip(start).SelectMany(row => row.Fields.Skip(HasLabels ? 1 : 0).Select(field => (row.Line, field))), Delimiter);
    }

    public char Delimiter { get; }

    public char DecimalMark { get; }

    /// <summary>The fields of a row, its label included.</summary>
    public int Width { get; }

    /// <summary>Whether the first column names the rows: it holds text, or is an index without a name.</summary>
    public bool HasLabels { get; }

    /// <summary>The header, one name per field, or null.</summary>
    public string[]? Names { get; }

    /// <summary>The number of the first line of values.</summary>
    public long FirstLine { get; }

    /// <summary>A line of only delimiters. A lone "" is how a missing value is written in one column.</summary>
    public static bool IsEmpty(TextLine line, List<string> fields) => fields.TrueForAll(field => field == "") && (fields.Count > 1 || line.IsBlank);

    /// <summary>Whether a column's name says that it holds a coordinate. A unit may follow.</summary>
    public static bool IsCoordinate(string name) => CoordinateName().IsMatch(name);

    private static bool IsProgression(IEnumerable<string> fields)
    {
        double[] values = [.. fields.Select(field => Cell.Parse(field, '.') ?? Cell.Parse(field, ',') ?? double.NaN)];
        return values.Length > 1 && values.Zip(values.Skip(1)).All(pair =>
            Math.Abs(pair.Second - pair.First - (values[1] - values[0])) < 0.01 * Math.Abs(values[1] - values[0]));
    }

    private static bool IsIndex(IEnumerable<string> fields) => fields.Select((field, index) => field == $"{index}").All(same => same);

    [GeneratedRegex(
        @"^([xyztijk]|x_?[0-3]|[xyz][_ ]?(pos|coord)\w*|time\w*|seconds|year|day|index|row|col(umn)?|slice|lon[g]?(itude)?|lng|lat(itude)?|easting|northing|depth|position|distance|wavelength|frequency)($|[ _(\[/])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CoordinateName();

    private bool IsFull(List<string> fields) =>
        fields.Count >= Width - 1 && fields.Skip(Width).All(field => field == "") && fields.Count(field => field != "") >= Math.Min(Width, Math.Max(2, Width / 2));

    /// <summary>The first row of values. Titles and the header come before it, but a mistyped row must not pass for one.</summary>
    private int FindStart(bool? header)
    {
        bool IsData(List<string> fields) => Dialect.IsRow(fields) && (HasLabels || Cell.IsValue(fields[0]));
        bool IsTitle(List<string> fields) => HasLabels && !Cell.IsLikeNumber(fields[0]) && fields.Skip(1).All(field => field == "");
        int start = Math.Max(0, rows.FindIndex(row => IsData(row.Fields) && !IsTitle(row.Fields)));
        int named = rows.FindLastIndex(start, row => !IsData(row.Fields) && IsFull(row.Fields));
        start = named >= 0 && named < start && rows[(named + 1)..start].TrueForAll(row => IsData(row.Fields)) ? named + 1 : start;
        if (start > 0 && rows[start - 1] is var (before, names) && (IsFull(names) || names.Count == Width))
        {
            bool doubtful = header != true && names.Count(Cell.IsLikeNumber) * 2 >= Width;
            if (doubtful || IsFull(names))
            {
                return !doubtful ? start : throw before.Fault(
                    $"{Cell.Show(names.Find(name => !Cell.IsValue(name)) ?? before.Text)} is not a number; if that line is a header, give --header yes");
            }
        }

        if (start + 1 == rows.Count)
        {
            return header == true ? throw new InvalidDataException("it holds a header and no values") : start;
        }

        // Tables from pandas and spreadsheets may have numbers for names.
        var (line, first) = rows[start];
        var (second, leads) = (rows[start + 1].Fields, rows.Skip(start + 1).Select(row => row.Fields[0]));
        bool corner = first[0] == "" && Width > 1;
        bool counts = Width > 2 && IsIndex(first) && !second.Exists(Cell.IsMissing) && !IsProgression(second);
        return header == false ? start
            : header == true || (corner && IsIndex(first.Skip(1)) && IsIndex(leads)) ? start + 1
            : counts || (corner && IsProgression(first.Skip(1)) && IsProgression(leads))
                ? throw line.Fault("the numbers may be values or the names of the columns; give --header yes or --header no")
                : start;
    }

    /// <summary>Of several full rows, such as names and units, the one that names a coordinate. NumPy's header is a comment.</summary>
    private string[]? FindNames(int start, TextLine? comment)
    {
        var full = rows[..start].Select(row => row.Fields).Where(IsFull).ToList();
        if (full.Count == 0 && comment is not null && Dialect.Split(comment.Text.TrimStart('#', '%', '/', ' '), Delimiter) is var noted
            && noted.Count == Width && IsCoordinate(noted[0]))
        {
            full.Add(noted);
        }

        var names = full.FindLast(fields => fields.Exists(IsCoordinate)) ?? full.LastOrDefault();
        if (names is null || names.Count >= Width)
        {
            return names?[..Width].ToArray();
        }

        // R leaves out the name of the labels. Without labels, the rows end in a delimiter, or this is a title.
        return HasLabels ? ["", .. names] : rows[start].Fields[^1] == "" ? [.. names, ""] : null;
    }
}
