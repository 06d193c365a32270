using Composite.IO.Arrays;

namespace Composite.IO.Tiff;

/// <summary>The fields of one image in a TIFF or BigTIFF file. Their values are read when they are asked for.</summary>
internal sealed class TiffDirectory
{
    // With boxed keys the runtime has this code compiled already, which shortens the tool's start.
    private readonly Dictionary<object, Entry> entries = [];
    private readonly Stream stream;

    /// <summary>The type of an offset or a count: 32 bits, or 64 in BigTIFF.</summary>
    private readonly SampleType word;

    private TiffDirectory(Stream stream, bool bigEndian, SampleType word) =>
        (this.stream, BigEndian, this.word) = (stream, bigEndian, word);

    public bool BigEndian { get; }

    public IEnumerable<Entry> Entries => entries.Values;

    /// <summary>How the rows are to be shown, if a valid way is stated.</summary>
    public int? Orientation => Field(TiffTag.Orientation)?.Numbers is [>= 1 and <= 8 and var turn] ? (int)turn : null;

    public static IEnumerable<TiffDirectory> ReadAll(Stream stream)
    {
        byte[] start = new byte[4];
        stream.ReadExactly(start);
        if (start is not ([(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43]))
        {
            throw new InvalidDataException("it does not start as a TIFF file does");
        }

        bool bigEndian = start[0] == 'M';
        var word = start[2] + start[3] == 43 ? SampleType.UInt64 : SampleType.UInt32;
        var seen = new HashSet<double>();
        for (double next = new TiffDirectory(stream, bigEndian, word).ReadNumber(word.Size(), word); next != 0;)
        {
            if (!seen.Add(next) || seen.Count > Limits.Grids)
            {
                throw new InvalidDataException(
                    seen.Count > Limits.Grids
                        ? $"it has more than the limit of {Limits.Grids} pages"
                        : "its pages form a loop"
                );
            }

            var directory = new TiffDirectory(stream, bigEndian, word);
            next = directory.ReadEntries(next);
            yield return directory;
        }
    }

    public bool Has(TiffTag tag) => entries.ContainsKey(tag);

    /// <summary>The number of a field's values, which is 0 if it is absent.</summary>
    public long CountOf(TiffTag tag) => (long)(entries.GetValueOrDefault(tag)?.Count ?? 0);

    public TiffField? Field(TiffTag tag)
    {
        if (!entries.TryGetValue(tag, out var entry))
        {
            return null;
        }

        double length = entry.Count * TiffField.SizeOf(entry.Type);
        byte[] data = ReadBytes(length <= word.Size() ? entry.At : ReadNumber(entry.At, word), length);
        Samples.Reorder(data, TiffField.PartOf(entry.Type)!.Value.Size(), BigEndian);
        return new(tag, entry.Type, data);
    }

    /// <summary>For a field that the values do not depend on: null also if it is damaged or past the limit.</summary>
    public TiffField? Optional(TiffTag tag)
    {
        try
        {
            return Field(tag);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Sizes, offsets or codes: whole numbers from 0 up. Empty if the field is absent.</summary>
    public long[] Numbers(TiffTag tag) =>
        Array.ConvertAll(Field(tag)?.Numbers ?? [], number =>
            number is >= 0 and < 1L << 53 ? (long)number : throw new InvalidDataException($"its field {tag} is damaged")
        );

    /// <summary>The one value of a field, which may be repeated for each sample.</summary>
    public long Number(TiffTag tag, long? absent = null) =>
        Numbers(tag) switch
        {
            [] => absent ?? throw new InvalidDataException($"it lacks the field {tag}"),
            var all => all.AsSpan().ContainsAnyExcept(all[0])
                ? throw new InvalidDataException($"its samples differ in {tag}")
                : all[0],
        };

    /// <summary>Notes where the fields are, and returns the offset of the next directory.</summary>
    private double ReadEntries(double offset)
    {
        var counter = word == SampleType.UInt64 ? word : SampleType.UInt16;
        int size = 4 + (2 * word.Size());
        double count = ReadNumber(offset, counter);
        long first = (long)offset + counter.Size();
        byte[] table = ReadBytes(first, count * size);
        for (int at = 0; at < table.Length; at += size)
        {
            var tag = (TiffTag)Decode(table.AsSpan(at), SampleType.UInt16);
            int type = (int)Decode(table.AsSpan(at + 2), SampleType.UInt16);
            if (TiffField.PartOf(type) is not null)
            {
                entries.TryAdd(tag, new(tag, type, Decode(table.AsSpan(at + 4), word), first + at + 4 + word.Size()));
            }
        }

        return ReadNumber(first + table.Length, word);
    }

    private byte[] ReadBytes(double offset, double length)
    {
        Limits.CheckLength(offset + length, stream.Length);
        byte[] bytes =
            length <= Limits.HeaderLength
                ? new byte[(int)length]
                : throw new InvalidDataException($"one of its fields is past the limit of {Limits.HeaderLength} bytes");
        stream.Position = (long)offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private double ReadNumber(double offset, SampleType type) => Decode(ReadBytes(offset, type.Size()), type);

    private double Decode(Span<byte> bytes, SampleType type)
    {
        double value = 0;
        Samples.Decode(bytes, type, BigEndian, new(ref value));
        return value;
    }

    /// <summary>A field's tag, type and number of values, and where its value or the offset of that stands.</summary>
    public sealed record Entry(TiffTag Tag, int Type, double Count, long At);
}
