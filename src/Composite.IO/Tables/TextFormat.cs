using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>Delimited text. Reading goes by the content, whatever the extension.</summary>
internal sealed class TextFormat(string extension) : TableFormat
{
    public override string Name => "text";

    private char Delimiter =>
        extension switch
        {
            ".tsv" or ".tab" => '\t',
            ".csv" or ".txt" => ',',
            _ => ' ',
        };

    /// <summary>Whether the extension stands for text. Any other may be a slip, or a format that we lack.</summary>
    private bool IsUsual =>
        extension
            is ".csv"
                or ".tsv"
                or ".tab"
                or ".txt"
                or ".dat"
                or ".xy"
                or ".xye"
                or ".xyz"
                or ".dpt"
                or ".asc"
                or ".prn";

    public override Table ReadTable(Stream stream, ReadOptions options)
    {
        try
        {
            return new(new TextSheet(stream, options) { Extension = extension }, options);
        }
        catch (InvalidDataException failure) when (!IsUsual)
        {
            throw new InvalidDataException($"its extension names no format, and as text {failure.Message}", failure);
        }
    }

    public override void CheckValues(Dataset data, bool filled)
    {
        if (!IsUsual && (data.Origin as TableOrigin)?.Table.Sheet.Extension != extension)
        {
            throw new InvalidDataException("its extension names no format; use one such as .npy, .tif, .png or .csv");
        }

        base.CheckValues(data, filled);
    }

    /// <summary>Text keeps its dialect, unless a change of extension to .csv or .tsv asks for another.</summary>
    public override void WriteTable(Stream stream, Table table, Revision revision, ICollection<string> warnings)
    {
        var text = table.Sheet as TextSheet;
        if (
            text is not null
            && (text.Extension == extension || extension is not (".csv" or ".tsv") || text.Delimiter == Delimiter)
        )
        {
            text.Write(stream, revision, disarm: extension is ".csv" or ".tsv" or ".txt" or ".prn", warnings);
            return;
        }

        bool foreign = Enumerable.Range(0, table.Sheet.Lines).Any(line => !Ascii.IsValid(table.Sheet.Text(line)));
        if (text is { IsGuessed: true })
        {
            warnings.Add("The input's labels are not Unicode, and were taken for Windows-1252.");
        }

        Write(
            stream,
            table.Entries(revision),
            revision.IsSingle,
            foreign || !table.Names.All(name => Ascii.IsValid(name))
        );
    }

    protected override void WriteRows(Stream stream, IEnumerable<Entry[]> rows, bool single) =>
        Write(stream, rows, single, rows.First().Any(entry => !Ascii.IsValid(entry.Text)));

    /// <summary>Excel takes a file for UTF-8 only by its byte-order mark, so foreign letters get one.</summary>
    private void Write(Stream stream, IEnumerable<Entry[]> rows, bool single, bool foreign)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(foreign), Samples.Chunk, leaveOpen: true);
        string Field(Entry entry) =>
            entry.Number is { } number
                ? entry.Text ?? Cell.Write(number, single)
                : Cell.Quote(Cell.Disarm(entry.Text ?? ""), Delimiter);
        foreach (var row in rows)
        {
            bool comment =
                row is [{ Text: { } text }]
                && new TextLine(0, text).IsComment
                && !text.Contains('\n', StringComparison.Ordinal);
            writer.Write(comment ? Cell.Disarm(row[0].Text!) : string.Join(Delimiter, row.Select(Field)));
            writer.Write('\n');
        }
    }
}
