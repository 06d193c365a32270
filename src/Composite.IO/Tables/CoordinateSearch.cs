namespace Composite.IO.Tables;

/// <summary>Finds the columns that say where each row was measured, by their names and by their order.</summary>
internal sealed class CoordinateSearch
{
    private readonly Table table;
    private readonly Axis? time;

    /// <summary>The columns of numbers that have no other role, in their order.</summary>
    private readonly List<Axis> free;

    /// <summary>How many of them may be coordinates, so that a value is left.</summary>
    private readonly int spare;

    /// <param name="table">The table.</param>
    /// <param name="columns">Its columns that have no role yet.</param>
    /// <param name="needsValue">Whether one of them must be left to hold the values.</param>
    public CoordinateSearch(Table table, List<Column> columns, bool needsValue)
    {
        this.table = table;
        time = Axis.FindTime(table, columns);
        var numeric = columns.FindAll(column => column.Numbers is not null && time?.Columns.Contains(column) != true);
        if (numeric.Count == 0 && needsValue)
        {
            (time, numeric) = (null, columns.FindAll(column => column.Numbers is not null));
        }

        // The columns of a wide matrix are many, and only its first few could be coordinates.
        free =
        [
            .. numeric.Where((c, at) => at <= Roles.MostCoordinates || ColumnName.IsCoordinate(c.Name)).Select(Axis.Of),
        ];
        int labels = numeric.Count(column => ColumnName.IsLabel(column.Name));
        spare = numeric.Count - (needsValue ? 1 : 0) - (labels < numeric.Count - 1 ? labels : 0);
        IsAnonymous = Roles.AreAnonymous(numeric);
        IsWide = numeric.Count > Roles.MostCoordinates + 1;
    }

    private bool IsAnonymous { get; }

    private bool IsWide { get; }

    public Axis[] Find()
    {
        List<Axis> measured = [.. free.Where(axis => table.Options.WantsOneGrid || !ColumnName.IsLabel(axis.Name))];

        // In x, y, z with nothing else, the last of the three is the value.
        List<Axis> named = IsAnonymous ? [] : measured.FindAll(axis => ColumnName.IsCoordinate(axis.Name));
        while (named.Count > spare)
        {
            named.Remove(
                named.FindLast(axis => axis.Name is ['z' or 'Z', ..])
                    ?? named.FindLast(axis => axis.Name is ['y' or 'Y'] or ['y' or 'Y', ' ' or '_' or '(', ..])
                    ?? named[^1]
            );
        }

        Axis[] dated = time is { Distinct: > 1 } ? [time] : [];
        return FindLattice([.. named], whole: true)
            ?? FindLattice([.. dated, .. named])
            ?? FindLattice([.. dated, .. measured.Take(spare)])
            ?? FindTimeline(dated, named)
            ?? FindScatter(named)
            ?? (FindCurve(measured, named) is { } x ? [x] : []);
    }

    /// <summary>Whether the rows fill most of a lattice, each node once, as measured values hardly would.</summary>
    private Axis[]? FindLattice(Axis[] axes, bool whole = false)
    {
        for (
            int rank = whole ? Math.Max(2, axes.Length) : 2;
            rank <= Math.Min(axes.Length, Roles.MostCoordinates);
            rank++
        )
        {
            Axis[] first = axes[..rank];
            double nodes = first.Aggregate(1.0, (count, axis) => count * axis.Distinct);
            (double, double, double) Node(int row) =>
                (first[0].Places[row], first[1].Places[row], first[^1].Places[row]);
            if (
                table.Rows > (IsWide && IsAnonymous ? Sequence.LeastOrdered : 3)
                && nodes < 2.0 * table.Rows
                && first.Count(axis => axis.Distinct > 1) > 1
                && Enumerable.Range(0, table.Rows).DistinctBy(Node).Count() == table.Rows
            )
            {
                return first;
            }
        }

        return null;
    }

    /// <summary>Where time passes from row to row, all else is measured along it, even x, y and z.</summary>
    private static Axis[]? FindTimeline(Axis[] dated, List<Axis> named)
    {
        var times = dated.Concat(named.Where(axis => ColumnName.IsTime(axis.Name)));
        var passing = times.FirstOrDefault(axis => axis.Advances && Sequence.IsSwept(axis.Places));
        return passing is not null ? [passing]
            : dated.Length > 0 && !named.Exists(axis => ColumnName.Space(axis.Name) is not null || IsScanned(axis))
                ? dated
            : null;
    }

    private static bool IsScanned(Axis axis) => axis.Advances && Sequence.IsSwept(axis.Places);

    /// <summary>Points that were sorted by x are scattered still, unless the other coordinates follow x.</summary>
    private Axis[]? FindScatter(List<Axis> named)
    {
        bool spatial = named.Count(axis => ColumnName.Space(axis.Name) is not null) > 1;
        bool leading = named.SequenceEqual(free.Take(named.Count));
        if (named.Count < 2 || !(spatial || (leading && !IsScanned(named[0]))))
        {
            return null;
        }

        named =
            leading && named.Count <= Roles.MostCoordinates
                ? named
                : named.FindAll(axis =>
                    ColumnName.Space(axis.Name) is not null
                    || axis.Name.StartsWith("depth", StringComparison.OrdinalIgnoreCase)
                );
        bool path =
            named.Count > 1
            && table.Rows >= Sequence.LeastOrdered
            && Sequence.IsMonotone(named[0].Places)
            && (Sequence.IsEven(named[0].Places) || named.Skip(1).All(axis => Sequence.HasOrder(axis.Places)));
        return path || named.Count is < 2 or > Roles.MostCoordinates ? null : [.. named];
    }

    private Axis? FindCurve(List<Axis> measured, List<Axis> named)
    {
        if (spare < 1 || measured.Count == 0)
        {
            return time is { Distinct: > 1 } ? time : null;
        }

        var first = measured[0];
        if (IsAnonymous && (IsWide || table.HasHeader || table.Rows < Roles.FewRows))
        {
            double[] Next(int index) => measured[Math.Min(index, measured.Count - 1)].Places;
            return Sequence.IsAxis(first.Places, Next(1), Next(2)) || IsShortCurve(first) ? first : null;
        }

        bool IsSetting(Axis axis) =>
            table.Rows >= Sequence.LeastOrdered
            && Sequence.IsSwept(axis.Places)
            && (axis.Distinct >= Sequence.LeastOrdered || free.Count == 2);
        bool counts = first.Places is [0 or 1, ..] && Sequence.Steps(first.Places).All(step => step == 1);
        return named.Find(axis => Sequence.IsSwept(axis.Places))
            ?? (
                counts && spare > 1 && Sequence.IsAxis(measured[1].Places, measured[^1].Places, measured[^1].Places)
                    ? measured[1]
                    : null
            )
            ?? (IsSetting(first) || IsShortCurve(first) ? first : null)
            ?? named.Find(axis => axis == first || axis.Name is "x" or "X" || ColumnName.IsTime(axis.Name))
            ?? (time is { Distinct: > 1 } ? time : null)
            ?? measured.Find(axis =>
                IsSetting(axis)
                && (Sequence.IsEven(axis.Places) || (free.Count == 2 && Sequence.IsMonotone(axis.Places)))
            )
            ?? (IsShuffledCurve() ? first : null);
    }

    /// <summary>
    /// Two columns in no order, of which the second is in order once the rows are sorted by the first.
    /// </summary>
    private bool IsShuffledCurve() =>
        free is [var x, var y]
        && table.Rows >= Roles.FewRows
        && !Sequence.HasOrder(x.Places)
        && Sequence.HasOrder([.. x.Places.Zip(y.Places).OrderBy(row => row.First).Select(row => row.Second)]);

    /// <summary>Two columns, of which the first fills most of an even axis in any order.</summary>
    private bool IsShortCurve(Axis first) =>
        free.Count == 2
        && !(IsAnonymous && table.HasHeader)
        && table.Rows > 3
        && first.Distinct == table.Rows
        && Lattice.Find([first.Places]) is { } lattice
        && lattice.Axes[0].Length < 2 * table.Rows;
}
