using System.Text.RegularExpressions;

namespace Composite.IO.Tables;

/// <summary>The names of a table's columns, from the lines above its body or from a first row of numbers.</summary>
internal sealed partial class Heading
{
    /// <summary>Names, units and a rule or a row of notes: so many lines above the values are searched.</summary>
    private const int MostLines = 3;

    private readonly Sheet sheet;
    private readonly Body body;
    private readonly ReadOptions options;

    /// <summary>Takes the rows that are no values out of the body.</summary>
    public Heading(Sheet sheet, Body body, ReadOptions options)
    {
        (this.sheet, this.body, this.options) = (sheet, body, options);
        Width = body.Numeric[^1] + 1;
        foreach (int line in body.Lines.Where(line => body.Cells(line).Length > Width))
        {
            Width = Math.Max(Width, Filled(sheet.Fields(line)));
        }

        int[] above = [.. Enumerable.Range(0, body.Lines[0]).Reverse().Where(HasContent).Take(MostLines)];
        if (above.Length > 0)
        {
            SkipEmptyUnits();
            CheckIsNoRow(above[0], followsText: above.Length > 1);
        }

        var full = above.TakeWhile(line => Align(line) is not null).ToList();
        var noted = FindInComment();
        if (noted?.Line > full.DefaultIfEmpty(int.MaxValue).First() && noted.Value.Names.Any(ColumnName.IsCoordinate))
        {
            // The line above the comment is a title that happens to have a word for each column.
            full.Clear();
        }

        if (full.Count > 0 && IsText(Align(full[0])!))
        {
            // Of names and units, the names come first.
            full = [.. full.TakeWhile(line => IsText(Align(line)!))];
            int known = full.FindIndex(line => Align(line)!.Any(ColumnName.IsCoordinate));
            Line = full[
                known >= 0 ? known
                : full.Count > 1 && Align(full[0])!.All(ColumnName.IsUnit) ? 1
                : 0
            ];
        }
        else if (HasNumbersForNames())
        {
            Line = body.Lines[0];
            body.Lines.RemoveAt(0);
        }
        else if (full.Count > 0 && (options.Header == true || IsAxis(full[0])))
        {
            Line = full[0];
        }

        (Line, Names) = Line is { } found ? (found, Align(found) ?? sheet.Fields(found)) : (noted?.Line, noted?.Names);
        Width = Math.Max(Width, Names is null ? 0 : Filled(Names));
    }

    /// <summary>The fields up to the last that holds anything.</summary>
    public int Width { get; }

    /// <summary>The line that has the names.</summary>
    public int? Line { get; }

    public IReadOnlyList<string>? Names { get; }

    /// <summary>Whether the first row is 0 or 0,1: values, or the names that pandas gives to unnamed columns.</summary>
    public bool IsInDoubt { get; private set; }

    private static int Filled(IReadOnlyList<string> fields) => fields.ToList().FindLastIndex(field => field != "") + 1;

    private static bool IsIndex(IEnumerable<string> fields, int from = 0) =>
        fields.Select((field, index) => field == $"{from + index}").All(same => same);

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\s+(?![\s(\[])")]
    private static partial Regex GapBeforeName();

    private bool HasContent(int line) =>
        sheet.Fields(line).Any(field => field.Any(letter => !"-=_* ".Contains(letter)));

    private bool IsText(IReadOnlyList<string> names) =>
        names.Count(name => name != "" && Cell.IsValue(name) && !Cell.IsMissing(name)) * 2 < body.Numeric.Count;

    /// <summary>The fields of a line as one name for each column, or null if it is a title.</summary>
    private IReadOnlyList<string>? Align(int line)
    {
        var fields = sheet.Fields(line);
        int needed = body.Numeric[^1] + 1,
            filled = Filled(fields);
        if (sheet.SplitsAtBlanks && filled > Width)
        {
            return SplitWords(sheet.Text(line).Trim());
        }

        if (sheet.SplitsAtBlanks && fields.Any(field => field is [.., ':' or '='] or ['@', ..]))
        {
            return null;
        }

        // R leaves out the name of the labels.
        if (fields.Count == Width - 1 && filled == fields.Count && HasRowNames(line))
        {
            return ["", .. fields];
        }

        int named = body.Numeric.Count(field => field < filled && fields[field] != "");
        return fields.Count >= needed && named >= Math.Max(1, body.Numeric.Count / 2) && (filled > 1 || needed == 1)
            ? fields
            : null;
    }

    private bool HasRowNames(int header) =>
        sheet.Text(body.Lines[0]).StartsWith('"') && sheet.Text(header).StartsWith('"')
        || (Width > 2 && (body.Numeric[0] > 0 || IsIndex(body.Lines.Select(line => sheet.Fields(line)[0]), from: 1)));

    /// <summary>Names of several words, such as Time (s), where blanks also stand between the columns.</summary>
    private string[]? SplitWords(string text) =>
        Array.Find([WideGap().Split(text), GapBeforeName().Split(text)], names => names.Length == Width);

    /// <summary>NumPy and many instruments write the header as a comment.</summary>
    private (int Line, IReadOnlyList<string> Names)? FindInComment()
    {
        for (int line = body.Lines[0] - 1; line >= Math.Max(0, body.Lines[0] - MostLines); line--)
        {
            if (sheet is TextSheet { Delimiter: var delimiter } && sheet.IsComment(line))
            {
                string text = sheet.Text(line).Trim().TrimStart('#', '%', '/', ';', '!', ' ');
                IReadOnlyList<string>? names = Dialect.Split(text, delimiter);
                bool sure = names.Count == Width && delimiter is not (' ' or Dialect.None);
                names = sure ? names : SplitWords(text);
                if (names is not null && IsText(names) && (sure || names.Any(ColumnName.IsCoordinate)))
                {
                    return (line, names);
                }
            }
        }

        return null;
    }

    /// <summary>A mistyped first row must not pass for a header. Names such as 500nm or Run 5 are only names.</summary>
    private void CheckIsNoRow(int line, bool followsText)
    {
        var fields = sheet.Fields(line);
        string[] faulty =
        [
            .. body.Numeric.Select(field => fields.ElementAtOrDefault(field) ?? "").Where(text => !Cell.IsValue(text)),
        ];
        int numbers = body.Numeric.Count(field => !double.IsNaN(body.Cells(line).ElementAtOrDefault(field)));
        bool EndsInNumber(string text) =>
            text.Split(' ')[^1] is var word
            && Cell.IsLikeNumber(word)
            && Cell.IsValue(word)
            && (numbers > 0 || (followsText && !word.All(char.IsDigit)));
        bool doubtful =
            fields.Count >= Width
            && Filled(fields) <= Width
            && faulty.Length > 0
            && (
                (Cell.IsLikeNumber(fields[0]) && (Width == 1 || numbers > 0 || Times.IsTime(fields[0])))
                || (faulty.Length == 1 && (numbers > 1 || EndsInNumber(faulty[0])))
            )
            && !IsAxis(line);
        if (doubtful && options.Header != true)
        {
            throw sheet.Fault(
                line,
                $"{Cell.Show(faulty[0])} is not a number; "
                    + $"if that line is a header, give {options.Terms.Header(true)}"
            );
        }
    }

    /// <summary>Dashes under the header say that the columns have no units, unless they mark missing values.</summary>
    private void SkipEmptyUnits()
    {
        var fields = sheet.Fields(body.Lines[0]);
        if (
            body.Lines.Count > 1
            && fields.All(field => field is "-" or "--" or "")
            && fields.Any(field => field != "")
            && !body.Lines.Skip(1).Any(line => sheet.Fields(line).Contains("-"))
        )
        {
            if (Width == 1)
            {
                throw sheet.Fault(body.Lines[0], "the dash may be a unit or a missing value; remove it, or write NA");
            }

            body.Lines.RemoveAt(0);
        }
    }

    /// <summary>Whether a line holds the coordinates of the columns, after a corner that may hold anything.</summary>
    private bool IsAxis(int line)
    {
        int[] fields = [.. body.Numeric.Where(field => field > 0)];
        double[] Row(int at) => [.. fields.Select(field => body.Cells(at).ElementAtOrDefault(field))];
        int[] next = [.. body.Lines.Where(other => other > line).Take(2)];
        if (fields.Length < 2 || next.Length == 0 || body.Cells(line).Length <= fields[^1])
        {
            return false;
        }

        // An empty corner or a name in it leaves less to be shown by the numbers.
        bool cornered = body.Numeric[0] == 0 && double.IsNaN(body.Cells(line)[0]);
        return Sequence.IsAxis(Row(line), Row(next[0]), Row(next[^1]))
            || (
                Sequence.IsMonotone(Row(line))
                && body.Lines.Count > Sequence.LeastOrdered
                && fields.All(field => LiesApart(line, field))
            )
            || (
                cornered
                && Sequence.IsMonotone(Row(line))
                && Sequence.IsMonotone([
                    .. body.Lines.Where(other => other > line).Select(other => body.Cells(other)[0]),
                ])
                && (Sequence.IsEven(Row(line)) || fields.Length > 2 || Body.IsText(body.Cells(line)[0]))
            );
    }

    /// <summary>Whether a number is much farther from all below it than they are from each other.</summary>
    private bool LiesApart(int line, int field)
    {
        double[] below =
        [
            .. body.Lines.Where(other => other > line).Select(other => body.Cells(other)[field]).Where(double.IsFinite),
        ];
        double number = body.Cells(line)[field];
        return below.Length > 0
            && Math.Max(number - below.Max(), below.Min() - number) > Sequence.Apart * (below.Max() - below.Min())
            && below.Max() > below.Min();
    }

    private bool HasNumbersForNames()
    {
        if (options.Header is { } given)
        {
            bool named = body.Lines[0] > 0 && Align(body.Lines[0] - 1) is not null && HasContent(body.Lines[0] - 1);
            return given && !named && body.Lines.Count == 1
                ? throw new InvalidDataException("it holds a header and no values")
                : given && !named;
        }

        if (body.Lines.Count == 1)
        {
            return false;
        }

        int line = body.Lines[0];
        var (first, second) = (sheet.Fields(line).Take(Width).ToList(), body.Cells(body.Lines[1]));
        if (IsAxis(line) || (first is ["", _, ..] && IsIndex(first.Skip(1)) && sheet.Fields(body.Lines[1])[0] != ""))
        {
            return true;
        }

        if (IsIndex(first) && Width > 2 && !second.Any(double.IsNaN) && !Sequence.IsEven(second))
        {
            throw sheet.Fault(
                line,
                "the numbers may be values or the names of the columns; "
                    + $"give {options.Terms.Header(true)} or {options.Terms.Header(false)}"
            );
        }

        IsInDoubt = IsIndex(first) && Width <= 2 && body.Lines.Any(row => body.Cells(row)[Width - 1] % 1 is > 0 or < 0);
        return false;
    }
}
