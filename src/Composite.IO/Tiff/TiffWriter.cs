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
        var design = new TiffDesign(data, warnings);
        var (width, height) = (design.Width, design.Height);
        int planes = design.PageSamples / design.RowSamples;
        long rowBytes = (((long)width * design.RowSamples * design.Type.Bits()) + 7) / 8,
            pages = data.Layout.Count / design.PageSamples / width / height;
        int stripRows = (int)Math.Clamp(StripLength / rowBytes, 1, height);
        int perPlane = ((height - 1) / stripRows) + 1;
        byte[] mask = design.HasMask ? PackMask(data, width, height) : [];
        long pixelsEnd = HeaderLength + (pages * planes * height * rowBytes),
            directoriesStart = (pixelsEnd + mask.Length + 1) / 2 * 2;
        long perPage = DirectoryLength + (8L * planes * perPlane) + design.Fields.Sum(field => field.Data.LongLength),
            once = DirectoryLength + design.FirstFields.Sum(field => DirectoryLength + field.Data.LongLength);
        big |= directoriesStart + (pages * perPage) + once > uint.MaxValue;

        using var header = new BinaryWriter(new MemoryStream());
        header.Write(big ? "II+\0\b\0\0\0"u8 : "II*\0"u8);
        WriteWord(header, directoriesStart, big);
        header.BaseStream.SetLength(HeaderLength);
        ((MemoryStream)header.BaseStream).WriteTo(stream);
        WritePixels(stream, data, design, (int)rowBytes, warnings);
        stream.Write(mask);
        stream.Write(new byte[directoriesStart - pixelsEnd - mask.Length]);

        TiffField[] Strips(int rows, double[] starts, double[] sizes) =>
            [
                Of(TiffTag.ImageWidth, Long, width),
                Of(TiffTag.ImageLength, Long, height),
                Of(TiffTag.Compression, Short, TiffCodec.None),
                Of(TiffTag.RowsPerStrip, Long, rows),
                Of(TiffTag.StripOffsets, big ? Long8 : Long, starts),
                Of(TiffTag.StripByteCounts, Long, sizes),
            ];
        double[] offsets = new double[planes * perPlane],
            lengths = new double[offsets.Length];
        for (long page = 0, at = HeaderLength; page < pages; page++)
        {
            for (int strip = 0; strip < offsets.Length; at += (long)lengths[strip++])
            {
                offsets[strip] = at;
                lengths[strip] = Math.Min(stripRows, height - (strip % perPlane * stripRows)) * rowBytes;
            }

            var own = Strips(stripRows, offsets, lengths);
            bool last = page == pages - 1 && !design.HasMask;
            WriteDirectory(stream, [.. page == 0 ? design.FirstFields : [], .. design.Fields, .. own], big, last);
        }

        if (design.HasMask)
        {
            TiffField[] kind =
            [
                Of(TiffTag.NewSubfileType, Long, TiffReader.Mask),
                Of(TiffTag.BitsPerSample, Short, 1),
                Of(TiffTag.Photometric, Short, TiffPage.Mask),
            ];
            WriteDirectory(stream, [.. kind, .. Strips(height, [pixelsEnd], [mask.Length])], big, last: true);
        }
    }

    /// <summary>A bit for each cell, which is set where no channel is missing.</summary>
    private static byte[] PackMask(Dataset data, int width, int height)
    {
        int rowBytes = (width + 7) / 8;
        byte[] mask = new byte[(long)rowBytes * height];
        double[] row = new double[width];
        for (int y = 0; y < height; y++)
        {
            Array.Fill(row, 1);
            foreach (var grid in data.Grids)
            {
                for (int x = 0; x < width; x++)
                {
                    row[x] = double.IsNaN(grid.Values[(y * width) + x]) ? 0 : row[x];
                }
            }

            Samples.EncodeRow(row, SampleType.UInt1, bigEndian: false, mask.AsSpan(y * rowBytes, rowBytes));
        }

        return mask;
    }

    private static void WritePixels(
        Stream stream,
        Dataset data,
        TiffDesign design,
        int rowBytes,
        ICollection<string> warnings
    )
    {
        var type = design.Type;
        var quantiser = new Quantiser(type, design.Scaling.Slope, design.Scaling.Intercept);
        var cursor = new Cursor(data.Layout, design.Order);
        double[] values = new double[design.Width * design.RowSamples];
        byte[] row = new byte[rowBytes];
        var buffered = new BufferedStream(stream, Samples.Chunk);
        for (long y = 0; y < data.Layout.Count / values.Length; y++)
        {
            cursor.Fetch(data.Grids, values);
            quantiser.Apply(values);
            if (design.NoData is { } mark)
            {
                bool alpha = data.HasAlpha && (design.RowSamples > 1 || ((y / design.Height) + 1) % data.Channels == 0);
                quantiser.Mark(values, mark, alphaEvery: alpha ? design.RowSamples : 0);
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
    private static void WriteDirectory(Stream stream, TiffField[] given, bool big, bool last)
    {
        // A later field replaces an earlier one with its tag.
        List<TiffField> fields = [.. given.Reverse().DistinctBy(field => (object)field.Tag)];
        fields.Sort((first, second) => first.Tag - second.Tag);
        int word = big ? 8 : 4,
            counter = big ? 8 : 2;
        long valuesStart = stream.Position + counter + (fields.Count * (4 + (2 * word))) + word;
        using MemoryStream entries = new(),
            values = new();
        using var writer = new BinaryWriter(entries);
        writer.Write([(byte)fields.Count, (byte)(fields.Count >> 8), .. new byte[counter - 2]]);
        foreach (var field in fields)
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
