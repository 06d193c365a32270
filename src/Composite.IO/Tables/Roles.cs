namespace Composite.IO.Tables;

/// <summary>
/// The columns that a caller named as coordinates, values and errors. Null leaves a role to be found.
/// </summary>
internal sealed record RoleChoice(IReadOnlyList<string>? X, IReadOnlyList<string>? Y, IReadOnlyList<string>? Errors);

/// <summary>What each column of a table is for. Only the values are ever rewritten.</summary>
internal sealed partial class Roles
{
    public const int MostCoordinates = 3;

    /// <summary>Fewer rows than this show too little of their order to tell what they are.</summary>
    public const int FewRows = 16;

    private readonly Table table;

    public Roles(Table table)
    {
        this.table = table;
        var (x, y, errors) = (Pick(table.Choice.X), Pick(table.Choice.Y), Pick(table.Choice.Errors));
        List<Column> given = [.. x ?? [], .. y ?? [], .. errors ?? []];
        CheckGiven(given, [.. y ?? [], .. errors ?? []]);
        var free = table.Columns.Except(given).ToList();
        var frame = FindFrame(free);
        free.RemoveAll(column => column == frame);
        var numeric = free.FindAll(column => column.Numbers is not null);
        var kind = table.Options.Table ?? (table.Options.Bins is null ? null : TableKind.Points);
        if (kind == TableKind.Matrix)
        {
            (Values, IsMatrix) = (y ?? [.. numeric], true);
            Errors = errors is null ? new Column?[Values.Length] : throw Conflict(table.Options.Terms.Errors);
            Coordinates = x is null && Values.Length > 0 ? [] : throw Conflict(table.Options.Terms.X);
            return;
        }

        bool listed = kind == TableKind.Points && x is null && ListsPoints(numeric.Count + (y is null ? 0 : 1));
        var named = errors is null && !listed ? numeric.Skip(y is null ? 1 : 0).Where(IsError).ToList() : [];
        free.RemoveAll(named.Contains);
        Coordinates =
            x is not null ? Spell(x)
            : listed ? [.. numeric.SkipLast(y is null ? 1 : 0).Select(column => new Axis([column], column.Numbers!))]
            : HasNumbersForNames(numeric) && frame is not null ? []
            : new CoordinateSearch(table, free, needsValue: y is null).Find();
        var rest = free.Except(Coordinates.SelectMany(axis => axis.Columns)).Where(c => c.Numbers is not null).ToList();
        IsMatrix = y is null && x is null && errors is null && named.Count == 0 && IsOneMatrix(rest);
        if (
            y is null
            && errors is null
            && rest is [var value, { Name: "" or "e" or "E" or ['d', _] } third]
            && MeasuresNoise(third, value)
        )
        {
            (rest, named, IsMatrix) = ([value], [third], false);
        }

        Values = y ?? [.. IsMatrix ? rest : WithoutLabels(WithoutFurtherX(rest))];
        if (
            Values.Length == 0
            || (y is null && Coordinates.Length == 0 && Values is [var only] && IsLoneCoordinate(only))
        )
        {
            string? text = table
                .Text(table.Columns[^1])
                .FirstOrDefault(cell => Cell.IsLikeNumber(cell) && !Cell.IsValue(cell));
            throw new InvalidDataException(
                "no column of numbers is left to hold the values"
                    + (
                        text is null
                            ? $"; name one with {table.Options.Terms.Y}"
                            : $", since {Cell.Show(text)} is not a number"
                    )
            );
        }

        Errors = errors is null ? [.. Values.Select(column => ErrorOf(column, named))] : Spread(errors);
        if (Coordinates.Length == 0 && !IsMatrix)
        {
            var counter = frame ?? rest.Except(Values).FirstOrDefault(column => Sequence.IsMonotone(column.Numbers!));
            IsCounted = counter is not null && Sequence.IsMonotone(counter.Numbers!);
            Coordinates = IsCounted ? [new([counter!], counter!.Numbers!)] : [];
            if (y is null && !(IsCounted && !Sequence.IsEven(counter!.Numbers!) && Values.Length == 1))
            {
                CheckOrder();
            }
        }

        Group = Coordinates is [var along] && !IsMatrix ? FindGroup(along) : null;
    }

    /// <summary>None if the rows follow each other evenly.</summary>
    public Axis[] Coordinates { get; }

    public Column[] Values { get; }

    /// <summary>For each column of values, the column of its standard deviations, or null.</summary>
    public Column?[] Errors { get; }

    /// <summary>The column whose labels divide the rows into separate curves.</summary>
    public Column? Group { get; }

    /// <summary>Whether the values are the columns of one image.</summary>
    public bool IsMatrix { get; }

    /// <summary>Whether the only coordinate is the name or the number of the row.</summary>
    public bool IsCounted { get; }

    /// <summary>Whether columns lack names of their own: they have none, numbers, or names such as V1, V2.</summary>
    public static bool AreAnonymous(IReadOnlyList<Column> columns) =>
        columns.All(column => Cell.IsValue(column.Name)) || ColumnName.AreNumbered([.. columns.Select(c => c.Name)]);

    public ColumnRole Of(Column column) =>
        Values.Contains(column) ? ColumnRole.Value
        : Errors.Contains(column) ? ColumnRole.Error
        : Coordinates.Any(axis => axis.Columns.Contains(column)) ? ColumnRole.Coordinate
        : ColumnRole.Other;

    /// <summary>Each role with its columns.</summary>
    public override string ToString()
    {
        var kept = table.Columns.Except([.. Values, .. Errors, Group, .. Coordinates.SelectMany(axis => axis.Columns)]);
        (string Role, IEnumerable<Column?> Columns)[] roles =
        [
            ("x", Coordinates.SelectMany(axis => axis.Columns)),
            (IsMatrix && Values.Length > 1 ? "matrix" : "values", Values),
            ("errors", Errors.Distinct()),
            ("a curve for each", [Group]),
            ("kept", kept.Where(column => column!.Name != "" || table.Text(column).Any(text => text != ""))),
        ];
        return string.Join(
            "; ",
            roles
                .Where(role => role.Columns.OfType<Column>().Any())
                .Select(role => $"{role.Role}: {Table.List(role.Columns.OfType<Column>())}")
        );
    }

    private static bool HasNumbersForNames(List<Column> columns) =>
        columns.Count > 1 && columns.TrueForAll(column => column.Name != "" && Cell.IsValue(column.Name));

    private Column[]? Pick(IReadOnlyList<string>? names) =>
        names is null or [] ? null : [.. names.Select(name => table.Columns[table.IndexOf(name)])];

    private static void CheckGiven(List<Column> given, List<Column> numeric)
    {
        if (given.CountBy(column => column).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new ArgumentException($"The column {Cell.Show(twice.Title)} is named twice, but can have one role.");
        }

        if (numeric.Find(column => column.Numbers is null) is { } text)
        {
            throw new ArgumentException($"The column {Cell.Show(text.Title)} holds text, so no values or errors.");
        }
    }

    private ArgumentException Conflict(string setting) =>
        new($"{table.Options.Terms.Matrix} takes the columns of numbers for one image, so leave out {setting}.");

    /// <summary>
    /// A first column of numbers that names the rows: pandas' index, R's row names, or a matrix's axis.
    /// </summary>
    private Column? FindFrame(List<Column> free)
    {
        var others = table.Columns.Skip(1).Where(column => column.Numbers is not null).ToList();
        return
            free is [{ Field: 0, Numbers: not null } first, ..]
            && others.Count > 0
            && (first.Name == "" ? others[0].Name != "" : !Cell.IsValue(first.Name) && HasNumbersForNames(others))
            ? first
            : null;
    }

    private bool ListsPoints(int columns) =>
        columns is > 1 and <= MostCoordinates + 1
        || (
            table.Options.Table is null
                ? false
                : throw new InvalidDataException(
                    $"it has {columns} columns, but points have 1 to {MostCoordinates} coordinates and a value; "
                        + $"name them with {table.Options.Terms.X} and {table.Options.Terms.Y}"
                )
        );

    /// <summary>The axes that the caller's columns give. A date and a time of day give one.</summary>
    private Axis[] Spell(Column[] columns)
    {
        var time = Axis.FindTime(table, columns);
        Axis[] axes =
        [
            .. columns
                .Select(column =>
                    time?.Columns.Contains(column) == true ? time
                    : column.Numbers is not null ? Axis.Of(column)
                    : throw new ArgumentException($"The column {Cell.Show(column.Title)} holds no numbers or dates.")
                )
                .Distinct(),
        ];
        return axes.Length <= MostCoordinates
            ? axes
            : throw new ArgumentException($"{table.Options.Terms.X} takes at most {MostCoordinates} coordinates.");
    }

    /// <summary>Where x repeats, a column of labels under each of which it does not.</summary>
    private Column? FindGroup(Axis x) =>
        x.Distinct * 4 > table.Rows * 3
            ? null
            : table.Columns.FirstOrDefault(column =>
                Of(column) == ColumnRole.Other
                && table.Text(column) is var labels
                && labels.Distinct().Count() * Sequence.LeastOrdered <= table.Rows
                && labels.Zip(x.Places).Distinct().Count() * 4 > table.Rows * 3
            );
}
