using Composite.IO.Tiff.Stacks;
using static Composite.IO.Tiff.TiffTag;

namespace Composite.IO.Tiff;

/// <summary>What a TIFF file passes on to the one that is written from it.</summary>
internal sealed class TiffOrigin
{
    /// <summary>Tags from here on are a vendor's.</summary>
    private const int FirstPrivate = 32768;

    /// <summary>The most fields that a warning lists by number.</summary>
    private const int MostListed = 8;

    private static readonly TiffTag[] Placing =
    [
        Orientation,
        XResolution,
        YResolution,
        XPosition,
        YPosition,
        ResolutionUnit,
        ModelPixelScale,
        ModelTiepoint,
        ModelTransformation,
        GeoKeyDirectory,
        GeoDoubleParams,
        GeoAsciiParams,
        Rpc,
    ];

    public TiffOrigin(TiffDirectory first, TiffStack stack, TiffPage page, bool indexed)
    {
        TiffField[] Read(TiffTag[] tags) => [.. Array.ConvertAll(tags, first.Field).OfType<TiffField>()];
        (Stack, IsPlanar) = (stack, page.IsPlanar);
        Geometry = Read(Placing);
        Extras = first.Field(ExtraSamples);
        bool grey = !indexed && page.Photometric != TiffPage.Rgb && page.Bits == Arrays.Samples.Bits(page.Type);
        Display = grey ? Read([Photometric, ColorMap]) : [];
        Gdal = first.Field(GdalMetadata)?.Text;

        // Text can be moved to another file. Other fields that we do not know may hold offsets into this one.
        List<string> opaque = [];
        foreach (var (tag, type, _, _) in first.Entries)
        {
            bool descriptive = tag is WhitePoint or PrimaryChromaticities or Xmp or Iptc;
            if (descriptive || !Enum.IsDefined(tag))
            {
                if ((descriptive || type == TiffField.Ascii) && first.Optional(tag) is { } remark)
                {
                    Remarks.Add(remark);
                }
                else if (opaque.Count < MostListed)
                {
                    opaque.Add($"{(int)tag}");
                }
            }
        }

        Dropped = Present(
            indexed ? "palette, which was expanded to colour" : null,
            first.Has(SubImages) ? "sub-images" : null,
            first.Has(ExifDirectory) || first.Has(GpsDirectory) ? "Exif data" : null,
            first.Has(MetaMorphPlanes) ? "MetaMorph metadata" : null,
            opaque.Count > 0 ? $"TIFF field(s) {string.Join(", ", opaque)}" : null
        );
        Particulars = Present([
            first.Has(GeoKeyDirectory) ? "coordinate system" : null,
            first.CountOf(ModelTiepoint) > 6 ? "ground control points" : null,
            first.Has(Rpc) ? "RPCs" : null,
            Display.Length > 1 ? "lookup table" : null,
            page.Photometric == TiffPage.WhiteIsZero ? "inverted grey scale" : null,
            Remarks.Exists(field => (int)field.Tag >= FirstPrivate || field.Tag == Xmp) ? "further TIFF fields" : null,
            .. Gdal is null ? [] : Maps.GdalMetadata.Names(Gdal),
            .. stack.Particulars,
        ]);
    }

    public TiffStack Stack { get; }

    /// <summary>Whether each channel had a plane of its own, which gives the array its shape in tifffile.</summary>
    public bool IsPlanar { get; }

    /// <summary>Fields that hold for any values on the same cells.</summary>
    public TiffField[] Geometry { get; }

    /// <summary>Notes on the whole file, which stand on its first page.</summary>
    public List<TiffField> Remarks { get; } = [];

    /// <summary>How grey values are shown: the photometric interpretation, and perhaps a lookup table.</summary>
    public TiffField[] Display { get; }

    /// <summary>What the samples past the colours are.</summary>
    public TiffField? Extras { get; }

    /// <summary>GDAL's XML.</summary>
    public string? Gdal { get; }

    public string[] Particulars { get; }

    public string[] Dropped { get; }

    public required SampleType Depth { get; init; }

    public required int Channels { get; init; }

    /// <summary>The value that marks a missing cell, if any does.</summary>
    public required double? NoData { get; init; }

    /// <summary>Whether a mask marked the missing cells.</summary>
    public required bool HasMask { get; init; }

    /// <summary>Whether the file is one for GIS programs.</summary>
    public bool IsGeographic => NoData is not null || Array.Exists(Geometry, each => each.Tag is Rpc or ModelTiepoint);

    private static string[] Present(params string?[] names) => [.. names.OfType<string>()];
}
