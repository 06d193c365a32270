using System.IO.Compression;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Png;

/// <summary>What a PNG file passes on to the one that is written from it.</summary>
/// <param name="Chunks">The colour space, the size of a pixel, Exif data and text.</param>
/// <param name="Key">In a grey image, the level that is transparent, and the image that shows where.</param>
internal sealed record PngOrigin(PngChunk[] Chunks, (int Level, Grid Image)? Key);

/// <summary>Decodes a PNG file of any depth and colour type to its stored values.</summary>
/// <remarks>
/// StbImageSharp is not used for this, since its safe interface gives only 8 bits, and stretches fewer.
/// </remarks>
internal sealed class PngReader
{
    private const int Grey = 0,
        Rgb = 2,
        Indexed = 3,
        GreyAlpha = 4,
        Rgba = 6;

    private static readonly Pass[] Adam7 =
    [
        new(0, 0, 8, 8),
        new(0, 4, 8, 8),
        new(4, 0, 8, 4),
        new(0, 2, 4, 4),
        new(2, 0, 4, 2),
        new(0, 1, 2, 2),
        new(1, 0, 2, 1),
    ];

    private readonly List<PngChunk> chunks;
    private readonly int height,
        width,
        bits,
        colourType,
        samples;
    private readonly Pass[] passes;

    public PngReader(Stream stream)
    {
        chunks = PngChunk.ReadAll(stream);
        if (chunks[0] is not { Type: "IHDR", Data: [_, _, _, _, _, _, _, _, _, _, 0, 0, 0 or 1] } header)
        {
            throw new InvalidDataException("it has no valid IHDR chunk");
        }

        if (
            chunks.Find(chunk => chunk is { IsCritical: true, Type: not ("IHDR" or "PLTE" or "IDAT" or "IEND") }) is
            { } unknown
        )
        {
            throw new InvalidDataException($"it has a critical chunk, {unknown.Type}, that is no part of PNG");
        }

        Limits.CheckShape([header.Number(4), header.Number(0)]);
        (width, height, bits, colourType) = (
            (int)header.Number(0),
            (int)header.Number(4),
            header.Data[8],
            header.Data[9]
        );
        samples = (colourType, bits) switch
        {
            (Grey, 1 or 2 or 4 or 8 or 16) or (Indexed, 1 or 2 or 4 or 8) => 1,
            (GreyAlpha, 8 or 16) => 2,
            (Rgb, 8 or 16) => 3,
            (Rgba, 8 or 16) => 4,
            _ => throw new InvalidDataException($"PNG has no colour type {colourType} of {bits} bits"),
        };
        Limits.CheckRow((long)width * samples);
        passes =
            header.Data[12] == 0
                ? [new(0, 0, 1, 1)]
                : [.. Adam7.Where(pass => pass.Row < height && pass.Column < width)];
    }

    public Dataset Read()
    {
        byte[] transparency = Find("tRNS")?.Data ?? [];
        bool keyed = colourType is Grey or Rgb && transparency.Length == 2 * samples;
        bool alpha =
            colourType is GreyAlpha or Rgba
            || (colourType == Rgb && keyed)
            || (colourType == Indexed && transparency.Length > 0);
        bool colour = colourType is Rgb or Rgba or Indexed;
        var layout = Layout.Of([height, width], (colour ? 3 : 1) + (alpha ? 1 : 0));
        double[][] grids = Decode(layout);
        var depth = colourType == Indexed ? SampleType.UInt8 : Samples.Find('u', bits)!.Value;
        int Key(int sample) => (transparency[2 * sample] << 8) | transparency[(2 * sample) + 1];
        if (colourType == Indexed)
        {
            ExpandPalette(grids, transparency);
        }
        else if (colourType == Rgb && keyed)
        {
            for (int cell = 0; cell < layout.Cells; cell++)
            {
                grids[3][cell] =
                    grids[0][cell] == Key(0) && grids[1][cell] == Key(1) && grids[2][cell] == Key(2) ? 0 : depth.Most();
            }
        }

        (int Level, Grid Image)? key =
            colourType == Grey && keyed ? (Key(0), Grid.Wrap(layout.GridShape, grids[0])) : null;
        return new(layout, grids, depth, Spacing())
        {
            IsColour = colour,
            HasAlpha = alpha,
            Origin = new PngOrigin([.. chunks.Where(PngMetadata.IsKept)], key),
            Notes = PngMetadata.Read(chunks) with
            {
                Opacity = key?.Image.Map(level => level == key.Value.Level ? 0 : 1),
            },
            Warnings = Find("acTL") is null ? [] : ["The PNG file is animated. Only its default image was read."],
        };
    }

    private PngChunk? Find(string type) => chunks.Find(chunk => chunk.Type == type);

    private double[]? Spacing() =>
        Find("pHYs") is { Data.Length: 9 } size
        && (size.Number(0), size.Number(4)) is ( > 0, > 0) and var (across, down)
        && across != down
            ? [1, (double)down / across]
            : null;

    private int Columns(Pass pass) => ((width - pass.Column - 1) / pass.ColumnStep) + 1;

    private int RowBytes(Pass pass) => (int)((((long)Columns(pass) * samples * bits) + 7) / 8);

    private double[][] Decode(Layout layout)
    {
        using var packed = new MemoryStream();
        chunks.FindAll(chunk => chunk.Type == "IDAT").ForEach(chunk => packed.Write(chunk.Data));
        Stream Inflate() =>
            new ZLibStream(new MemoryStream(packed.GetBuffer(), 0, (int)packed.Length), CompressionMode.Decompress);
        long claimed = passes.Sum(pass => (((height - pass.Row - 1) / pass.RowStep) + 1) * (1L + RowBytes(pass)));
        Limits.CheckExpansion(claimed, packed.Length, Inflate);

        double[][] grids = layout.Allocate();
        using var rows = Inflate();
        foreach (var pass in passes)
        {
            byte[] row = new byte[1 + RowBytes(pass)],
                above = new byte[row.Length];
            double[] values = new double[Columns(pass) * samples];
            for (int y = pass.Row; y < height; y += pass.RowStep, (row, above) = (above, row))
            {
                rows.ReadExactly(row);
                PngFilter.Undo(row[0], row.AsSpan(1), above.AsSpan(1), Math.Max(1, samples * bits / 8));
                Samples.Unpack(row.AsSpan(1), bits, values);
                for (int at = 0, cell = (y * width) + pass.Column; at < values.Length; cell += pass.ColumnStep)
                {
                    for (int sample = 0; sample < samples; sample++)
                    {
                        grids[sample][cell] = values[at++];
                    }
                }
            }
        }

        return grids;
    }

    private void ExpandPalette(double[][] grids, byte[] opacity)
    {
        byte[] palette = Find("PLTE")?.Data ?? throw new InvalidDataException("its palette is missing");
        for (int cell = 0; cell < grids[0].Length; cell++)
        {
            int index = (int)grids[0][cell];
            if (index >= palette.Length / 3)
            {
                throw new InvalidDataException($"a pixel has colour {index} of a palette of {palette.Length / 3}");
            }

            for (int channel = 0; channel < grids.Length; channel++)
            {
                grids[channel][cell] =
                    channel < 3 ? palette[(3 * index) + channel]
                    : index < opacity.Length ? opacity[index]
                    : byte.MaxValue;
            }
        }
    }

    /// <summary>The pixels of one pass of interlacing: the first, and the steps between them.</summary>
    private sealed record Pass(int Row, int Column, int RowStep, int ColumnStep);
}
