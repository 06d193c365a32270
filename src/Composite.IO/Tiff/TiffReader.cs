using Composite.IO.Arrays;
using Composite.IO.Maps;
using Composite.IO.Meaning;
using Composite.IO.Tiff.Stacks;

namespace Composite.IO.Tiff;

/// <summary>Puts the pages of a TIFF file together, with their missing cells, spacing and place.</summary>
internal sealed class TiffReader
{
    /// <summary>The bits of a directory's subfile type.</summary>
    public const int Preview = 1,
        Mask = 4;

    private readonly Stream stream;
    private readonly List<TiffDirectory> all,
        images;
    private readonly List<TiffPage> pages;
    private readonly List<string> warnings = [];
    private readonly TiffStack stack;

    public TiffReader(Stream stream)
    {
        this.stream = stream;
        all = [.. TiffDirectory.ReadAll(stream)];
        images = all.FindAll(directory => KindOf(directory) == 0);
        images =
            images.Count > 0 ? images
            : all.Count > 0 ? all[..1]
            : throw new InvalidDataException("it holds no image");
        pages = ReadPages();
        stack = TiffStack.Of(images[0], pages[0], pages.Count, System.IO.Path.GetFileName(Path), warnings);
    }

    private string Path => (stream as FileStream)?.Name ?? "";

    public Dataset Read()
    {
        var (first, page) = (images[0], pages[0]);

        // ImageJ's palette is only a way to display the measured values.
        bool indexed = page.Photometric == TiffPage.Palette && stack is not ImageJStack,
            colour = indexed || page.Photometric == TiffPage.Rgb;

        // tifffile calls the last of any four planes alpha.
        bool alpha =
            page.SampleCount > (colour ? 3 : 1)
            && stack is not ShapedStack { HasUnnamedPlanes: true }
            && (
                first.Numbers(TiffTag.ExtraSamples) is [.., 1 or 2]
                || (colour && page.SampleCount == 4 && !first.Has(TiffTag.ExtraSamples))
            );
        var layout = stack.Arrange(page, indexed ? 3 : page.SampleCount);
        var sideFiles = new SideFiles(stream);
        double? noData = sideFiles.NoData ?? Numeral.Parse(first.Field(TiffTag.GdalNoData)?.Text);
        noData = noData is { } mark ? page.Type.Nearest(mark) : null;
        double[][] grids = ReadValues(layout, noData, indexed, layout.Channels - (alpha ? 1 : 0), out bool masked);

        var depth = indexed ? SampleType.UInt8 : page.Type;
        var origin = new TiffOrigin(first, stack, page, indexed)
        {
            Depth = depth,
            Channels = layout.Channels,
            NoData = noData,
            HasMask = masked,
        };
        var data = new Dataset(layout, grids, depth, ReadSpacing(layout.GridShape.Length))
        {
            IsColour = colour,
            HasAlpha = alpha,
            TimeAxis = stack.TimeAxis,
            Scaling = stack.Scaling,
            Origin = origin,
            Warnings = [.. warnings],
            Notes = new()
            {
                Format = "TIFF",
                Unit = stack.Unit,
                Profile = first.Field(TiffTag.IccProfile)?.Data,
                Orientation = first.Orientation,
                Particulars = origin.Particulars,
                Dropped = [.. origin.Dropped, .. stack.Dropped, .. OfLaterPages()],
            },
        };
        return sideFiles.Attach(GeoTiff.Read(first)?.Apply(data) ?? data);
    }

    private static long KindOf(TiffDirectory directory) =>
        directory.Number(TiffTag.NewSubfileType, 0) & (Preview | Mask);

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
            double index = grids[0][cell];
            for (int channel = 0; channel < 3; channel++)
            {
                grids[channel][cell] = double.IsNaN(index)
                    ? index
                    : (byte)(map[(channel * colours) + (int)index] >> shift);
            }
        }
    }

    private List<TiffPage> ReadPages()
    {
        static string Describe(TiffPage page) =>
            $"{page.Height} × {page.Width} × {page.SampleCount} of {page.Type} in colour space {page.Photometric}";
        List<TiffPage> read = [];
        foreach (var image in images)
        {
            read.Add(new(stream, image));
            Limits.CheckShape([read.Count, read[0].Height, read[0].Width]);
            if (Describe(read[^1]) != Describe(read[0]))
            {
                throw new InvalidDataException(
                    $"its pages make no volume: page 1 is {Describe(read[0])}, and page {read.Count} is "
                        + $"{Describe(read[^1])}; save each alone with `tiffsplit IN`"
                );
            }
        }

        return read;
    }

    private double[][] ReadValues(Layout layout, double? noData, bool indexed, int fitted, out bool masked)
    {
        int planes = (int)stack.Planes,
            cells = pages[0].Height * pages[0].Width;
        if (planes > pages.Count && !(pages.Count == 1 && pages[0].IsFollowedBy(planes - 1)))
        {
            throw new InvalidDataException($"it is truncated: it holds {pages.Count} of its {planes} images");
        }

        if (pages.Sum(each => each.Bytes) > stream.Length * Limits.PlausibleExpansion)
        {
            pages.ForEach(each => each.Rehearse());
        }

        double[][] grids = layout.Allocate();
        using var maskFile = new FileInfo(Path + ".msk") is { Exists: true, Length: > 0 } file ? file.OpenRead() : null;
        var masks = FindMasks(maskFile);
        masked = masks.Count > 0;
        for (int plane = 0; plane < planes; plane++)
        {
            var (grid, cell) = layout.Locate(layout.Count / planes * plane);
            int index = Math.Min(stack.Pages?[plane] ?? plane, pages.Count - 1);
            pages[index].Read(grids.AsSpan(grid), cell, noData ?? 0, planes > pages.Count ? plane : 0);
            for (int channel = 0; channel < (indexed ? 1 : fitted); channel++)
            {
                Interpret(grids[grid + channel].AsSpan(cell, cells), noData);
            }

            if (indexed)
            {
                ExpandPalette(images[index].Numbers(TiffTag.ColorMap), pages[0], grids.AsSpan(grid, 3), cell);
            }

            if (masks.TryGetValue(images[index], out var mask))
            {
                Hide(mask, grids.AsSpan(grid, fitted), cell);
            }
        }

        return grids;
    }

    private void Interpret(Span<double> values, double? noData)
    {
        if (noData is { } mark)
        {
            values.Replace(mark, double.NaN);
        }

        if (stack.Scaling is var (slope, intercept))
        {
            foreach (ref double value in values)
            {
                value = (slope * value) + intercept;
            }
        }
    }

    /// <summary>A mask follows its image, or stands in a file of its own.</summary>
    private Dictionary<TiffDirectory, TiffPage> FindMasks(Stream? maskFile)
    {
        Dictionary<TiffDirectory, TiffPage> masks = [];
        var image = images[0];
        foreach (var directory in all.Where(directory => directory != images[0]))
        {
            image = KindOf(directory) == 0 ? directory : image;
            if (KindOf(directory) == Mask)
            {
                masks[image] = new(stream, directory);
            }
        }

        if (maskFile is not null && TiffDirectory.ReadAll(maskFile).FirstOrDefault() is { } outer)
        {
            masks.TryAdd(images[0], new(maskFile, outer));
        }

        return masks;
    }

    /// <summary>A mask has one sample for all channels, or one for each. Where it is 0, a cell is missing.</summary>
    private void Hide(TiffPage mask, Span<double[]> grids, int firstCell)
    {
        if ((mask.Height, mask.Width) != (pages[0].Height, pages[0].Width) || mask.SampleCount > pages[0].SampleCount)
        {
            throw new InvalidDataException($"its mask, of {mask.Height} × {mask.Width} cells, does not suit its image");
        }

        double[][] keep = Layout.Of([mask.Height, mask.Width], mask.SampleCount).Allocate();
        mask.Read(keep, 0, absent: 0, later: 0);
        for (int channel = 0; channel < grids.Length; channel++)
        {
            double[] own = keep[Math.Min(channel, keep.Length - 1)];
            for (int cell = 0; cell < own.Length; cell++)
            {
                grids[channel][firstCell + cell] = own[cell] == 0 ? double.NaN : grids[channel][firstCell + cell];
            }
        }
    }

    /// <summary>What the directories after the first say that the output does not.</summary>
    private IEnumerable<string> OfLaterPages()
    {
        if (all.Exists(directory => directory != images[0] && KindOf(directory) == Preview))
        {
            yield return "overviews";
        }

        if (images.Count > 1 && Own(images[^1]) is { Length: > 0 } last && last != Own(images[0]))
        {
            yield return "descriptions of single pages";
        }

        static string? Own(TiffDirectory image) => image.Field(TiffTag.ImageDescription)?.Text;
    }

    /// <summary>
    /// What the description states, else the map's scale, else the resolution. Square pixels alone give 1.
    /// </summary>
    private double[]? ReadSpacing(int rank)
    {
        static bool IsSize(double size) => size > 0 && double.IsFinite(size);
        double Pixel(int fromLast) =>
            images[0].Field(TiffTag.ModelPixelScale)?.Numbers is [_, _, ..] scale ? Math.Abs(scale[fromLast - 1])
            : images[0].Field(fromLast == 1 ? TiffTag.XResolution : TiffTag.YResolution)?.Numbers is [var resolution]
                ? 1 / resolution
            : 1;
        double Stated(int fromLast) => fromLast <= stack.Spacing.Length ? stack.Spacing[^fromLast] : double.NaN;
        double Size(int fromLast) =>
            IsSize(Stated(fromLast)) ? Stated(fromLast)
            : fromLast > 2 || (fromLast == 2 && IsSize(Stated(1))) ? Size(1)
            : Pixel(fromLast);
        double[] spacing = [.. Enumerable.Range(0, rank).Select(axis => Size(rank - axis))];
        return spacing.All(IsSize) && (IsSize(Stated(1)) || spacing.Distinct().Count() > 1) ? spacing : null;
    }
}
