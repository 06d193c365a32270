namespace Composite.IO;

/// <summary>What the rows of a text file are.</summary>
public enum TableKind
{
    /// <summary>Rows of a matrix. One column is a curve.</summary>
    Matrix,

    /// <summary>One to three coordinates, and a value.</summary>
    Points,
}

/// <summary>What an empty row between the values of a text file means.</summary>
public enum EmptyRows
{
    /// <summary>Nothing.</summary>
    Skip,

    /// <summary>A row of missing cells.</summary>
    Missing,
}

/// <summary>
/// Settles what a file leaves open. Whatever is null is found from the file, or refused as ambiguous.
/// </summary>
public sealed class ReadOptions
{
    /// <summary>For .npy: what the last axis is. Three or four channels are colour, and the fourth is alpha.</summary>
    public AxisKind? LastAxis { get; init; }

    /// <summary>For text: what the rows are.</summary>
    public TableKind? Table { get; init; }

    /// <summary>For text: the character between fields. A space stands for any run of blanks.</summary>
    public char? Delimiter
    {
        get;
        init =>
            field =
                value is not { } mark
                || !(char.IsLetterOrDigit(mark) || mark is '.' or '-' or '+' or '"' or '\r' or '\n')
                    ? value
                    : throw new ArgumentException(
                        $"Delimiter must be no part of a number, no quote and no line end, but is '{value}'.",
                        nameof(Delimiter)
                    );
    }

    /// <summary>For text: the decimal mark, a point or a comma.</summary>
    public char? DecimalMark
    {
        get;
        init =>
            field = value is null or '.' or ','
                ? value
                : throw new ArgumentException(
                    $"DecimalMark must be '.' or ',', but is '{value}'.",
                    nameof(DecimalMark)
                );
    }

    /// <summary>For text: whether the first full row names the columns, even if it looks like numbers.</summary>
    public bool? Header { get; init; }

    /// <summary>For text: what an empty row between the values of a matrix or column means.</summary>
    public EmptyRows? EmptyRows { get; init; }

    /// <summary>For points: the number of cells along each axis to bin them to.</summary>
    public IReadOnlyList<int>? Bins { get; init; }
}
