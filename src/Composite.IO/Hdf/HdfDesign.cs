using Composite.IO.Arrays;
using Composite.IO.Maps;
using Composite.IO.Meaning;

namespace Composite.IO.Hdf;

/// <summary>Decides how a dataset is stored in HDF5, and what stands around it.</summary>
internal sealed class HdfDesign
{
    /// <summary>NetCDF's own numbering of dimensions, which one more would upset. It does well without.</summary>
    private static readonly string[] Numbering = ["_Netcdf4Dimid", "_Netcdf4Coordinates"];

    private readonly HdfOrigin? origin;

    public HdfDesign(Dataset data, ICollection<string> warnings)
    {
        Data = data;
        origin = data.Origin as HdfOrigin;
        var packing = origin?.Packing;
        bool alike = data.Quantity == Quantity.Value && packing?.Type == data.Depth && packing.Scaling == data.Scaling;
        var depth = alike ? data.Depth : data.PlainDepth;
        Type = alike && packing!.Mark is not null ? depth : data.DepthWithGaps(depth, warnings);
        Type = Type.Bits() < 8 ? SampleType.UInt8 : Type;
        Packing = alike && Type == packing!.Type ? packing : null;

        Variable = origin?.Variable ?? new(data.Notes.PlainVariable);
        Root = origin?.Root ?? new("") { Children = new() { [Variable.Name] = Variable } };
        Attributes = new(Variable.Attributes);
        DescribeValues();
        if (origin is null)
        {
            AddCoordinates(warnings);
        }
        else
        {
            Scales = Variable.Scales;
            AddComponents();
        }
    }

    public Dataset Data { get; }

    public SampleType Type { get; }

    /// <summary>The input's packing, if it still holds.</summary>
    public HdfPacking? Packing { get; }

    public HdfItem Root { get; }

    public HdfItem Variable { get; }

    /// <summary>The variable's attributes and coordinates, in place of those that it was read with.</summary>
    public OrderedDictionary<string, HdfValue> Attributes { get; }

    /// <inheritdoc cref="Attributes"/>
    public HdfItem[][] Scales { get; private set; } = [];

    /// <summary>New coordinates, which go in the root.</summary>
    public List<HdfItem> Added { get; } = [];

    /// <summary>Other measurements go with an estimate, but not with its errors or directions.</summary>
    public bool Keeps(HdfItem item) =>
        item == Variable
        || item.Children is not null
        || (item.Value is not null && (Data.Quantity == Quantity.Value || !item.IsData));

    public bool Keeps(string attribute) => Added.Count == 0 || !Numbering.Contains(attribute);

    private void DescribeValues()
    {
        string[] stale =
        [
            "actual_range",
            .. Packing is { IsRetyped: false } ? [] : HdfPacking.Names,
            .. Data.Quantity == Quantity.Value ? [] : (string[])["standard_name"],
            .. Data.Quantity == Quantity.Other ? ["units", "long_name"] : (string[])[],
        ];
        Array.ForEach(stale, name => Attributes.Remove(name));
        if (Packing is { IsRetyped: true, Scaling: var (slope, intercept) })
        {
            Attributes[HdfPacking.Scale] = HdfValue.Of(SampleType.Float64, slope);
            Attributes[HdfPacking.Offset] = HdfValue.Of(SampleType.Float64, intercept);
        }

        bool marked = Attributes.ContainsKey(HdfPacking.Fill) || Attributes.ContainsKey("missing_value");
        if (!marked && (Packing?.Mark is not null || Data.HasGaps) && (Data.HasGaps || Variable.Scales.Length == 0))
        {
            Attributes[HdfPacking.Fill] = HdfValue.Of(Type, Packing?.Mark ?? double.NaN);
        }
    }

    /// <summary>A direction has one axis more than the variable, and NetCDF wants a dimension for each.</summary>
    private void AddComponents()
    {
        int[] shape = Data.Layout.Shape;
        if (Scales.Length > 0 && (shape.Length != Scales.Length || shape[^1] != origin!.Shape[^1]))
        {
            bool channels = Data.Channels > 1;
            Scales =
            [
                .. Scales.Take(shape.Length - (channels ? 1 : 0)),
                .. channels
                    ?
                    [
                        [Add("component", shape[^1], 0, 1)],
                    ]
                    : (HdfItem[][])[],
            ];
        }
    }

    /// <summary>An array from another format gets coordinates, if it has any to speak of.</summary>
    private void AddCoordinates(ICollection<string> warnings)
    {
        var (layout, grid) = (Data.Layout, Data.Grids[0]);
        var map = MapPlace.Of(Data);
        if (map is { IsTurned: true })
        {
            warnings.Add("The HDF5 output does not keep the input's map coordinates, which are turned.");
            map = null;
        }

        if (
            map is null
            && grid.Spacing.All(step => step == 1)
            && grid.Origin.All(place => place == 0)
            && layout.Grids == layout.Channels
        )
        {
            return;
        }

        int[] space = layout.AxesOf(AxisKind.Space);
        HdfItem Describe(int length, int axis)
        {
            int along = Array.IndexOf(space, axis),
                fromLast = map is null || along < 0 ? 0 : space.Length - along;
            var (scale, role) = fromLast switch
            {
                1 => (Add("x", length, map!.X, map.Across.X), "X"),
                2 => (Add("y", length, map!.Y, map.Down.Y), "Y"),
                _ when along < 0 => (Add($"axis{axis}", length, 0, 1), axis == Data.TimeAxis ? "T" : null),
                _ => (
                    Add(
                        $"axis{axis}",
                        length,
                        grid.Origin[along],
                        grid.Descending[along] ? -grid.Spacing[along] : grid.Spacing[along]
                    ),
                    null
                ),
            };
            if (role is not null)
            {
                scale.Attributes["axis"] = HdfValue.Of(role);
            }

            if (along >= 0 && (map is null || Data.Notes.Unit is { Length: > 0 }))
            {
                scale.Attributes["units"] = HdfValue.Of(Data.Notes.Unit is { Length: > 0 } unit ? unit : "1");
            }

            return scale;
        }

        Scales = [.. layout.Shape.Select((length, axis) => (HdfItem[])[Describe(length, axis)])];
    }

    private HdfItem Add(string name, int length, double first, double step)
    {
        for (; Root.Children!.ContainsKey(name); name += "_") { }

        Added.Add(
            new(name)
            {
                Value = HdfValue.Of(
                    SampleType.Float64,
                    [.. Enumerable.Range(0, length).Select(index => first + (index * step))]
                ),
                Attributes = { ["CLASS"] = HdfValue.Of("DIMENSION_SCALE"), ["NAME"] = HdfValue.Of(name) },
            }
        );
        return Added[^1];
    }
}
