using System.IO.Compression;
using Composite.IO.Arrays;
using Composite.IO.Maps;
using Composite.IO.Meaning;

namespace Composite.IO.Png;

/// <summary>Portable Network Graphics.</summary>
internal sealed class PngFormat : Format
{
    /// <summary>An estimate of 8-bit data can overshoot 255. Fractions below this level are taken for that.</summary>
    private const double Overshoot = 320;

    /// <summary>The compressed bytes after which a chunk is closed.</summary>
    private const int ChunkLength = 1 << 16;

    /// <summary>Pixels per unit along a row, when only the aspect of a pixel is stated.</summary>
    private const double AspectUnit = 720720;

    public override string Name => "PNG";

    public override bool HoldsFloats => false;

    public override Traits Keeps => Traits.Profile | Traits.Orientation | Traits.SideFiles;

    public override Dataset Read(Stream stream, ReadOptions options) =>
        new SideFiles(stream).Attach(new PngReader(stream).Read());

    public override bool Holds(SampleType depth) => depth is SampleType.UInt8 or SampleType.UInt16;

    public override void Check(Layout layout)
    {
        if (layout.Grids > layout.Channels || layout.GridShape.Count(length => length > 1) > 2)
        {
            throw new InvalidDataException("PNG holds one image, not a volume or a series; use .tif, .nii or .npy");
        }

        Limits.CheckRow((long)layout.GridShape[Plane(layout).Across] * layout.Channels);
    }

    public override void CheckValues(Dataset data, bool filled)
    {
        if (data.Channels != (data.IsColour ? 3 : 1) + (data.HasAlpha ? 1 : 0))
        {
            throw new InvalidDataException(
                $"PNG holds grey or colour, not {data.Channels} other channels; use .tif or .npy"
            );
        }

        if (!filled && data.HasGaps)
        {
            throw new InvalidDataException(
                $"PNG cannot mark missing cells; {Remedy.Of("--fill", "an estimator with Fill")}, "
                    + "or save as .tif or .npy"
            );
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var (down, across) = Plane(data.Layout);
        int width = data.Layout.GridShape[across],
            height = data.Layout.Cells / width;
        var depth = ChooseDepth(data);
        byte colourType = (byte)((data.IsColour ? 2 : 0) | (data.HasAlpha ? 4 : 0));
        stream.Write(PngChunk.Signature);
        PngChunk.Write(
            stream,
            "IHDR",
            [.. PngChunk.Bytes((uint)width), .. PngChunk.Bytes((uint)height), (byte)depth.Bits(), colourType, 0, 0, 0]
        );

        var origin = data.Origin as PngOrigin;
        Array.ForEach(origin?.Chunks ?? PngMetadata.Of(data), chunk => PngChunk.Write(stream, chunk.Type, chunk.Data));
        double aspect = data.Grids[0].Spacing[across] / data.Grids[0].Spacing[down];
        if (origin is null && aspect != 1)
        {
            PngChunk.Write(
                stream,
                "pHYs",
                [
                    .. PngChunk.Bytes((uint)AspectUnit),
                    .. PngChunk.Bytes((uint)Math.Clamp(Math.Round(AspectUnit * aspect), 1, int.MaxValue)),
                    0,
                ]
            );
        }

        var key = origin?.Key?.Level <= depth.Most() ? origin.Key : null;
        if (key is { Level: var level })
        {
            PngChunk.Write(stream, "tRNS", [(byte)(level >> 8), (byte)level]);
        }

        var quantiser = new Quantiser(depth);
        var cursor = Cursor.Over(data.Layout);
        WriteRows(stream, height, width, data.Channels, depth, (y, values) =>
        {
            cursor.Fetch(data.Grids, values);
            quantiser.Apply(values);
            if (key is var (transparent, image))
            {
                KeepKey(transparent, image.Values.Slice(y * width, width), values);
            }
        });
        PngChunk.Write(stream, "IEND", []);
        quantiser.Report(data, warnings);
    }

    /// <summary>The axes that run down and across the picture.</summary>
    private static (int Down, int Across) Plane(Layout layout)
    {
        int[] shape = layout.GridShape;
        int across =
            shape.Length > 2 ? Math.Max(1, Array.FindLastIndex(shape, length => length > 1)) : shape.Length - 1;
        return (Math.Max(0, Array.FindIndex(shape, length => length > 1)), across);
    }

    private static SampleType ChooseDepth(Dataset data)
    {
        switch (data.PlainDepth)
        {
            case <= SampleType.UInt4 when data.Channels == 1:
                return data.Depth;
            case <= SampleType.UInt8 or SampleType.Int8:
                return SampleType.UInt8;
            case SampleType.UInt16 or SampleType.Int16:
                return SampleType.UInt16;
        }

        foreach (var grid in data.Grids)
        {
            foreach (double value in grid.Values)
            {
                if (value > byte.MaxValue && (value >= Overshoot || double.IsInteger(value)))
                {
                    return SampleType.UInt16;
                }
            }
        }

        return SampleType.UInt8;
    }

    /// <summary>The pixels that were transparent stay so, and no other becomes so.</summary>
    private static void KeepKey(int key, ReadOnlySpan<double> before, Span<double> values)
    {
        for (int at = 0; at < values.Length; at++)
        {
            values[at] =
                before[at] == key ? key
                : values[at] == key ? key ^ 1
                : values[at];
        }
    }

    private static void WriteRows(
        Stream stream,
        int height,
        int width,
        int channels,
        SampleType depth,
        Action<int, double[]> fetch
    )
    {
        double[] values = new double[width * channels];
        byte[] row = new byte[(((long)values.Length * depth.Bits()) + 7) / 8],
            above = new byte[row.Length],
            filtered = new byte[1 + row.Length];
        filtered[0] = depth.Bits() < 8 ? PngFilter.None : PngFilter.Paeth;
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (int y = 0; y < height; y++, (row, above) = (above, row))
            {
                fetch(y, values);
                Samples.EncodeRow(values, depth, bigEndian: true, row);
                PngFilter.Apply(filtered[0], row, above, channels * depth.Size(), filtered.AsSpan(1));
                deflate.Write(filtered);
                if (packed.Length >= ChunkLength)
                {
                    PngChunk.Write(stream, "IDAT", packed.ToArray());
                    packed.SetLength(0);
                }
            }
        }

        PngChunk.Write(stream, "IDAT", packed.ToArray());
    }
}
