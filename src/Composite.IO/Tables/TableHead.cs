using System.Text.RegularExpressions;

namespace Composite.IO.Tables;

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

        bool oneColumn =
            options.DecimalMark == ',' && lines.Count(line => Cell.IsValue(line.Text.Trim())) * 2 > lines.Count;
        Delimiter = options.Delimiter ?? declared ?? (oneColumn ? Dialect.None : Dialect.FindDelimiter(lines));
        rows =
        [
            .. lines
                .Select(line => (line, Fields: Dialect.Split(line.Text, Delimiter)))
                .Where(row => !IsEmpty(row.line, row.Fields)),
        ];
        var data = rows.FindAll(row =>
            Dialect.IsRow(row.Fields) && row.Fields.Exists(field => field != "" && Cell.IsValue(field))
        );
        if (data.Count == 0)
        {
            var (line, fields) = rows.Find(row => row.Fields.Exists(Cell.IsLikeNumber));
            throw line?.Fault(
                $"{Cell.Show(fields.FindLast(field => !Cell.IsValue(field)) ?? line.Text)} is not a number"
            )
                ?? new("it holds no numbers");
        }

        Width = data.CountBy(row => row.Fields.Count).MaxBy(count => count.Value).Key;
        HasLabels = data.Count(row => !Cell.IsValue(row.Fields[0])) * 2 > data.Count;
        int start = FindStart(options.Header);
        FirstLine = rows[start].Line.Number;
        var comment = sample.FindLast(line => line.IsComment && line.Number < FirstLine);
        Names = FindNames(start, comment);
        HasLabels |= Names is ["", _, ..] && Names[1] != "";
        DecimalMark = options.DecimalMark
            ?? Dialect.FindDecimalMark(
                rows.Skip(start)
                    .SelectMany(row => row.Fields.Skip(HasLabels ? 1 : 0).Select(field => (row.Line, field))),
                Delimiter
            );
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
    public static bool IsEmpty(TextLine line, List<string> fields) =>
        fields.TrueForAll(field => field == "") && (fields.Count > 1 || line.IsBlank);

    /// <summary>Whether a column's name says that it holds a coordinate. A unit may follow.</summary>
    public static bool IsCoordinate(string name) => CoordinateName().IsMatch(name);

    /// <summary>
    /// Whether the names are those of coordinates and then a value. In z, y, x the value does not come last.
    /// </summary>
    public static bool NamePoints(string[] names) =>
        names[..^1].All(IsCoordinate)
        && names[^1].ToLowerInvariant() switch
        {
            "x" or "t" or "time" or "lon" or "lat" or "longitude" or "latitude" => names is ["t" or "time", "x"],
            "y" => !names.Contains("z", StringComparer.OrdinalIgnoreCase),
            _ => true,
        };

    private static bool IsProgression(IEnumerable<string> fields)
    {
        double[] values = [.. fields.Select(field => Cell.Parse(field, '.') ?? Cell.Parse(field, ',') ?? double.NaN)];
        return values.Length > 1
            && values
                .Zip(values.Skip(1))
                .All(pair =>
                    Math.Abs(pair.Second - pair.First - (values[1] - values[0]))
                    < 0.01 * Math.Abs(values[1] - values[0])
                );
    }

    private static bool IsIndex(IEnumerable<string> fields) =>
        fields.Select((field, index) => field == $"{index}").All(same => same);

    [GeneratedRegex(
        @"^([xyztijk]|x_?[0-3]|[xyz][_ ]?(pos|coord)\w*|time\w*|seconds|year|day|index|row|col(umn)?|slice|"
            + @"long?(itude)?|lng|lat(itude)?|easting|northing|depth|position|distance|wavelength|frequency)($|[ _(\[/])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CoordinateName();

    private bool IsFull(List<string> fields) =>
        fields.Count >= Width - 1
        && fields.Skip(Width).All(field => field == "")
        && fields.Count(field => field != "") >= Math.Min(Width, Math.Max(2, Width / 2));

    /// <summary>
    /// The first row of values. Titles and the header come before it, but a mistyped row must not pass for one.
    /// </summary>
    private int FindStart(bool? header)
    {
        bool IsData(List<string> fields) => Dialect.IsRow(fields) && (HasLabels || Cell.IsValue(fields[0]));
        bool HasNumber(List<string> fields) => fields.Skip(HasLabels ? 1 : 0).Any(field => !Cell.IsMissing(field));
        int firstNumber = Math.Max(0, rows.FindIndex(row => IsData(row.Fields) && HasNumber(row.Fields)));
        int start = rows[..firstNumber].FindLastIndex(row => !IsData(row.Fields)) + 1;
        if (start > 0 && rows[start - 1] is var (line, names) && (IsFull(names) || names.Count == Width))
        {
            if (header != true && MayBeValues(names, followsText: start > 1))
            {
                throw line.Fault(
                    $"{Cell.Show(names.FindLast(name => !Cell.IsValue(name)) ?? line.Text)} is not a number; if that line is a header, give --header yes"
                );
            }

            if (IsFull(names))
            {
                return SkipEmptyUnits(start);
            }
        }

        // A title that a spreadsheet padded with delimiters looks like a label without values.
        while (HasLabels && start < firstNumber && !Cell.IsLikeNumber(rows[start].Fields[0]))
        {
            start++;
        }

        return SkipNumericHeader(start, header);
    }

    /// <summary>
    /// Whether a row of text may be a mistyped row of values. Names such as 500nm or Run 5 are only names.
    /// </summary>
    private bool MayBeValues(List<string> fields, bool followsText)
    {
        if (Width > 1)
        {
            return fields.Count(Cell.IsLikeNumber) * 2 >= Width
                && (
                    fields.Exists(field => Cell.IsLikeNumber(field) && Cell.IsValue(field))
                    || (HasLabels && Cell.IsLikeNumber(fields[0]))
                );
        }

        string word = fields[0].Split(' ')[^1];
        return Cell.IsLikeNumber(fields[0])
            || (Cell.IsLikeNumber(word) && Cell.IsValue(word) && (followsText || !word.All(char.IsDigit)));
    }

    /// <summary>
    /// Dashes under the header say that the columns have no units, unless they mark missing values elsewhere.
    /// </summary>
    private int SkipEmptyUnits(int start)
    {
        var (line, fields) = rows[start];
        if (
            start + 1 == rows.Count
            || !fields.TrueForAll(field => field is "-" or "")
            || !fields.Contains("-")
            || rows.Skip(start + 1).Any(row => row.Fields.Contains("-"))
        )
        {
            return start;
        }

        return Width > 1
            ? start + 1
            : throw line.Fault("the dash may be a unit or a missing value; remove it, or write NA");
    }

    /// <summary>Tables from pandas and spreadsheets may have numbers for names.</summary>
    private int SkipNumericHeader(int start, bool? header)
    {
        if (start + 1 == rows.Count)
        {
            return header == true ? throw new InvalidDataException("it holds a header and no values") : start;
        }

        var (line, first) = rows[start];
        var (second, leads) = (rows[start + 1].Fields, rows.Skip(start + 1).Select(row => row.Fields[0]));
        bool corner = first[0] == "" && Width > 1;
        bool counts = Width > 2 && IsIndex(first) && !second.Exists(Cell.IsMissing) && !IsProgression(second);
        return header == false ? start
            : header == true || (corner && IsIndex(first.Skip(1)) && IsIndex(leads)) ? start + 1
            : counts || (corner && IsProgression(first.Skip(1)) && IsProgression(leads))
                ? throw line.Fault(
                    "the numbers may be values or the names of the columns; give --header yes or --header no"
                )
            : start;
    }

    /// <summary>
    /// Of several full rows, such as names and units, the one that names a coordinate. NumPy's header is a comment.
    /// </summary>
    private string[]? FindNames(int start, TextLine? comment)
    {
        var full = rows[..start].Select(row => row.Fields).Where(IsFull).ToList();
        if (
            full.Count == 0
            && comment is not null
            && Dialect.Split(comment.Text.TrimStart('#', '%', '/', ' '), Delimiter) is var noted
            && noted.Count == Width
            && IsCoordinate(noted[0])
        )
        {
            full.Add(noted);
        }

        var names = full.FindLast(fields => fields.Exists(IsCoordinate))
            ?? full.FindLast(fields => !fields.Contains("-"));
        if (names is null || names.Count >= Width)
        {
            return names?[..Width].ToArray();
        }

        // R leaves out the name of the labels. Without labels, the rows end in a delimiter, or this is a title.
        return HasLabels ? ["", .. names]
            : rows[start].Fields[^1] == "" ? [.. names, ""]
            : null;
    }
}
