namespace Composite.IO.Tables;

/// <content>Which columns hold standard deviations, and of which values.</content>
internal sealed partial class Roles
{
    /// <summary>A column without a name holds errors if it matches the values' roughness within this factor.</summary>
    private const double ErrorMatch = 2;

    private static bool IsError(Column column) =>
        ColumnName.IsError(column.Name)
        && !column.Numbers!.Any(sigma => sigma < 0)
        && column.Numbers!.Any(sigma => sigma > 0);

    /// <summary>Whether a smooth column says how much the values scatter, as the third of x, y, e does.</summary>
    private bool MeasuresNoise(Column error, Column value) =>
        Coordinates.Length == 1
        && !error.Numbers!.Any(sigma => sigma < 0)
        && (
            table.Sheet.Extension == ".xye"
            || (
                Sequence.Scatter(value.Numbers!, error.Numbers!) is > 1 / ErrorMatch and < ErrorMatch
                && Sequence.Scatter(error.Numbers!, error.Numbers!) < 1 / (ErrorMatch * ErrorMatch)
            )
        );

    /// <summary>An error belongs to the value that its name mentions, or else to the one before it.</summary>
    private Column? ErrorOf(Column value, List<Column> errors)
    {
        Column? Owner(Column error) =>
            table
                .Columns.Where(other =>
                    other.Name != "" && !errors.Contains(other) && ColumnName.Mentions(error.Name, other.Name)
                )
                .MaxBy(other => other.Name.Length)
            ?? table
                .Columns.Take(error.Field)
                .LastOrDefault(other => other.Numbers is not null && !errors.Contains(other));
        return errors.Find(error => Owner(error) == value);
    }

    private Column?[] Spread(Column[] errors) =>
        Array.Find(errors, error => error.Numbers!.Any(sigma => sigma < 0)) is { } negative
            ? throw new ArgumentException($"The errors in {Cell.Show(negative.Title)} must be 0 or above.")
        : errors.Length == Values.Length ? errors
        : errors.Length == 1 ? [.. Values.Select(_ => errors[0])]
        : throw new ArgumentException(
            $"{table.Options.Terms.Errors} must name one column, or one for each of {Table.List(Values)}."
        );
}
