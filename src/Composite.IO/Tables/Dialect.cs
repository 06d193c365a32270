using System.Text;

namespace Composite.IO.Tables;

/// <summary>Splits lines into fields, and finds a file's delimiter and decimal mark from its first lines.</summary>
internal static class Dialect
{
    /// <summary>The delimiter of a file with one column.</summary>
    public const char None = '\0';

    /// <summary>The later ones can also stand inside a number.</summary>
    private const string Delimiters = "\t;|, ";

    /// <summary>
    /// The trimmed fields, unquoted as in RFC 4180. A space as delimiter stands for any run of blanks.
    /// </summary>
    /// <param name="line">The text.</param>
    /// <param name="delimiter">What stands between fields.</param>
    /// <param name="places">Receives where each field stands, with its quotes and without its padding.</param>
    public static List<string> Split(string line, char delimiter, List<Range>? places = null)
    {
        bool Ends(char letter) => letter == delimiter || (delimiter == ' ' && letter == '\t');
        int note = line.IndexOf(" # ", StringComparison.Ordinal);
        line =
            note > 0
            && line.AsSpan(0, note).TrimEnd() is [.., >= '0' and <= '9']
            && !line.Contains('"', StringComparison.Ordinal)
                ? line[..note]
                : line;
        line = delimiter == ' ' ? line.TrimEnd() : line;
        List<string> fields = [];
        for (int at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && (line[at] == ' ' || (delimiter == ' ' && line[at] == '\t')))
            {
                at++;
            }

            int first = at;
            string quoted = at < line.Length && line[at] == '"' ? Unquote(line, ref at) : "";
            int start = at;
            while (at < line.Length && !Ends(line[at]))
            {
                at++;
            }

            places?.Add(first..(first + line.AsSpan(first, at - first).TrimEnd().Length));
            fields.Add((quoted + line[start..at]).Trim());
        }

        return fields;
    }

    /// <summary>Finds the delimiter from the first lines that are neither blank nor comments.</summary>
    public static char FindDelimiter(List<TextLine> lines, Terms terms)
    {
        bool Splits(TextLine line, char delimiter) =>
            Split(line.Text, delimiter) is { Count: > 1 } fields && IsRow(fields);
        bool IsNumber(TextLine line) =>
            Split(line.Text, None)[0] is var text && Cell.IsValue(text) && !Cell.IsMissing(text);
        int[] scores = [.. Delimiters.Select(delimiter => lines.Count(line => Splits(line, delimiter)))];
        if (scores.Max() == 0)
        {
            return lines.Exists(IsNumber) ? None : Delimiters[..^1].FirstOrDefault(lines[^1].Text.Contains);
        }

        char best = Delimiters[Array.FindIndex(scores, score => 2 * score > scores.Max())];
        var split = lines.FindAll(line => Splits(line, best));
        if (best == ',' && IsSplitByBlanks(lines, split))
        {
            return ' ';
        }

        int onlySplit = split.Count(line => !IsNumber(line)),
            onlyWhole = lines.Count(line => !Splits(line, best) && IsNumber(line));
        if (onlySplit == split.Count || onlySplit > onlyWhole)
        {
            return onlySplit >= onlyWhole ? best : None;
        }

        // Lines such as 1,5 are two numbers or one. No whole number is written as 05.
        if (split.Exists(line => Split(line.Text, best).Skip(1).Any(field => field is ['0', >= '0' and <= '9', ..])))
        {
            return None;
        }

        int first = lines.IndexOf(split[0]);
        return onlyWhole > 0 ? None
            : first > 0 && best == ',' && Split(lines[first - 1].Text, best).Count == Split(split[0].Text, best).Count
                ? best
            : throw split[0]
                .Fault(
                    $"{Cell.Show(split[0].Text)} may be one number or several; "
                        + $"give {terms.Delimiter(best)} for several, or {terms.Delimiter('\t')} for one"
                );
    }

    /// <summary>
    /// The mark under which more fields are numbers. If that leaves 1,234 open, custom decides or nothing does.
    /// </summary>
    public static char FindDecimalMark(IEnumerable<(TextLine Line, string Text)> fields, char delimiter, Terms terms)
    {
        int lead = 0;
        (TextLine Line, string Text)? open = null;
        foreach (var field in fields)
        {
            var (point, comma) = (Cell.Parse(field.Text, '.'), Cell.Parse(field.Text, ','));
            lead += (point is null ? 0 : 1) - (comma is null ? 0 : 1);
            open ??= point is not null && comma is not null && !point.Equals(comma) ? field : null;
        }

        char custom = delimiter == ';' ? ',' : '.';
        return lead != 0 ? (lead > 0 ? '.' : ',')
            : open is not var (line, text) || text.Contains(custom, StringComparison.Ordinal) ? custom
            : throw line.Fault(
                $"{Cell.Show(text)} may have a decimal mark or a thousands separator; "
                    + $"give {terms.DecimalMark('.')} or {terms.DecimalMark(',')}"
            );
    }

    /// <summary>Rows such as 12:00 1,5 have a decimal comma if their header has blanks and no comma.</summary>
    private static bool IsSplitByBlanks(List<TextLine> lines, List<TextLine> split) =>
        lines.IndexOf(split[0]) is > 0 and var first
        && !lines[first - 1].Text.Contains(',', StringComparison.Ordinal)
        && Split(lines[first - 1].Text, ' ').Count is > 1 and var names
        && split.TrueForAll(line =>
            !line.Text.Contains(", ", StringComparison.Ordinal)
            && Split(line.Text, ' ') is var fields
            && fields.Count == names
            && IsRow(fields)
        );

    /// <summary>Whether fields are values and labels, with a value among them.</summary>
    private static bool IsRow(List<string> fields) =>
        fields.Exists(field => field != "" && Cell.IsValue(field))
        && fields.TrueForAll(field => Cell.IsValue(field) || IsLabel(field));

    /// <summary>Text or a date such as 31.12.2024, but not numbers that another delimiter would split.</summary>
    private static bool IsLabel(string field) =>
        !field.All("0123456789., \t;|".Contains) || field.All("0123456789.".Contains);

    private static string Unquote(string line, ref int at)
    {
        var text = new StringBuilder();
        for (at++; at < line.Length; at++)
        {
            if (line[at] == '"' && (++at == line.Length || line[at] != '"'))
            {
                break;
            }

            text.Append(line[at]);
        }

        return text.ToString();
    }
}
