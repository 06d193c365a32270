using System.Collections.Immutable;
using Composite.IO.Tables;

namespace Composite.IO;

public sealed partial class Table
{
    /// <summary>Writes the table whole or not at all: as a workbook if the path ends in .xlsx, or as text.</summary>
    /// <returns>Warnings about what could not be kept.</returns>
    /// <exception cref="GridFileException">The path cannot be written, or its format holds no tables.</exception>
    public ImmutableArray<string> Write(string path)
    {
        using var file = new OutputFile(path);
        var warnings = Write(file);
        file.Commit();
        return [.. warnings];
    }

    internal List<string> Write(OutputFile file)
    {
        List<string> warnings = [];
        file.Write(stream =>
            (
                Format.Of(file.Path) as TableFormat
                ?? throw new InvalidDataException("its format holds no tables; use .csv, .tsv or .xlsx")
            ).WriteTable(stream, this, Revise(), warnings)
        );
        return warnings;
    }

    /// <summary>A cell whose number is the same, or that is still missing, keeps its text.</summary>
    internal Revision Revise()
    {
        Column[] changed = [.. Columns.Where(column => column.IsChanged)];
        bool isNew = Sheet.GetType() == typeof(CellSheet);
        List<Change> Changes(int line)
        {
            if (line == heading.Line)
            {
                int shift = Sheet.IsComment(line) ? 0 : Sheet.Fields(line).Count - heading.Names!.Count;
                return
                [
                    .. changed
                        .Where(column => column.Field >= heading.Width || isNew)
                        .Select(column => new Change(column.Field + shift, new(null, column.Name))),
                ];
            }

            int row = lines.BinarySearch(line);
            double[] old = body.Cells(line);
            bool Differs(int field, double number) =>
                field >= heading.Width
                || (field < old.Length ? old[field] : double.NaN) is var was
                    && (Body.IsText(was) || (double.IsNaN(number) ? double.IsFinite(was) : number != was));
            return row < 0
                ? []
                :
                [
                    .. changed
                        .Where(column => Differs(column.Field, column.Numbers![row]))
                        .Select(column => new Change(column.Field, new(column.Numbers![row]))),
                ];
        }

        return new(Changes, lines[^1]);
    }

    /// <summary>Every line as cells, for a file of another kind.</summary>
    internal IEnumerable<Entry[]> Entries(Revision revision)
    {
        for (int line = 0; line < Sheet.Lines; line++)
        {
            bool isRow = lines.BinarySearch(line) >= 0;
            var changes = revision.Of(line);
            if (line == heading.Line)
            {
                yield return [.. Columns.Select(column => Convert(column.Name, mayBeNumber: true))];
            }
            else if (
                Sheet.IsComment(line) || (!isRow && Sheet.SplitsAtBlanks && !(line > heading.Line && line < lines[0]))
            )
            {
                yield return [new(null, Sheet.Text(line))];
            }
            else if (Sheet.Fields(line).Count > 0 || isRow || string.IsNullOrWhiteSpace(Sheet.Text(line)))
            {
                var kept = Sheet
                    .Fields(line)
                    .Take(isRow ? heading.Width : int.MaxValue)
                    .Select((text, field) => Convert(text, !isRow || Columns[field].Numbers is not null));
                yield return Apply(kept, changes, isRow ? Columns.Length : 0);
            }

            foreach (var row in line == revision.LastLine ? revision.NewRows : [])
            {
                yield return Apply([], row, Columns.Length);
            }
        }
    }

    private static Entry[] Apply(IEnumerable<Entry> kept, List<Change> changes, int width)
    {
        Entry[] entries = [.. kept];
        Array.Resize(ref entries, Math.Max(width, entries.Length));
        changes.ForEach(change => entries[change.Field] = change.Entry);
        return entries;
    }

    private Entry Convert(string text, bool mayBeNumber)
    {
        if (!mayBeNumber || Cell.Parse(text, Sheet.DecimalMark) is not { } number || double.IsNaN(number))
        {
            return new(null, text);
        }

        string digits = text.Replace(Sheet.DecimalMark, '.');
        return new(number, Cell.Plain(digits) == number ? digits : Cell.Write(number));
    }
}
