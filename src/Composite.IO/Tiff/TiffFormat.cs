using System.Globalization;
using Composite.IO.Arrays;

namespace Composite.IO.Tiff;

/// <summary>What a TIFF file passes on to the one that is written from it.</summary>
/// <param name="Geometry">Fields that hold for any values on the same cells.</param>
/// <param name="Meaning">Fields that hold only for values of the same depth and channels.</param>
/// <param name="Depth">That depth.</param>
/// <param name="Channels">Those channels.</param>
/// <param name="NoData">The value that marks a missing cell, if any does.</param>
internal sealed record TiffOrigin(
    TiffField[] Geometry,
    TiffField[] Meaning,
    SampleType Depth,
    int Channels,
    double? NoData
);

/// <summary>TIFF and BigTIFF.</summary>
/// <remarks>LibTiff.NET is not used, since it reads neither Zstandard nor differenced samples of 64 bits.</remarks>
internal sealed class TiffFormat : Format
{
    private static readonly TiffTag[] Geometry =
    [
        TiffTag.Orientation,
        TiffTag.XResolution,
        TiffTag.YResolution,
        TiffTag.XPosition,
        TiffTag.YPosition,
        TiffTag.ResolutionUnit,
        TiffTag.ModelPixelScale,
        TiffTag.ModelTiepoint,
        TiffTag.ModelTransformation,
        TiffTag.GeoKeyDirectory,
        TiffTag.GeoDoubleParams,
        TiffTag.GeoAsciiParams,
    ];

    public override string Name => "TIFF";

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        // Bit 0 marks a preview, and bit 2 a mask.
        var all = TiffDirectory.ReadAll(stream).ToList();
        var images = all.FindAll(directory => (directory.Number(TiffTag.NewSubfileType, 0) & 0b101) == 0);
        images =
            images.Count > 0 ? images
            : all.Count > 0 ? all[..1]
            : throw new InvalidDataException("it holds no image");
        var pages = ReadPages(stream, images);
        var (first, page) = (images[0], pages[0]);
        string description = first.Field(TiffTag.ImageDescription)?.Text ?? "";
        var stack = TiffStack.Of(description, pages.Count, page);

        // ImageJ's palette is only a way to display the measured values.
        bool indexed = page.Photometric == TiffPage.Palette && !TiffStack.IsImageJ(description);
        long[] plane = stack.IsCurve ? [page.Width] : [page.Height, page.Width];
        var layout = new Layout(
            [.. stack.Axes.Select(axis => axis.Length), .. plane],
            [.. stack.Axes.Select(axis => axis.Kind), .. new AxisKind[plane.Length]]
        ).WithChannels(indexed ? 3 : page.SampleCount);
        if (pages.Sum(each => each.Bytes) > stream.Length * Limits.PlausibleExpansion)
        {
            pages.ForEach(each => each.Rehearse());
        }

        double[][] grids = layout.Allocate();
        for (int index = 0; index < pages.Count; index++)
        {
            var (grid, cell) = layout.Locate(layout.Count / pages.Count * index);
            pages[index].Read(grids.AsSpan(grid), cell);
            if (indexed)
            {
                ExpandPalette(images[index].Numbers(TiffTag.ColorMap), page, grids.AsSpan(grid, 3), cell);
            }
        }

        var depth = indexed ? SampleType.UInt8 : page.Type;
        bool colour = indexed || page.Photometric == TiffPage.Rgb;
        bool alpha =
            page.SampleCount > (colour ? 3 : 1)
            && (
                first.Numbers(TiffTag.ExtraSamples) is [.., 1 or 2]
                || (colour && page.SampleCount == 4 && !first.Has(TiffTag.ExtraSamples))
            );
        double? noData = indexed ? null : MarkMissing(first, depth, grids, alpha ? layout.Channels : 0);
        TiffField[] Kept(TiffTag[] tags) => [.. tags.Select(first.Field).OfType<TiffField>()];
        TiffTag[] meaning =
        [
            TiffTag.IccProfile,
            TiffTag.ExtraSamples,
            .. colour || page.Bits != depth.Bits() ? [] : (TiffTag[])[TiffTag.Photometric, TiffTag.ColorMap],
            .. TiffStack.StatesShape(description) || indexed ? [] : (TiffTag[])[TiffTag.ImageDescription],
        ];
        return new(layout, grids, depth, ReadSpacing(first, stack, layout.GridShape.Length))
        {
            IsColour = colour,
            HasAlpha = alpha,
            Origin = new TiffOrigin(Kept(Geometry), Kept(meaning), depth, layout.Channels, noData),
        };
    }

    public override bool Holds(SampleType depth) => depth.Bits() >= 8;

    public override void Check(Layout layout)
    {
        Limits.CheckRow((long)layout.GridShape[^1] * layout.Channels);
        if (layout.Channels > ushort.MaxValue)
        {
            throw new InvalidDataException($"TIFF holds at most {ushort.MaxValue} channels; use .npy");
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings) =>
        TiffWriter.Write(stream, data, warnings);

    private static List<TiffPage> ReadPages(Stream stream, List<TiffDirectory> images)
    {
        static string Describe(TiffPage page) =>
            $"{page.Height} × {page.Width} × {page.SampleCount} of {page.Type} in colour space {page.Photometric}";
        List<TiffPage> pages = [];
        foreach (var image in images)
        {
            pages.Add(new(stream, image));
            Limits.CheckShape([pages.Count, pages[0].Height, pages[0].Width]);
            if (Describe(pages[^1]) != Describe(pages[0]))
            {
                throw new InvalidDataException(
                    $"its pages make no volume: page 1 is {Describe(pages[0])}, and page {pages.Count} is {Describe(pages[^1])}"
                );
            }
        }

        return pages;
    }

    /// <summary>Gives colours of 8 bits. The map holds 16, but some writers fill only the low byte.</summary>
    private static void ExpandPalette(long[] map, TiffPage page, Span<double[]> grids, int firstCell)
    {
        int colours = 1 << page.Bits;
        int shift =
            map.Length < 3 * colours ? throw new InvalidDataException("its palette is missing or short")
            : map.Max() > byte.MaxValue ? 8
            : 0;
        for (int cell = firstCell; cell < firstCell + (page.Height * page.Width); cell++)
        {
            for (int channel = 0, index = (int)grids[0][cell]; channel < 3; channel++)
            {
                grids[channel][cell] = (byte)(map[(channel * colours) + index] >> shift);
            }
        }
    }

    /// <summary>
    /// Turns GDAL's no-data value into NaN, in every grid but each alpha, which is every so many grids.
    /// </summary>
    private static double? MarkMissing(TiffDirectory directory, SampleType depth, double[][] grids, int alphaEvery)
    {
        if (
            !double.TryParse(
                directory.Field(TiffTag.GdalNoData)?.Text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double mark
            )
        )
        {
            return null;
        }

        mark = depth == SampleType.Float32 ? (float)mark : mark;
        foreach (double[] grid in grids.Where((_, index) => alphaEvery == 0 || (index + 1) % alphaEvery != 0))
        {
            grid.AsSpan().Replace(mark, double.NaN);
        }

        return mark;
    }

    /// <summary>
    /// What the description states, else the map's scale, else the resolution. Square pixels alone give 1.
    /// </summary>
    private static double[]? ReadSpacing(TiffDirectory directory, TiffStack stack, int rank)
    {
        static bool IsSize(double size) => size > 0 && double.IsFinite(size);
        double Pixel(int fromLast) =>
            directory.Field(TiffTag.ModelPixelScale)?.Numbers is [_, _, ..] scale
                ? Math.Abs(scale[fromLast - 1])
                : 1
                    / (
                        directory.Field(fromLast == 1 ? TiffTag.XResolution : TiffTag.YResolution)?.Numbers
                            is [var resolution]
                            ? resolution
                            : 1
                    );
        double Stated(int fromLast) => fromLast <= stack.Spacing.Length ? stack.Spacing[^fromLast] : double.NaN;
        double Size(int fromLast) =>
            IsSize(Stated(fromLast)) ? Stated(fromLast)
            : fromLast > 2 ? Size(1)
            : Pixel(fromLast);
        double[] spacing = [.. Enumerable.Range(0, rank).Select(axis => Size(rank - axis))];
        return spacing.All(IsSize) && (IsSize(Stated(1)) || spacing.Distinct().Count() > 1) ? spacing : null;
    }
}
