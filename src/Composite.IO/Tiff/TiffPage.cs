using Composite.IO.Arrays;
using Composite.IO.Jpeg;

namespace Composite.IO.Tiff;

/// <summary>One image of a TIFF file, stored in blocks: strips or tiles, of all samples or of one each.</summary>
internal sealed class TiffPage
{
    public const int WhiteIsZero = 0,
        BlackIsZero = 1,
        Rgb = 2,
        Palette = 3,
        Mask = 4,
        YCbCr = 6;

    private readonly TiffDirectory directory;
    private readonly Stream stream;
    private readonly long[] offsets,
        lengths;
    private readonly long compression,
        predictor;
    private readonly int blockHeight,
        blockWidth,
        blockSamples,
        blocksAcross,
        blocksPerPlane,
        blockCount,
        rowBytes;

    /// <summary>Checks that the file can hold what the fields claim.</summary>
    public TiffPage(Stream stream, TiffDirectory directory)
    {
        (this.stream, this.directory) = (stream, directory);
        long[] size =
        [
            directory.Number(TiffTag.ImageLength),
            directory.Number(TiffTag.ImageWidth),
            directory.Number(TiffTag.SamplesPerPixel, 1),
        ];
        Limits.CheckShape(size);
        (Height, Width, SampleCount) = ((int)size[0], (int)size[1], (int)size[2]);
        (Bits, Type) = ReadType(directory);
        compression = directory.Number(TiffTag.Compression, TiffCodec.None);
        int expansion = TiffCodec.MostExpansion(compression);
        predictor = compression is TiffCodec.None or TiffCodec.PackBits or TiffCodec.Jpeg
            ? 1
            : directory.Number(TiffTag.Predictor, 1);
        Photometric = ReadPhotometric();
        Refuse(predictor is < 1 or > 3 || (predictor > 1 && IsPacked), $"predictor {predictor} at {Bits} bits");
        Refuse(compression == TiffCodec.Jpeg && Bits != 8, $"JPEG at {Bits} bits");
        Refuse(directory.Number(TiffTag.FillOrder, 1) != 1, "bits in reverse order (FillOrder)");
        Refuse(directory.Number(TiffTag.ImageDepth, 1) != 1, "a volume within one page (ImageDepth)");

        bool tiled = directory.Has(TiffTag.TileWidth);
        long[] block = tiled
            ? [directory.Number(TiffTag.TileLength), directory.Number(TiffTag.TileWidth)]
            : [Math.Min(Height, directory.Number(TiffTag.RowsPerStrip, Height)), Width];
        Refuse(block.Any(length => length is < 1 or > int.MaxValue), $"blocks of {block[0]} × {block[1]} pixels");
        (blockHeight, blockWidth) = ((int)block[0], (int)block[1]);
        blockSamples = directory.Number(TiffTag.PlanarConfiguration, 1) == 2 ? 1 : SampleCount;
        Limits.CheckRow((long)blockWidth * blockSamples);
        rowBytes = (int)((((long)blockWidth * blockSamples * Bits) + 7) / 8);
        blocksAcross = ((Width - 1) / blockWidth) + 1;
        blocksPerPlane = blocksAcross * (((Height - 1) / blockHeight) + 1);
        blockCount = blocksPerPlane * (SampleCount / blockSamples);

        offsets = directory.Numbers(directory.Has(TiffTag.TileOffsets) ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        lengths = directory.Numbers(
            directory.Has(TiffTag.TileByteCounts) ? TiffTag.TileByteCounts : TiffTag.StripByteCounts
        );
        if (offsets.Length < blockCount || (compression != TiffCodec.None && lengths.Length < blockCount))
        {
            throw new InvalidDataException(
                $"its size calls for {blockCount} strips or tiles, "
                    + $"but it lists {Math.Min(offsets.Length, lengths.Length)}"
            );
        }

        for (int index = 0; index < blockCount; index++)
        {
            long needed = (long)Rows(index) * rowBytes,
                stored = index < lengths.Length ? lengths[index] : needed;
            Bytes += needed;
            if (IsAbsent(index))
            {
                continue;
            }

            Limits.CheckLength(offsets[index] + stored, stream.Length);
            Refuse(
                compression != TiffCodec.None && stored > Array.MaxLength,
                "a compressed strip past the limit of 2 GB"
            );
            Limits.CheckLength(needed / expansion, stored);
        }

        // Blocks that are left out prove nothing of the size, so they are held to what the best codec could achieve.
        Limits.CheckLength(Bytes / TiffCodec.MostExpansion(TiffCodec.Zstandard), stream.Length);
    }

    public int Height { get; }

    public int Width { get; }

    public int SampleCount { get; }

    public int Bits { get; }

    /// <summary>The least type that holds a sample.</summary>
    public SampleType Type { get; }

    public int Photometric { get; }

    /// <summary>The bytes of the image when it is expanded.</summary>
    public long Bytes { get; }

    /// <summary>Whether each sample has blocks of its own.</summary>
    public bool IsPlanar => blockSamples < SampleCount;

    private bool IsPacked => Bits is not (8 or 16 or 32 or 64);

    /// <summary>Checks that every block expands to its full size, without keeping any.</summary>
    public void Rehearse()
    {
        for (int index = 0; index < blockCount && compression != TiffCodec.None; index++)
        {
            using var rows = IsAbsent(index) ? null : Expand(index);
            long needed = (long)Rows(index) * rowBytes;
            Limits.CheckLength(needed, rows is null ? needed : Limits.Skip(rows, needed));
        }
    }

    /// <summary>Whether the page is plain bytes in one run, and the file has room for so many more behind it.</summary>
    public bool IsFollowedBy(int planes)
    {
        long end = offsets[0];
        for (int index = 0; index < blockCount; end += (long)Rows(index++) * rowBytes)
        {
            if (offsets[index] != end || IsAbsent(index))
            {
                return false;
            }
        }

        return compression == TiffCodec.None && end + ((double)planes * Bytes) <= stream.Length;
    }

    /// <summary>Puts each sample in its grid, from a given cell on.</summary>
    /// <param name="grids">One for each sample.</param>
    /// <param name="firstCell">Where the page starts in them.</param>
    /// <param name="absent">The value of blocks that a sparse file leaves out.</param>
    /// <param name="later">Above 0 for a plane that follows this page without a directory.</param>
    public void Read(ReadOnlySpan<double[]> grids, int firstCell, double absent, int later)
    {
        byte[] row = new byte[rowBytes],
            spare = predictor == 3 ? new byte[rowBytes] : [];
        double[] values = new double[blockWidth * blockSamples];
        for (int index = 0; index < blockCount; index++)
        {
            stream.Position = IsAbsent(index) ? 0 : offsets[index] + (later * Bytes);
            using var expanded = compression == TiffCodec.None || IsAbsent(index) ? null : Expand(index);
            int left = index % blocksAcross * blockWidth,
                columns = Math.Min(blockWidth, Width - left);
            for (int y = Top(index); y < Top(index) + Rows(index); y++)
            {
                if (IsAbsent(index))
                {
                    Array.Fill(values, absent);
                }
                else
                {
                    (expanded ?? stream).ReadExactly(row);
                    DecodeRow(row, spare, values);
                }

                for (int sample = 0; sample < blockSamples; sample++)
                {
                    var target = grids[(index / blocksPerPlane) + sample]
                        .AsSpan(firstCell + (y * Width) + left, columns);
                    for (int x = 0; x < target.Length; x++)
                    {
                        target[x] = values[(x * blockSamples) + sample];
                    }
                }
            }
        }
    }

    private static void Refuse(bool condition, string feature)
    {
        if (condition)
        {
            throw new InvalidDataException($"it has {feature}, which is not supported; {TiffCodec.Conversion}");
        }
    }

    private static (int Bits, SampleType Type) ReadType(TiffDirectory directory)
    {
        long bits = directory.Number(TiffTag.BitsPerSample, 1),
            format = directory.Number(TiffTag.SampleFormat, 1);
        char kind = format switch
        {
            1 or 4 => 'u',
            2 => 'i',
            3 => 'f',
            5 or 6 => throw new InvalidDataException("it holds complex numbers; save the real part or the magnitude"),
            _ => '?',
        };
        long width =
            kind == 'u' && bits is > 0 and < 32 ? System.Numerics.BitOperations.RoundUpToPowerOf2((uint)bits) : bits;
        return (
            (int)bits,
            Samples.Find(kind, width)
                ?? throw new InvalidDataException($"its samples, of {bits} bits in format {format}, are not supported")
        );
    }

    private int ReadPhotometric()
    {
        long stated = directory.Number(TiffTag.Photometric, SampleCount >= 3 ? Rgb : BlackIsZero);
        string name = stated switch
        {
            5 => "CMYK",
            YCbCr => "YCbCr",
            8 or 9 or 10 => "Lab",
            _ => $"number {stated}",
        };
        return stated switch
        {
            WhiteIsZero or BlackIsZero => (int)stated,
            Mask => BlackIsZero,
            Rgb when SampleCount >= 3 => Rgb,
            YCbCr
                when compression == TiffCodec.Jpeg
                    && SampleCount == 3
                    && directory.Number(TiffTag.PlanarConfiguration, 1) == 1 => Rgb,
            Palette when SampleCount == 1 && Bits <= 16 && Type.IsUnsigned() => Palette,
            _ => throw new InvalidDataException(
                $"its colour space, {name} with {SampleCount} samples, is none of grey, RGB and a palette; "
                    + "convert it with `tiff2rgba -n IN out.tif`"
            ),
        };
    }

    private bool IsAbsent(int index) => offsets[index] == 0 || (index < lengths.Length && lengths[index] == 0);

    private int Top(int index) => index % blocksPerPlane / blocksAcross * blockHeight;

    private int Rows(int index) => Math.Min(blockHeight, Height - Top(index));

    private Stream Expand(int index)
    {
        byte[] packed = new byte[lengths[index]];
        stream.Position = offsets[index];
        stream.ReadExactly(packed);
        return compression == TiffCodec.Jpeg
            ? ExpandJpeg(packed)
            : TiffCodec.Open(compression, packed, (long)Rows(index) * rowBytes);
    }

    /// <summary>The blocks may share their tables, which stand in a JPEG stream of their own.</summary>
    private MemoryStream ExpandJpeg(byte[] packed)
    {
        byte[] whole = directory.Field(TiffTag.JpegTables)?.Data is [.. var tables, 0xFF, 0xD9]
            ? [.. tables, .. packed.Skip(2)]
            : packed;
        bool converted = directory.Number(TiffTag.Photometric, YCbCr) == YCbCr;
        var image = JpegFormat.Decode(converted ? whole : JpegFormat.AsBands(whole));
        Refuse(
            image.Width != blockWidth || (int)image.Comp != blockSamples,
            "JPEG blocks of another size or number of samples than the image's"
        );
        return new(image.Data);
    }

    private void DecodeRow(Span<byte> row, Span<byte> spare, Span<double> values)
    {
        if (IsPacked)
        {
            Samples.Unpack(row, Bits, values);
        }
        else if (predictor == 3)
        {
            TiffCodec.GatherFloats(row, Type.Size(), blockSamples, spare);
            Samples.Decode(spare, Type, bigEndian: true, values);
        }
        else
        {
            if (predictor == 2)
            {
                TiffCodec.SumDifferences(row, Type.Size(), blockSamples, directory.BigEndian);
            }

            Samples.Decode(row, Type, directory.BigEndian, values);
        }
    }
}
