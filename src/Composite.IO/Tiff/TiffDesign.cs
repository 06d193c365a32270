using Composite.IO.Arrays;
using Composite.IO.Maps;
using Composite.IO.Meaning;
using Composite.IO.Tiff.Stacks;
using static Composite.IO.Tiff.TiffField;

namespace Composite.IO.Tiff;

/// <summary>Decides how a dataset is stored as TIFF, and what the fields say of it.</summary>
internal sealed class TiffDesign
{
    /// <summary>The entries of a lookup table that ImageJ applies to values of any depth.</summary>
    private const int LutLength = 3 * 256;

    private readonly Dataset data;
    private readonly TiffOrigin? origin;
    private readonly TiffPlan plan;
    private readonly bool sameSamples;

    public TiffDesign(Dataset data, ICollection<string> warnings)
    {
        this.data = data;
        origin = data.Origin as TiffOrigin;
        var layout = data.Layout;
        bool values = data.Quantity == Quantity.Value,
            single = layout.Count == (long)Height * Width * data.Channels,
            gaps = data.HasGaps;
        sameSamples = origin?.Channels == data.Channels && (data.Quantity != Quantity.Other || data.Channels == 1);
        var depth = origin?.Stack is ImageJStack ? data.Depth : data.PlainDepth;
        NoData = values && origin?.NoData is { } mark && depth.Nearest(mark) is { } held ? held : null;
        HasMask = origin is { HasMask: true } && single;
        Type = NoData is null && !HasMask ? data.DepthWithGaps(depth, warnings) : depth;

        // Few programs read 2 or 4 bits.
        Type = Type.Bits() < 8 && !(sameSamples && Type == origin!.Depth) ? SampleType.UInt8 : Type;
        Scaling = (Type.IsFloat() ? null : data.Scaling) ?? (1, 0);
        var place = origin is null && data.Grids[0].Rank > 1 ? MapPlace.Of(data) : null;
        bool map = data.Notes.Map is not null || origin?.IsGeographic == true;
        NoData ??= (map || place is not null) && gaps && Type.IsFloat() && !HasMask ? double.NaN : null;

        bool planar = sameSamples && origin!.IsPlanar;

        // GIS programs would show a description of ours among the raster's own metadata.
        plan = origin?.Stack.Plan(data, Type, sameSamples, warnings)
            ?? (map && single && layout.GridShape.Length == 2 ? new([]) : ShapedStack.Describe(data, planar));
        plan = planar ? plan with { Interleaving = Interleaving.Plane } : plan;
        Describe(place, map);
    }

    public SampleType Type { get; }

    public (double Slope, double Intercept) Scaling { get; }

    /// <summary>The value that stands for a missing cell.</summary>
    public double? NoData { get; }

    /// <summary>Whether a mask follows the one image.</summary>
    public bool HasMask { get; }

    public int Width => data.Layout.GridShape[^1];

    public int Height => data.Layout.GridShape is [.., var rows, _] ? rows : 1;

    /// <summary>The values of a cell that lie together in a row.</summary>
    public int RowSamples => plan.Interleaving == Interleaving.Pixel ? data.Channels : 1;

    public int PageSamples => plan.Interleaving == Interleaving.Page ? 1 : data.Channels;

    /// <summary>The fields of every page, but for those of its size and strips.</summary>
    public List<TiffField> Fields { get; } = [];

    /// <summary>The further fields of the first page.</summary>
    public List<TiffField> FirstFields { get; } = [];

    /// <summary>The array's axes, from the one that varies slowest in the file to the fastest.</summary>
    public int[] Order
    {
        get
        {
            int[] channel = data.Layout.AxesOf(AxisKind.Channel),
                space = data.Layout.AxesOf(AxisKind.Space),
                plane = space[Math.Max(0, space.Length - 2)..];
            int[] within = RowSamples > 1 ? [.. plane, .. channel] : [.. channel, .. plane],
                all = plan.Order ?? [.. Enumerable.Range(0, data.Layout.Shape.Length)];
            return [.. Array.FindAll(all, axis => Array.IndexOf(within, axis) < 0), .. within];
        }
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

    /// <summary>A later field replaces an earlier one with its tag.</summary>
    private void Describe(MapPlace? place, bool map)
    {
        double[] PerSample(double value) => [.. Enumerable.Repeat(value, PageSamples)];
        bool colour = data.IsColour && PageSamples > 1;
        Fields.AddRange(
            Of(TiffTag.BitsPerSample, Short, PerSample(Type.Bits())),
            Of(TiffTag.SampleFormat, Short, PerSample(1 + "uif".IndexOf(Type.Kind(), StringComparison.Ordinal))),
            Of(TiffTag.SamplesPerPixel, Short, PageSamples),
            Of(TiffTag.Photometric, Short, colour ? TiffPage.Rgb : TiffPage.BlackIsZero),
            Of(TiffTag.PlanarConfiguration, Short, RowSamples == PageSamples ? 1 : 2)
        );
        if (PageSamples - (colour ? 3 : 1) is > 0 and var extra)
        {
            Fields.Add(
                sameSamples && origin!.Extras?.Count == extra
                    ? origin.Extras
                    : Of(TiffTag.ExtraSamples, Short, [.. new double[extra - 1], data.HasAlpha ? 2 : 0])
            );
        }

        if (NoData is { } mark)
        {
            Fields.Add(Of(TiffTag.GdalNoData, Numeral.Write(mark)));
        }

        if (data.Notes.ProfileFor(data) is { } profile)
        {
            Fields.Add(new(TiffTag.IccProfile, Undefined, profile));
        }

        DescribeGeometry(place, map);
        FirstFields.AddRange([.. origin?.Remarks ?? [], .. plan.Fields]);
        if (origin?.Gdal is { } xml && GdalMetadata.For(data.Quantity, xml) is { } kept)
        {
            FirstFields.Add(Of(TiffTag.GdalMetadata, kept));
        }

        if (origin is not null && sameSamples && data.Quantity != Quantity.Other)
        {
            Fields.AddRange(Type == origin.Depth ? origin.Display : origin.Display.Where(SuitsAnyDepth));
        }
    }

    private bool SuitsAnyDepth(TiffField display) =>
        display.Tag == TiffTag.ColorMap
            ? origin!.Stack is ImageJStack && display.Count == LutLength
            : display.Numbers is [TiffPage.WhiteIsZero] && data.Quantity == Quantity.Value;

    private void DescribeGeometry(MapPlace? place, bool map)
    {
        // A description or a map that is kept has the spacing already, and a resolution of ours might contradict it.
        var spacing = data.Grids[0].Spacing;
        bool stated = origin?.Geometry.Any(field => field.Tag == TiffTag.XResolution) == true;
        if (!stated && !map && origin?.Stack is not (ImageJStack or OmeStack))
        {
            Fields.AddRange(
                Resolution(TiffTag.XResolution, spacing[^1]),
                Resolution(TiffTag.YResolution, spacing[Math.Max(0, spacing.Length - 2)]),
                Of(TiffTag.ResolutionUnit, Short, 1)
            );
        }

        if (data.Notes.Orientation is { } orientation)
        {
            Fields.Add(Of(TiffTag.Orientation, Short, orientation));
        }

        Fields.AddRange(origin?.Geometry ?? (place is null ? [] : GeoTiff.Fields(place)));
    }
}
