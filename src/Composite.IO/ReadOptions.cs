using System.Diagnostics;
using Composite.IO.Tables;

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
    private string? variable;

    /// <summary>
    /// For NumPy and HDF5: what the last axis is. Three or four channels are colour, and the fourth is alpha.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public AxisKind? LastAxis { get; init; }

    /// <summary>For .npz and HDF5: the name of the array. If absent, the one that has the most axes is read.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public string? Variable
    {
        get => variable;
        init => variable = value;
    }

    /// <summary>For text: what the rows are.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public TableKind? Table { get; init; }

    /// <summary>For text: the character between fields. A space stands for any run of blanks.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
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
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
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
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool? Header { get; init; }

    /// <summary>For text: what an empty row between the values of a matrix or column means.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public EmptyRows? EmptyRows { get; init; }

    /// <summary>For points: the number of cells along each axis to bin them to.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>For tables: the columns of coordinates, by name or by number from 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IReadOnlyList<string>? X { get; init; }

    /// <summary>For tables: the columns of values.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IReadOnlyList<string>? Y { get; init; }

    /// <summary>
    /// For tables: the columns of standard deviations, one for all columns of values or one for each.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IReadOnlyList<string>? Errors { get; init; }

    /// <summary>How a remedy is spelled for the caller.</summary>
    internal Terms Terms { get; init; } = Remedy.ForTool ? Terms.Tool : Terms.CSharp;

    /// <summary>Whether the caller wants one grid, so that columns without a coordinate are a matrix.</summary>
    internal bool WantsOneGrid { get; private set; }

    /// <summary>
    /// Whether the file goes with another, as a mask does. Options for tables then hold only if it is one.
    /// </summary>
    internal bool IsCompanion { get; init; }

    /// <summary>The options that are set.</summary>
    public override string ToString()
    {
        static string? Listed<T>(IReadOnlyList<T>? items) => items is null ? null : string.Join(", ", items);
        (string Name, object? Value)[] options =
        [
            ("variable", Variable),
            ("last axis", LastAxis),
            ("table", Table),
            ("delimiter", Delimiter is null ? null : $"'{Delimiter}'"),
            ("decimal mark", DecimalMark is null ? null : $"'{DecimalMark}'"),
            ("header", Header is { } header ? header ? "yes" : "no" : null),
            ("empty rows", EmptyRows),
            ("bins", Listed(Bins)),
            ("x", Listed(X)),
            ("values", Listed(Y)),
            ("errors", Listed(Errors)),
        ];
        string[] set = [.. options.Where(one => one.Value is not null).Select(one => $"{one.Name}: {one.Value}")];
        return set is [] ? "Reading, with all found from the file" : $"Reading with {string.Join("; ", set)}";
    }

    internal ReadOptions WithVariable(string? name)
    {
        var copy = (ReadOptions)MemberwiseClone();
        copy.variable = name;
        return copy;
    }

    /// <summary>
    /// Refuses options that do not apply to a file. Programs written against 1.0.0 may pass one set of its options
    /// with any file, so those draw a warning, which is returned.
    /// </summary>
    internal string? CheckSuits(Format format, string path)
    {
        bool table = format is TableFormat || IsCompanion,
            text = format is TextFormat,
            array = format is Npy.NpyFormat or ({ HoldsVariables: true } and not TableFormat);
        (bool IsIdle, string Flag, string Member)[] all =
        [
            (Variable is not null && !format.HoldsVariables, "--variable", nameof(Variable)),
            (X is not null && !table, "--x", nameof(X)),
            (Y is not null && !table, "--y", nameof(Y)),
            (Errors is not null && !table, "--error", nameof(Errors)),
            (LastAxis is not null && !array, "--last-axis", nameof(LastAxis)),
            (Table is not null && !table, "--table", nameof(Table)),
            (Bins is not null && !table, "--bins", nameof(Bins)),
            (Header is not null && !table, "--header", nameof(Header)),
            (EmptyRows is not null && !table, "--empty-rows", nameof(EmptyRows)),
            (Delimiter is not null && !text, "--delimiter", nameof(Delimiter)),
            (DecimalMark is not null && !text, "--decimal", nameof(DecimalMark)),
        ];
        foreach (var (idle, flag, member) in all)
        {
            if (idle)
            {
                string name = Remedy.ForTool ? flag : "The option " + member,
                    message = $"{name} does not apply to {path} ({format.Name}).";
                return Remedy.ForTool || member is nameof(Variable) or nameof(X) or nameof(Y) or nameof(Errors)
                    ? throw new ArgumentException(message)
                    : message;
            }
        }

        return null;
    }

    internal ReadOptions ForOneGrid()
    {
        var copy = (ReadOptions)MemberwiseClone();
        copy.WantsOneGrid = true;
        return copy;
    }
}
