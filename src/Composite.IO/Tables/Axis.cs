namespace Composite.IO.Tables;

/// <summary>One coordinate of the rows, and the columns that spell it, such as a date and a time of day.</summary>
/// <param name="Columns">Where it comes from.</param>
/// <param name="Places">The coordinate of each row, or NaN.</param>
/// <param name="IsTime">Whether the columns hold dates or times, and the places are seconds.</param>
internal sealed record Axis(Column[] Columns, double[] Places, bool IsTime = false)
{
    /// <summary>Stands in where a table gives months and days alone.</summary>
    private const double CommonYear = 2001,
        LeapYear = 2000;

    public string Name => Columns[0].Name;

    /// <summary>The number of different places.</summary>
    public int Distinct { get; } = Places.Where(double.IsFinite).Distinct().Count();

    /// <summary>Whether hardly any row is at the place of the one before it.</summary>
    public bool Advances => Sequence.Steps(Places).Count(step => step == 0) * 4 < Places.Length;

    public static Axis Of(Column column) =>
        (
            column.Name == ""
            || ColumnName.IsTime(column.Name)
            || column.Name.StartsWith("yyyy", StringComparison.OrdinalIgnoreCase)
        )
        && Times.OfDigits(column.Numbers!) is { } times
        && (column.Name.Contains("dat", StringComparison.OrdinalIgnoreCase) || IsMoreRegular(times, column.Numbers!))
            ? new([column], times, IsTime: true)
            : new([column], column.Numbers!);

    /// <summary>The time that some columns give: a date, a time of day, both, or a year, a month and so on.</summary>
    public static Axis? FindTime(Table table, IReadOnlyList<Column> columns)
    {
        List<(Column Column, double[] Times, bool IsClock)> found = [];
        foreach (var column in columns.Where(column => column.Numbers is null))
        {
            string[] text = table.Text(column);
            if (Times.Of(text) is { } times)
            {
                found.Add((column, times, text.Any(Times.IsClock)));
            }
        }

        found.AddRange(
            columns
                .Where(column => column.Numbers is not null && column.Name != "")
                .Select(Of)
                .Where(axis => axis.IsTime)
                .Select(axis => (axis.Columns[0], axis.Places, false))
        );
        var (date, clock) = (found.Find(time => !time.IsClock), found.Find(time => time.IsClock));
        Column?[] parts = new Column?[6];
        foreach (var column in columns.Where(c => c.Numbers is not null && ColumnName.CalendarPart(c.Name) >= 0))
        {
            parts[ColumnName.CalendarPart(column.Name)] = column;
        }

        double[] Compose(int first, double year) =>
            [
                .. Enumerable
                    .Range(0, table.Rows)
                    .Select(row =>
                        Times.OfParts([
                            .. parts.Select(
                                (part, at) =>
                                    (at < first ? null : part)?.Numbers![row]
                                    ?? (
                                        at == 0 ? year
                                        : at < 3 ? 1
                                        : 0
                                    )
                            ),
                        ])
                    ),
            ];

        Axis? day = date.Column is null ? null : new([date.Column], date.Times, IsTime: true);
        if (day is null && parts.Count(part => part is not null) > 1)
        {
            bool leaps = parts is [_, { } month, { } days, ..] && month.Numbers!.Zip(days.Numbers!).Contains((2, 29));
            day = new([.. parts.OfType<Column>()], Compose(0, leaps ? LeapYear : CommonYear), IsTime: true);
            day = day.Distinct > 0 ? day : null;
        }
        else if (day is { Advances: false } && parts[3] is not null)
        {
            day = day.Plus(parts[3..].OfType<Column>(), Compose(3, DateTime.UnixEpoch.Year));
        }

        return clock.Column is null ? day
            : day is null ? new([clock.Column], Times.Unwrap(clock.Times), IsTime: true)
            : day.Places.All(time => !(time % Times.Day is > 0 or < 0)) ? day.Plus([clock.Column], clock.Times)
            : day;
    }

    private static bool IsMoreRegular(double[] times, double[] numbers) =>
        Sequence.Irregularity(times, Times.MonthTolerance) < Sequence.Irregularity(numbers, Times.MonthTolerance);

    private Axis Plus(IEnumerable<Column> columns, double[] seconds) =>
        new([.. Columns, .. columns], [.. Places.Zip(seconds, (day, within) => day + within)], IsTime: true);
}
