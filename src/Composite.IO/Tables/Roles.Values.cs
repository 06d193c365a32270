namespace Composite.IO.Tables;

/// <content>Which columns hold values, and whether they are curves or one matrix.</content>
internal sealed partial class Roles
{
    /// <summary>From this many columns on, those without names of their own are a matrix.</summary>
    private const int ManyColumns = 16;

    /// <summary>A narrow table has so many times more rows than columns.</summary>
    private const int Tall = 4;

    /// <summary>Columns are unlike if a step across them is so many times a step down them.</summary>
    private const double Unlike = 2;

    /// <summary>Counters, flags, constants and further coordinates, unless there is nothing else.</summary>
    private static List<Column> WithoutLabels(List<Column> columns)
    {
        bool IsKept(Column column) =>
            ColumnName.IsLabel(column.Name)
            || ColumnName.IsGeographic(column.Name)
            || ColumnName.CalendarPart(column.Name) >= 0
            || column.Numbers!.Where(double.IsFinite).Distinct().Take(3).Count()
                < (column.Numbers!.Length < FewRows ? 1 : 3)
            || (column.Numbers!.Length >= Sequence.LeastOrdered && Sequence.IsEven(column.Numbers))
            || (
                ColumnName.IsCoordinate(column.Name)
                && ColumnName.Space(column.Name) is null
                && Sequence.IsMonotone(column.Numbers)
            );
        var measured = columns.FindAll(column => !IsKept(column));
        return measured.Count > 0 ? measured : [.. columns.TakeLast(1)];
    }

    /// <summary>Spectrometers export curves side by side, each after an x of its own.</summary>
    private List<Column> WithoutFurtherX(List<Column> columns) =>
        Coordinates.Length == 1
        && table.Rows >= FewRows
        && columns.Count % 2 == 1
        && columns.Index().All(column => Sequence.IsMonotone(column.Item.Numbers!) == (column.Index % 2 == 1))
            ? [.. columns.Where((_, at) => at % 2 == 0)]
            : columns;

    /// <summary>The only numbers are an x, if the values beside them are absent or written with their units.</summary>
    private bool IsLoneCoordinate(Column column) =>
        table.Rows >= Sequence.LeastOrdered
        && Sequence.IsMonotone(column.Numbers!)
        && (ColumnName.IsCoordinate(column.Name) || Sequence.IsEven(column.Numbers!))
        && column.Field + 1 < table.Columns.Length;

    private bool IsOneMatrix(List<Column> columns)
    {
        bool beside = Coordinates.Length > 0 && !(Coordinates[0].IsTime && table.Options.WantsOneGrid);
        if (
            columns.Count < 2
            || Coordinates.Length > 1
            || (table.Options.WantsOneGrid && !beside && columns.Count > MostCoordinates + 1)
        )
        {
            return columns.Count > 1 && Coordinates.Length < 2;
        }

        // Beside a coordinate, columns are curves unless they are many and lie along an axis themselves.
        if (!AreAnonymous(columns) || beside)
        {
            return columns.Count >= ManyColumns && columns.TrueForAll(column => Cell.IsValue(column.Name));
        }

        bool IsUnlike(Column one, Column other) =>
            Sequence.Typical(one.Numbers!.Zip(other.Numbers!, (a, b) => a - b))
            > Unlike
                * Math.Max(
                    Sequence.Typical(Sequence.Steps(one.Numbers!)),
                    Sequence.Typical(Sequence.Steps(other.Numbers!))
                );
        bool narrow = columns.Count < ManyColumns && table.Rows >= Math.Max(FewRows, Tall * columns.Count);
        return !narrow
            || table.Options.WantsOneGrid && table.HasHeader
            || (
                (table.HasHeader || columns.Count > MostCoordinates + 1)
                && !columns.Zip(columns.Skip(1), IsUnlike).Any(unlike => unlike)
            );
    }

    /// <summary>Without a coordinate the order of the rows is all there is, and it must mean something.</summary>
    private void CheckOrder()
    {
        int ordered = Values.Count(column => Sequence.HasOrder(column.Numbers!));
        bool narrow = Values.Length <= MostCoordinates + 1;
        if (
            Values.Length > 1
            && table.Rows >= FewRows
            && (narrow ? ordered < Values.Length || !table.HasHeader : ordered == 0)
        )
        {
            var terms = table.Options.Terms;
            throw new InvalidDataException(
                $"no column is plainly a coordinate; name the coordinates with {terms.X}, or give {terms.Y} alone for "
                    + $"curves in the order of the rows, {terms.Matrix} for one image"
                    + (narrow ? $", or {terms.Points} if the last column holds the values" : "")
            );
        }
    }
}
