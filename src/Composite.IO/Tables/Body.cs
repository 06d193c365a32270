using System.Text.RegularExpressions;
using Composite.Core;

namespace Composite.IO.Tables;

/// <summary>
/// Finds a sheet's rows of values: the longest run of lines that have their numbers in the same fields.
/// </summary>
internal sealed partial class Body
{
    /// <summary>So many rows outside the body are another table, and no chance likeness.</summary>
    private const int LeastOtherRows = 4;

    /// <summary>The bits of the NaN that stands for a field of text.</summary>
    private const long TextBits = 0x7FF8_0000_0000_0001;

    private readonly Sheet sheet;
    private readonly Terms terms;

    /// <summary>The fields of each line. Lines without content have none.</summary>
    private readonly double[][] cells;

    private readonly int[] numeric;

    /// <summary>The number of fields that most rows have.</summary>
    private readonly int usualFields;

    /// <summary>The first field that the rows fill, and whether it holds a label.</summary>
    private readonly (int Field, bool IsLabel) lead;

    public Body(Sheet sheet, Terms terms)
    {
        (this.sheet, this.terms) = (sheet, terms);
        cells = Parse(sheet);

        if (!cells.Any(row => row.Any(IsNumber)))
        {
            (Lines, numeric) = FindAllMissing();
            return;
        }

        // Settings such as "Points 200" may outnumber the rows, so a line counts by the square of its numbers.
        var numbered = cells.Where(row => row.Any(IsNumber));
        double[] seed = numbered
            .GroupBy(row => row.Aggregate(0, (pattern, cell) => (pattern * 31) + (IsNumber(cell) ? 1 : 2)))
            .Reverse()
            .MaxBy(alike => alike.Count() * Math.Pow(alike.First().Count(IsNumber), alike.Count() > 1 ? 2 : 0))!
            .First();
        int first = sheet.Fields(Array.IndexOf(cells, seed)).ToList().FindIndex(field => field != "");
        lead = (first, IsText(seed[first]));
        double[][] rows =
        [
            .. numbered.Where(row => !row.Zip(seed).Any(two => IsText(two.First) && IsNumber(two.Second))),
        ];
        usualFields = rows.CountBy(row => row.Length).MaxBy(count => (long)count.Value * count.Key).Key;
        rows = Array.FindAll(rows, row => row.Length >= usualFields);
        numeric =
        [
            .. Enumerable
                .Range(0, usualFields)
                .Where(field =>
                    rows.Sum(row =>
                        IsNumber(row[field]) ? 1
                        : IsText(row[field]) ? -1
                        : 0
                    ) > 0
                ),
        ];
        Lines = numeric.Length > 0 ? FindRun() : throw NoNumbers();
    }

    /// <summary>The line of each row.</summary>
    public List<int> Lines { get; }

    /// <summary>The fields that hold numbers, rising.</summary>
    public IReadOnlyList<int> Numeric => numeric;

    public static bool IsText(double cell) => BitConverter.DoubleToInt64Bits(cell) == TextBits;

    /// <summary>The fields of a line: numbers, or NaN where there is none.</summary>
    public double[] Cells(int line) => cells[line];

    private static bool IsNumber(double cell) => !double.IsNaN(cell);

    private static double[][] Parse(Sheet sheet)
    {
        double[][] cells = new double[sheet.Lines][];
        long count = 0;
        for (int line = 0; line < cells.Length; line++)
        {
            var fields = sheet.Fields(line);
            if ((count += fields.Count) > Grid.MaxCells)
            {
                throw sheet.Fault(line, $"the table passes the limit of {Grid.MaxCells} cells");
            }

            // A lone "" is how a missing value is written in one column.
            cells[line] =
                fields.Count > 1 && fields.All(field => field == "")
                    ? []
                    :
                    [
                        .. fields.Select(f =>
                            Cell.Parse(f, sheet.DecimalMark) ?? BitConverter.Int64BitsToDouble(TextBits)
                        ),
                    ];
        }

        return cells;
    }

    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|st?d(ev)?|count):?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Summary();

    private bool Fits(int line) =>
        cells[line] is var row
        && row.Length > numeric[^1]
        && !numeric.Any(field => IsText(row[field]))
        && !IsNumber(row.Skip(usualFields).FirstOrDefault(cell => IsText(cell) || IsNumber(cell), double.NaN))
        && !SumsUp(line);

    private bool SumsUp(int line) =>
        IsText(cells[line].ElementAtOrDefault(lead.Field)) && Summary().IsMatch(Lead(line));

    private string Lead(int line) => sheet.Fields(line).ElementAtOrDefault(lead.Field) ?? "";

    private List<int> FindRun()
    {
        List<int> content = [.. Enumerable.Range(0, cells.Length).Where(line => cells[line].Length > 0)];
        List<List<int>> runs =
        [
            [],
        ];
        foreach (int line in content)
        {
            if (Fits(line))
            {
                runs[^1].Add(line);
            }
            else if (runs[^1].Count > 0)
            {
                runs.Add([]);
            }
        }

        int Filled(List<int> run) => run.Count(line => cells[line].Any(IsNumber));
        var body = Enumerable.Reverse(runs).MaxBy(Filled)!;
        if (Filled(body) == 0)
        {
            throw Misfit(content.First(line => cells[line].Any(IsNumber)));
        }

        // A line that breaks the rows off must not turn the rest into a title or a footer.
        int before = content.IndexOf(body[0]) - 1,
            after = content.IndexOf(body[^1]) + 1;
        if (after < content.Count && IsDamaged(content[after], body, content.ElementAtOrDefault(after + 1)))
        {
            throw Misfit(content[after]);
        }

        if (before > 0 && content[before - 1] is var earlier && Fits(earlier) && cells[earlier].Any(IsNumber))
        {
            if (IsDamaged(content[before], body, earlier))
            {
                throw Misfit(content[before]);
            }
        }

        foreach (var other in runs.Where(run => run != body && Filled(run) >= LeastOtherRows))
        {
            if (other[0] > body[0] || !lead.IsLabel || IsDated(other[0]))
            {
                throw sheet.Fault(
                    Math.Max(other[0], body[0]),
                    "a second table starts after lines of text; give each table a file, or put # before those lines"
                );
            }
        }

        return Trim(body);
    }

    private bool IsDated(int line) => lead.IsLabel && sheet.Fields(line).Take(numeric[0]).Any(Times.IsTime);

    /// <summary>Whether a line next to the body is a row with a fault, given the line on its far side.</summary>
    private bool IsDamaged(int line, List<int> body, int beyond)
    {
        var fields = sheet.Fields(line);
        bool between = Math.Abs(beyond - line) == 1 && Fits(beyond) && cells[beyond].Any(IsNumber);
        bool adjoins = line == body[^1] + 1 || line == body[0] - 1;
        return !lead.IsLabel ? between || (adjoins && Cell.IsLikeNumber(Lead(line)) && !Times.IsTime(Lead(line)))
            : IsDated(body[body.Count / 2]) ? IsDated(line) && (adjoins || between) || (between && IsDated(beyond))
            : SumsUp(line) ? between
            : line > body[0] ? adjoins && (between || fields.Count >= usualFields && fields.Any(Cell.IsLikeNumber))
            : between && numeric.Any(field => field < fields.Count && Cell.IsLikeNumber(fields[field]));
    }

    /// <summary>Under a column of labels, a padded title or a setting has the form of a row.</summary>
    private List<int> Trim(List<int> run)
    {
        bool dated = IsDated(run[run.Count / 2]);
        bool IsRow(int line) => dated ? IsDated(line) : !lead.IsLabel || cells[line].Any(IsNumber);
        bool IsOpening(int line) => IsRow(line) || Cell.IsLikeNumber(Lead(line));
        int first = run.FindIndex(IsOpening),
            last = run.FindLastIndex(line => IsRow(line) || (!dated && line > 0 && cells[line - 1].Length > 0));
        return run[first..(last + 1)];
    }

    /// <summary>A grid whose cells are all missing is written as NaN throughout, and is a table still.</summary>
    private (List<int>, int[]) FindAllMissing()
    {
        List<int> lines =
        [
            .. Enumerable
                .Range(0, cells.Length)
                .Where(line => sheet.Fields(line) is [_, ..] row && row.All(text => text == "NaN")),
        ];
        return lines.Count > 0 && lines.TrueForAll(line => cells[line].Length == cells[lines[0]].Length)
            ? (lines, [.. Enumerable.Range(0, cells[lines[0]].Length)])
            : throw NoNumbers();
    }

    private InvalidDataException NoNumbers()
    {
        for (int line = 0; line < cells.Length; line++)
        {
            if (sheet.Fields(line).LastOrDefault(field => Cell.IsLikeNumber(field) && !Cell.IsValue(field)) is { } text)
            {
                return sheet.Fault(line, $"{Cell.Show(text)} is not a number");
            }
        }

        return new("it holds no numbers");
    }

    private InvalidDataException Misfit(int line)
    {
        var fields = sheet.Fields(line);
        string? text = numeric
            .Where(field => field < fields.Count && IsText(cells[line][field]))
            .Select(field => fields[field])
            .FirstOrDefault();
        return sheet.Fault(
            line,
            SumsUp(line) ? $"the row {Cell.Show(Lead(line))} sums up others; move it below them, or remove it"
                : text is null
                    ? $"{Cell.Show(sheet.Text(line))} has {fields.Count} fields, but other rows have {usualFields}"
                : sheet is TextSheet && Cell.IsValue(text)
                    ? $"{Cell.Show(text)} is not a number with the decimal mark '{sheet.DecimalMark}'; "
                        + $"mend it, or give {terms.DecimalMark(sheet.DecimalMark == '.' ? ',' : '.')}"
                : $"{Cell.Show(text)} is not a number"
        );
    }
}
