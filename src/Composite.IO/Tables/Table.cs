using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using Composite.IO.Tables;

namespace Composite.IO;

/// <summary>
/// The columns of a text file or a workbook. It is immutable, and remembers all that stood around its cells, so that
/// writing it changes only the columns that were replaced or added.
/// </summary>
/// <remarks>A column is named as in the header, or by its number from 1.</remarks>
public sealed partial class Table
{
    private readonly Body body;
    private readonly Heading heading;

    /// <summary>The line of each row.</summary>
    private readonly List<int> lines;

    internal Table(Sheet sheet, ReadOptions options)
    {
        (Sheet, Options) = (sheet, options);
        Choice = new(options.X, options.Y, options.Errors);
        body = new(sheet, options.Terms);
        heading = new(sheet, body, options);
        lines = WithEmptyRows();
        Limits.CheckMemory((long)lines.Count * heading.Width * sizeof(double) * 2);
        HashSet<int> numeric = [.. body.Numeric];
        Columns = [.. Enumerable.Range(0, heading.Width).Select(field => Gather(field, numeric.Contains(field)))];
    }

    /// <summary>The number of rows of values.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Rows => lines.Count;

    /// <summary>The name of each column. One that has none goes by its number.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Names => [.. Columns.Select(column => column.Title)];

    /// <summary>Doubts about the file, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings => [.. Sheet.Warnings];

    internal Sheet Sheet { get; }

    internal ReadOptions Options { get; }

    internal ImmutableArray<Column> Columns { get; private set; }

    /// <summary>The roles that the caller gave.</summary>
    internal RoleChoice Choice { get; private set; }

    internal bool HasHeader => heading.Names is not null;

    internal bool HasDoubtfulFirstRow => heading.IsInDoubt;

    /// <summary>
    /// Whether delimiters mark out empty fields after the last column, or an empty row after the last.
    /// </summary>
    internal bool HasEmptyMargin =>
        !HasHeader
        && (
            body.Cells(lines[0]).Length > heading.Width
            || Sheet.Fields(lines[0]) is ["", ..] && Text(Columns[0]).All(text => text == "")
            || (
                lines[^1] + 1 < Sheet.Lines
                && Sheet.Fields(lines[^1] + 1) is ["", "", ..]
                && body.Cells(lines[^1] + 1) is []
            )
        );

    /// <summary>The first empty row between values, if its meaning matters and was not given.</summary>
    internal int? DoubtfulGap { get; private set; }

    /// <summary>Reads the first sheet of a .xlsx workbook that has numbers, or text under any extension.</summary>
    /// <exception cref="GridFileException">The file is missing, damaged, ambiguous or past a limit.</exception>
    public static Table Read(string path, ReadOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return GridFileException.Guard("read", path, () =>
        {
            using var stream = Format.Open(path, out var format);
            var tables = format as TableFormat ?? throw new InvalidDataException($"it is {format.Name}, and no table");
            string? idle = options?.CheckSuits(format, path);
            var table = tables.ReadTable(stream, options ?? new());
            table.Sheet.Warnings.AddRange(idle is null ? [] : [idle]);
            return table;
        });
    }

    /// <summary>A new table of numbers.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="columns">The numbers of each column, all of one length. NaN marks a missing one.</param>
    public static Table Of(IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> columns)
    {
        ArgumentNullException.ThrowIfNull(names);
        ArgumentNullException.ThrowIfNull(columns);
        if (names.Count == 0 || names.Count != columns.Count || columns[0].Count == 0)
        {
            throw new ArgumentException("columns must be one for each name, and not empty.", nameof(columns));
        }

        string[] zeros = ["0"];
        var table = new Table(
            new CellSheet([
                ["name"],
                .. Enumerable.Repeat(zeros, columns[0].Count),
            ]),
            new()
        );
        table.Columns = [.. names.Select((name, field) => table.Make(field, name, columns[field]))];
        return table;
    }

    /// <summary>The place of a column in <see cref="Names"/>, from 0. Case and a unit may be left out.</summary>
    /// <exception cref="ArgumentException">There is no such column, or there are several.</exception>
    public int IndexOf(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        column = column.Trim();
        Func<Column, bool>[] matches =
        [
            other => other.Title == column,
            other => int.TryParse(column, CultureInfo.InvariantCulture, out int number) && number == other.Field + 1,
            other => other.Name.Equals(column, StringComparison.OrdinalIgnoreCase),
            other => other.Name.Split('(', '[', '/')[0].Trim().Equals(column, StringComparison.OrdinalIgnoreCase),
        ];
        var found = matches.Select(match => Columns.Where(match).ToList()).FirstOrDefault(some => some.Count > 0);
        return found is [var one]
            ? one.Field
            : throw new ArgumentException(
                found is null
                    ? $"There is no column {Cell.Show(column)}. The table has {List(Columns)}."
                    : $"Several columns are named {Cell.Show(column)}; give the number of one, from 1."
            );
    }

    /// <summary>Whether a column holds numbers.</summary>
    public bool IsNumeric(string column) => Columns[IndexOf(column)].Numbers is not null;

    /// <summary>A copy of a column's numbers, with NaN where one is missing. Dates are seconds since 1970.</summary>
    /// <exception cref="ArgumentException">There is no such column, or it holds other text.</exception>
    public double[] Numbers(string column) =>
        Columns[IndexOf(column)] is var found && found.Numbers is { } numbers
            ? [.. numbers]
            : Times.Of(Text(found))
                ?? throw new ArgumentException(
                    $"The column {Cell.Show(found.Title)} holds text, not numbers or dates."
                );

    /// <summary>The cells of a column as text, trimmed and without quotes.</summary>
    public string[] Text(string column) => Text(Columns[IndexOf(column)]);

    /// <summary>The same table with other numbers in a column.</summary>
    public Table WithNumbers(string column, IReadOnlyList<double> numbers) =>
        With([(Columns[IndexOf(column)], numbers)]);

    /// <summary>
    /// The same table with one more column, after the last. Without a header, the name is not written.
    /// </summary>
    public Table Append(string name, IReadOnlyList<double> numbers)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        var copy = (Table)MemberwiseClone();
        copy.Columns = Columns.Add(Make(Columns.Length, name, numbers));
        return copy;
    }

    /// <summary>The numbers of rows and columns, and the names.</summary>
    public override string ToString() => $"Table of {Rows} rows: {List(Columns)}";

    /// <summary>Titles for a message: all, or the first few and the last.</summary>
    internal static string List(IEnumerable<Column> columns)
    {
        const int MostShown = 12;
        string[] titles = [.. columns.Select(c => c.Name == "" ? $"column {c.Title}" : Cell.Show(c.Name)[1..^1])];
        return string.Join(", ", titles.Length > MostShown ? [.. titles[..3], "…", titles[^1]] : titles);
    }

    /// <summary>A name, with a number after it if a column has it already.</summary>
    internal string FreeName(string name)
    {
        string free = name;
        for (int number = 2; Names.Contains(free); number++)
        {
            free = $"{name}_{number}";
        }

        return free;
    }

    internal string[] Text(Column column) =>
        column.IsChanged
            ? Array.ConvertAll(column.Numbers!, number => Cell.Write(number))
            : [.. lines.Select(line => Sheet.Fields(line).ElementAtOrDefault(column.Field) ?? "")];

    internal Table With(IEnumerable<(Column Column, IReadOnlyList<double> Numbers)> replacements)
    {
        var columns = Columns.ToBuilder();
        foreach (var (column, numbers) in replacements)
        {
            columns[column.Field] = Make(column.Field, column.Name, numbers);
        }

        var copy = (Table)MemberwiseClone();
        copy.Columns = columns.ToImmutable();
        return copy;
    }

    private Column Make(int field, string name, IReadOnlyList<double> numbers)
    {
        ArgumentNullException.ThrowIfNull(numbers);
        return numbers.Count == Rows
            ? new(field, name, [.. numbers]) { IsChanged = true }
            : throw new ArgumentException(
                $"numbers must be {Rows} long, one per row, but is {numbers.Count} long.",
                nameof(numbers)
            );
    }

    /// <summary>
    /// A column with nothing in it holds missing numbers if it has a name, or stands between numbers.
    /// </summary>
    private Column Gather(int field, bool numeric)
    {
        string name = heading.Names?.ElementAtOrDefault(field) ?? "";
        double[] cells =
        [
            .. lines.Select(line => field < body.Cells(line).Length ? body.Cells(line)[field] : double.NaN),
        ];
        var column = new Column(field, name, null);
        numeric |=
            !cells.Any(Body.IsText)
            && (field > body.Numeric[0] && field < body.Numeric[^1] || Text(column).Any(text => text != ""));
        return numeric ? column with { Numbers = cells } : column;
    }

    /// <summary>Between the rows of several columns a blank line means nothing, but a line of delimiters may.</summary>
    private List<int> WithEmptyRows()
    {
        bool IsEmpty(int line) =>
            body.Cells(line).Length == 0
            && !Sheet.IsComment(line)
            && (heading.Width == 1 || Sheet.Fields(line).Count > 1);
        var rows = body.Lines;
        List<int> empty = [.. Enumerable.Range(rows[0], rows[^1] - rows[0]).Where(IsEmpty)];
        bool doubleSpaced = rows.Count > 2 && rows.Zip(rows.Skip(1), (from, to) => to - from).Distinct().Count() == 1;
        DoubtfulGap = Options.EmptyRows is null && empty.Count > 0 && !doubleSpaced ? empty[0] : null;
        return Options.EmptyRows == EmptyRows.Missing ? [.. rows.Concat(empty).Order()] : rows;
    }
}
