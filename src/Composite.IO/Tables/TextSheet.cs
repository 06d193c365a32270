using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>A text file with its dialect. It is written back byte for byte, but for the fields that changed.</summary>
internal sealed class TextSheet : Sheet
{
    /// <summary>The dialect is found from so many lines with content, or so many characters if that is fewer.</summary>
    private const int SampleLines = 1000,
        SampleLength = 1 << 18,
        LeastSampleLines = 8;

    /// <summary>Bytes of memory for a line, beside its characters and its numbers.</summary>
    private const int LineOverhead = 128;

    /// <summary>Memory is checked once in so many lines.</summary>
    private const int LinesPerCheck = 1 << 16;

    private readonly List<TextLine> lines = [];
    private readonly Encoding? wide;

    /// <summary>The line that tells Excel the delimiter, or −1.</summary>
    private readonly int declaration = -1;

    public TextSheet(Stream stream, ReadOptions options)
    {
        wide = TextLine.FindWideEncoding(stream);
        foreach (var line in TextLine.ReadAll(stream, wide))
        {
            if (lines.Count % LinesPerCheck == 0)
            {
                Limits.CheckMemory((stream.Length * sizeof(char)) + ((long)lines.Count * LineOverhead));
            }

            lines.Add(line);
        }

        long length = 0;
        List<TextLine> sample =
        [
            .. lines
                .Where(line => !line.IsBlank && !line.IsComment)
                .Take(SampleLines)
                .TakeWhile((line, index) => (length += line.Text.Length) < SampleLength || index < LeastSampleLines),
        ];
        char? declared = null;
        if (sample.Count > 0 && sample[0].Text.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark, ..])
        {
            (declared, declaration, sample) = (mark, lines.IndexOf(sample[0]), sample[1..]);
        }

        if (sample.Count == 0)
        {
            throw new InvalidDataException("it holds no numbers");
        }

        bool oneColumn =
            options.DecimalMark == ',' && sample.Count(line => Cell.IsValue(line.Text.Trim())) * 2 > sample.Count;
        Delimiter = options.Delimiter
            ?? declared
            ?? (oneColumn ? Dialect.None : Dialect.FindDelimiter(sample, options.Terms));
        DecimalMark = options.DecimalMark
            ?? Dialect.FindDecimalMark(
                sample.SelectMany(line => Dialect.Split(line.Text, Delimiter).Select(field => (line, field))),
                Delimiter,
                options.Terms
            );
    }

    public char Delimiter { get; }

    public override char DecimalMark { get; }

    public override int Lines => lines.Count;

    public override bool SplitsAtBlanks => Delimiter == ' ';

    /// <summary>Whether some text is not Unicode, and was taken for Windows-1252.</summary>
    public bool IsGuessed => lines.Exists(line => line.IsGuessed);

    public override IReadOnlyList<string> Fields(int line) =>
        lines[line].IsBlank || lines[line].IsComment || line == declaration
            ? []
            : Dialect.Split(lines[line].Text, Delimiter);

    public override string Text(int line) => lines[line].Text;

    public override bool IsComment(int line) => lines[line].IsComment;

    public override InvalidDataException Fault(int line, string cause) => lines[line].Fault(cause);

    /// <param name="stream">Receives the file.</param>
    /// <param name="revision">What changes.</param>
    /// <param name="disarm">Whether a spreadsheet opens such a file, so that text must not start a formula.</param>
    /// <param name="warnings">Receives what had to change beside the values.</param>
    public void Write(Stream stream, Revision revision, bool disarm, ICollection<string> warnings)
    {
        var buffered = new BufferedStream(stream, Samples.Chunk);
        string usual = lines[0].Ending is ['\r' or '\n', ..] ? lines[0].Ending : "\n";
        int disarmed = 0;
        string Keep(string text)
        {
            string safe = disarm && !Cell.IsValue(text.Trim('"')) ? Cell.Disarm(text) : text;
            disarmed += safe.Length - text.Length;
            return safe;
        }

        for (int index = 0; index < lines.Count; index++)
        {
            var line = lines[index];
            string text = Rewrite(line, revision.Of(index), revision.IsSingle, Keep);
            if (index == revision.LastLine)
            {
                text += string.Concat(
                    revision.NewRows.Select(row => usual + Rewrite(new(0, ""), row, revision.IsSingle, Keep))
                );
            }

            buffered.Write(
                (wide ?? line.NarrowEncoding).GetBytes((line.IsMarked ? "\uFEFF" : "") + text + line.Ending)
            );
        }

        buffered.Flush();
        if (disarmed > 0)
        {
            warnings.Add($"Labels that a spreadsheet would run as formulas got an apostrophe in front: {disarmed}.");
        }
    }

    private string Rewrite(TextLine line, List<Change> changes, bool single, Func<string, string> keep)
    {
        char between =
            Delimiter != Dialect.None ? Delimiter
            : DecimalMark == ',' ? ';'
            : ',';
        string Field(Entry entry, bool quoted)
        {
            string text = entry.Number is { } number
                ? Cell.Write(number, single).Replace('.', DecimalMark)
                : Cell.Quote(keep(entry.Text ?? ""), between);
            return entry.Number is not null && (quoted || text.Contains(between, StringComparison.Ordinal))
                ? $"\"{text}\""
                : text;
        }

        if (line.IsComment)
        {
            return keep(line.Text) + string.Concat(changes.Select(change => between + Field(change.Entry, false)));
        }

        List<Range> places = [];
        Dialect.Split(line.Text, Delimiter, places);
        var result = new StringBuilder();
        int copied = 0,
            next = 0;
        for (int field = 0; field < places.Count || next < changes.Count; field++)
        {
            string old = "";
            if (field < places.Count)
            {
                result.Append(line.Text.AsSpan(copied..places[field].Start));
                (old, copied) = (line.Text[places[field]], places[field].End.Value);
            }
            else
            {
                result.Append(between);
            }

            result.Append(
                next < changes.Count && changes[next].Field == field ? Field(changes[next++].Entry, old is ['"', ..])
                : old == "" && changes.Count > 0 ? Cell.Quote("", between)
                : keep(old)
            );
        }

        return result.Append(keep(line.Text[copied..])).ToString();
    }
}
