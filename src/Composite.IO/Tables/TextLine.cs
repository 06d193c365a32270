using System.Text;
using System.Text.Unicode;

namespace Composite.IO.Tables;

/// <summary>A line of a text file, or the lines that one quoted field spans, with the number of the first.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Text">Without its ending.</param>
/// <param name="IsGuessed">Whether it is not Unicode, and was taken for Windows-1252.</param>
internal sealed record TextLine(long Number, string Text, bool IsGuessed = false)
{
    /// <summary>The most lines that a quoted field may span.</summary>
    private const int QuotedLines = 100;

    private static readonly Encoding CodePage = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>What ends the line in the file.</summary>
    public string Ending { get; init; } = "";

    /// <summary>Whether a byte-order mark stands before the text.</summary>
    public bool IsMarked { get; init; }

    /// <summary>What turns the line back into the bytes that it came from, unless the file is UTF-16 or 32.</summary>
    public Encoding NarrowEncoding => IsGuessed ? CodePage : Encoding.UTF8;

    public bool IsBlank => string.IsNullOrWhiteSpace(Text);

    /// <summary>A spreadsheet's errors start with # too, but are missing values.</summary>
    public bool IsComment =>
        Text.AsSpan().TrimStart() switch
        {
            ['#' or '%' or '!', ..] or ['/', '/', ..] => !Cell.StartsWithError(Text),
            [';', .. var rest] => !rest.Contains(';') && rest is [' ', _, ..] && char.IsLetter(rest[1]),
            _ => false,
        };

    /// <summary>Reads UTF-8, UTF-16, UTF-32 or a code page, with any line ending.</summary>
    public static IEnumerable<TextLine> ReadAll(Stream stream, Encoding? wide)
    {
        using var lines = Split(stream, wide).GetEnumerator();
        while (lines.MoveNext())
        {
            var line = lines.Current;
            for (int joined = 0; !line.IsComment && EndsInQuotes(line.Text); joined++)
            {
                line =
                    joined < QuotedLines && line.Text.Length < Limits.LineLength && lines.MoveNext()
                        ? line with
                        {
                            Text = line.Text + line.Ending + lines.Current.Text,
                            Ending = lines.Current.Ending,
                            IsGuessed = line.IsGuessed || lines.Current.IsGuessed,
                        }
                        : throw line.Fault("a quote is not closed");
            }

            yield return line;
        }
    }

    public InvalidDataException Fault(string cause) => new($"on line {Number}, {cause}");

    /// <summary>By the byte-order mark, or else by the zeros that digits and line ends have in UTF-16.</summary>
    public static Encoding? FindWideEncoding(Stream stream)
    {
        byte[] start = new byte[256];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return start switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(start[0] == 0, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => new UnicodeEncoding(start[0] == 0xFE, byteOrderMark: false),
            [0x1F, 0x8B, ..] => throw new InvalidDataException("it is named as text, but its content is gzip"),
            _ => start.Count(value => value == 0) * 4 <= start.Length ? null
            : start.Where((value, at) => value == 0 && at % 2 == 1).Count() * 4 > start.Length ? Encoding.Unicode
            : Encoding.BigEndianUnicode,
        };
    }

    /// <summary>A quote opens only at the start of a field, so that 5" of rain is plain text.</summary>
    private static bool EndsInQuotes(string text)
    {
        bool open = false;
        for (int at = text.IndexOf('"'); at >= 0; at = text.IndexOf('"', at + 1))
        {
            open = !open && (at == 0 || text[at - 1] is ',' or ';' or '\t' or '|' or '"');
        }

        return open;
    }

    private static IEnumerable<TextLine> Split(Stream stream, Encoding? wide)
    {
        using var reader = new StreamReader(
            stream,
            wide ?? Encoding.Latin1,
            detectEncodingFromByteOrderMarks: false,
            leaveOpen: true
        );
        var text = new StringBuilder();
        long number = 1;
        for (int next; (next = reader.Read()) >= 0;)
        {
            if (next is '\r' or '\n')
            {
                // Text mode on Windows turns CR LF into CR CR LF.
                int returns = next == '\r' ? 1 : 0;
                for (; returns > 0 && reader.Peek() == '\r'; returns++)
                {
                    reader.Read();
                }

                bool feeds = returns == 0 || (reader.Peek() == '\n' && reader.Read() > 0);
                string ending =
                    !feeds ? "\r"
                    : returns == 1 ? "\r\n"
                    : new string('\r', returns) + "\n";
                for (int ends = feeds ? 1 : returns; ends > 0; ends--, text.Clear())
                {
                    yield return Decode(number++, text.ToString(), ending, wide is null);
                }
            }
            else if (next == 0 || text.Append((char)next).Length > Limits.LineLength)
            {
                throw new InvalidDataException(
                    next == 0 ? "it is not text" : $"line {number} is past the limit of {Limits.LineLength} characters"
                );
            }
        }

        string last = text.ToString().TrimEnd('\x1A');
        if (text.Length > 0)
        {
            yield return Decode(number, last, new('\x1A', text.Length - last.Length), wide is null);
        }
    }

    /// <summary>Numbers are the same in every code page, and labels are written back as the bytes they were.</summary>
    private static TextLine Decode(long number, string text, string ending, bool isBytes)
    {
        bool guessed = false;
        if (isBytes && !Ascii.IsValid(text))
        {
            byte[] bytes = Encoding.Latin1.GetBytes(text);
            guessed = !Utf8.IsValid(bytes);
            text = (guessed ? CodePage : Encoding.UTF8).GetString(bytes);
        }

        return new(number, text.TrimStart('\uFEFF'), guessed) { Ending = ending, IsMarked = text is ['\uFEFF', ..] };
    }
}
