namespace Composite.IO.Tables;

/// <summary>A cell to be written: a number, text, or a number with the digits that it had.</summary>
internal readonly record struct Entry(double? Number, string? Text = null);

/// <summary>New content for one field of a line.</summary>
internal readonly record struct Change(int Field, Entry Entry);

/// <summary>Every line of a text file or a worksheet as fields: the table, and all that stands around it.</summary>
internal abstract class Sheet
{
    public abstract int Lines { get; }

    public virtual char DecimalMark => '.';

    /// <summary>Whether any run of blanks ends a field, so that a name of two words falls apart.</summary>
    public virtual bool SplitsAtBlanks => false;

    /// <summary>The extension of the file, in lower case.</summary>
    public string Extension { get; init; } = "";

    public List<string> Warnings { get; } = [];

    /// <summary>The trimmed and unquoted fields. A blank line and a comment have none.</summary>
    public abstract IReadOnlyList<string> Fields(int line);

    /// <summary>The line as it stands, for messages and for names that are not written as fields.</summary>
    public abstract string Text(int line);

    public virtual bool IsComment(int line) => false;

    public abstract InvalidDataException Fault(int line, string cause);
}

/// <summary>Cells that are held as text, row by row.</summary>
internal class CellSheet(IReadOnlyList<string[]> rows) : Sheet
{
    public override int Lines => rows.Count;

    public override IReadOnlyList<string> Fields(int line) => rows[line];

    public override string Text(int line) => string.Join('\t', rows[line]);

    public override InvalidDataException Fault(int line, string cause) => new($"in row {line + 1}, {cause}");
}
