namespace Composite.IO.Hdf;

/// <summary>A group or a dataset of an HDF5 file, apart from the file. Several names may lead to one item.</summary>
internal sealed class HdfItem(string path)
{
    /// <summary>The first way to it from the root, without a slash in front.</summary>
    public string Path { get; } = path;

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public OrderedDictionary<string, HdfValue> Attributes { get; } = [];

    /// <summary>Null for a dataset.</summary>
    public OrderedDictionary<string, HdfItem>? Children { get; init; }

    /// <summary>Null for a group, for the variable that is fitted, and for a dataset that cannot be kept.</summary>
    public HdfValue? Value { get; set; }

    /// <summary>For each axis, the datasets that are attached as its coordinates.</summary>
    public HdfItem[][] Scales { get; set; } = [];

    /// <summary>Whether it is a measurement, and neither a scalar nor the coordinates of one.</summary>
    public bool IsData { get; set; }

    public bool IsScale => Text("CLASS") == "DIMENSION_SCALE";

    /// <summary>Whether it is a group with coordinates in it, at any depth.</summary>
    public bool HoldsScales { get; set; }

    /// <summary>Whether it stands for a dimension of NetCDF that has no coordinates.</summary>
    public bool IsBareDimension =>
        Text("NAME")?.StartsWith("This is a netCDF dimension", StringComparison.Ordinal) == true;

    public string? Text(string attribute) => Attributes.GetValueOrDefault(attribute)?.Texts?.FirstOrDefault();

    public double[] Numbers(string attribute) => Attributes.GetValueOrDefault(attribute)?.Numbers ?? [];
}
