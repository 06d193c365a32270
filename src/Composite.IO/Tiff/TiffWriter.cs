using System.Globalization;
using Composite.IO.Arrays;
using static Composite.IO.Tiff.TiffField;

namespace Composite.IO.Tiff;

/// <summary>Writes uncompressed little-endian strips, then the directories. It turns to BigTIFF near 4 GB.</summary>
internal static class TiffWriter
{
    private const int StripLength = 1 << 20,
        HeaderLength = 16;

    /// <summary>A bound on the bytes of a directory, apart from its values.</summary>
    private const int DirectoryLength = 1 << 10;

    public static void Write(Stream stream, Dataset data, ICollection<string> warnings, bool big = false)
    {
        var layout = data.Layout;
        var origin = data.Origin as TiffOrigin;
        bool alike = origin?.Depth == data.Depth && origin.Channels == data.Channels;
        double? noData = alike && origin!.NoData is { } mark && CanHold(data.Depth, mark) ? mark : null;
        var type = noData is null ? data.DepthWithGaps(data.PlainDepth, warnings) : data.Depth;

        // Few programs read 2 or 4 bits.
        type = !alike && type.Bits() < 8 ? SampleType.UInt8 : type;
        var fields = Describe(data, type, origin, alike && type == data.Depth, noData);

        int width = layout.GridShape[^1],
            height = layout.GridShape is [.., var rows, _] ? rows : 1;
        long rowBytes = (((long)width * data.Channels * type.Bits()) + 7) / 8,
            pages = layout.Count / data.Channels / width / height;
        int stripRows = (int)Math.Clamp(StripLength / rowBytes, 1, height);
        int[] tops = [.. Enumerable.Range(0, ((height - 1) / stripRows) + 1).Select(strip => strip * stripRows)];
        long pixelsEnd = HeaderLength + (pages * height * rowBytes),
            directoriesStart = pixelsEnd + (pixelsEnd % 2);
        big |=
            pixelsEnd + (pages * (DirectoryLength + (8L * tops.Length) + fields.Values.Sum(field => field.Data.Length)))
            > uint.MaxValue;

        using var header = new BinaryWriter(new MemoryStream());
        header.Write(big ? "II+\0\b\0\0\0"u8 : "II*\0"u8);
        WriteWord(header, directoriesStart, big);
        header.BaseStream.SetLength(HeaderLength);
        ((MemoryStream)header.BaseStream).WriteTo(stream);

        // A description that is kept speaks of the input's order of pages. Ours has the series first.
        int[] order =
            alike && origin!.Meaning.Any(field => fields.GetValueOrDefault(TiffTag.ImageDescription) == field)
                ? [.. Enumerable.Range(0, layout.Shape.Length)]
                :
                [
                    .. layout.AxesOf(AxisKind.Series),
                    .. layout.AxesOf(AxisKind.Space),
                    .. layout.AxesOf(AxisKind.Channel),
                ];
        WritePixels(stream, data, new Cursor(layout, order), type, noData, (int)rowBytes, warnings);
        stream.Write(new byte[directoriesStart - pixelsEnd]);

        Set(
            fields,
            Of(TiffTag.ImageWidth, Long, width),
            Of(TiffTag.ImageLength, Long, height),
            Of(TiffTag.RowsPerStrip, Long, stripRows)
        );
        Set(
            fields,
            Of(
                TiffTag.StripByteCounts,
                Long,
                [.. tops.Select(top => (double)Math.Min(stripRows, height - top) * rowBytes)]
            )
        );
        for (long page = 0; page < pages; page++)
        {
            Set(
                fields,
                Of(
                    TiffTag.StripOffsets,
                    big ? Long8 : Long,
                    [.. tops.Select(top => HeaderLength + ((((double)page * height) + top) * rowBytes))]
                )
            );
            WriteDirectory(stream, fields, big, last: page == pages - 1);
            fields.Remove(TiffTag.ImageDescription);
        }
    }

    private static bool CanHold(SampleType type, double value) =>
        type.IsFloat() || (double.IsInteger(value) && value >= type.Least() && value <= type.Most());

    private static void Set(SortedDictionary<TiffTag, TiffField> fields, params TiffField[] changes) =>
        Array.ForEach(changes, field => fields[field.Tag] = field);

    private static SortedDictionary<TiffTag, TiffField> Describe(
        Dataset data,
        SampleType type,
        TiffOrigin? origin,
        bool alike,
        double? noData
    )
    {
        double[] PerSample(double value) => [.. Enumerable.Repeat(value, data.Channels)];
        var spacing = data.Grids[0].Spacing;
        SortedDictionary<TiffTag, TiffField> fields = [];
        Set(
            fields,
            Of(TiffTag.BitsPerSample, Short, PerSample(type.Bits())),
            Of(
                TiffTag.SampleFormat,
                Short,
                PerSample(
                    type.IsFloat() ? 3
                    : type.IsUnsigned() ? 1
                    : 2
                )
            ),
            Of(TiffTag.SamplesPerPixel, Short, data.Channels),
            Of(TiffTag.Compression, Short, TiffCodec.None),
            Of(TiffTag.Photometric, Short, data.IsColour ? TiffPage.Rgb : TiffPage.BlackIsZero),
            Of(TiffTag.PlanarConfiguration, Short, 1),
            Of(TiffTag.ImageDescription, TiffStack.Describe(data.Layout, spacing)),
            Resolution(TiffTag.XResolution, spacing[^1]),
            Resolution(TiffTag.YResolution, spacing[Math.Max(0, spacing.Length - 2)])
        );
        if (origin?.Geometry.Any(field => field.Tag == TiffTag.XResolution) != true)
        {
            Set(fields, Of(TiffTag.ResolutionUnit, Short, 1));
        }

        if (data.Channels - (data.IsColour ? 3 : 1) is > 0 and var extra)
        {
            Set(fields, Of(TiffTag.ExtraSamples, Short, [.. new double[extra - 1], data.HasAlpha ? 2 : 0]));
        }

        if (noData is { } mark)
        {
            Set(
                fields,
                Of(TiffTag.GdalNoData, double.IsNaN(mark) ? "nan" : mark.ToString(CultureInfo.InvariantCulture))
            );
        }

        Set(fields, [.. origin?.Geometry ?? [], .. alike ? origin!.Meaning : []]);
        return fields;
    }

    /// <summary>Pixels per unit, as a ratio of two numbers of 32 bits.</summary>
    private static TiffField Resolution(TiffTag tag, double step)
    {
        const double Fine = 1 << 30;
        double ratio = Math.Clamp(step, 1 / Fine, Fine);
        return ratio == 1 ? Of(tag, Rational, 1, 1)
            : ratio > 1 ? Of(tag, Rational, Math.Round(Fine / ratio), Fine)
            : Of(tag, Rational, Fine, Math.Round(Fine * ratio));
    }

    private static void WritePixels(
        Stream stream,
        Dataset data,
        Cursor cursor,
        SampleType type,
        double? noData,
        int rowBytes,
        ICollection<string> warnings
    )
    {
        var quantiser = new Quantiser(type);
        double[] values = new double[data.Layout.GridShape[^1] * data.Channels];
        byte[] row = new byte[rowBytes];
        var buffered = new BufferedStream(stream, Samples.Chunk);
        for (long left = data.Layout.Count; left > 0; left -= values.Length)
        {
            cursor.Fetch(data.Grids, values);
            quantiser.Apply(values);
            for (int at = 0; noData is { } mark && at < values.Length; at++)
            {
                // An estimate that rounds to the mark would read as missing.
                bool collides =
                    values[at] == mark && !type.IsFloat() && !(data.HasAlpha && (at + 1) % data.Channels == 0);
                values[at] =
                    double.IsNaN(values[at]) ? mark
                    : collides ? mark + (mark < type.Most() ? 1 : -1)
                    : values[at];
            }

            Samples.EncodeRow(values, type, bigEndian: false, row);
            buffered.Write(row);
        }

        buffered.Flush();
        quantiser.Report(data, warnings);
    }

    /// <summary>
    /// The entries, the offset of the next directory, and the values that are too long to stand in an entry.
    /// </summary>
    private static void WriteDirectory(Stream stream, SortedDictionary<TiffTag, TiffField> fields, bool big, bool last)
    {
        int word = big ? 8 : 4,
            counter = big ? 8 : 2;
        long valuesStart = stream.Position + counter + (fields.Count * (4 + (2 * word))) + word;
        using MemoryStream entries = new(),
            values = new();
        using var writer = new BinaryWriter(entries);
        writer.Write([(byte)fields.Count, .. new byte[counter - 1]]);
        foreach (var field in fields.Values)
        {
            writer.Write((ushort)field.Tag);
            writer.Write((ushort)field.Type);
            WriteWord(writer, field.Count, big);
            if (field.Data.Length <= word)
            {
                writer.Write([.. field.Data, .. new byte[word - field.Data.Length]]);
            }
            else
            {
                WriteWord(writer, valuesStart + values.Length, big);
                values.Write([.. field.Data, .. new byte[field.Data.Length % 2]]);
            }
        }

        WriteWord(writer, last ? 0 : valuesStart + values.Length, big);
        values.WriteTo(entries);
        entries.WriteTo(stream);
    }

    private static void WriteWord(BinaryWriter writer, long value, bool big)
    {
        writer.Write((uint)value);
        if (big)
        {
            writer.Write((uint)(value >> 32));
        }
    }
}
