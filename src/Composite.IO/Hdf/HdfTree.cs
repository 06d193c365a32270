using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace Composite.IO.Hdf;

/// <summary>The groups, datasets and attributes of an open file, and the names of those that cannot be kept.</summary>
internal sealed class HdfTree
{
    private const int MostDepth = 64;

    /// <summary>An attribute must fit in a header's message, of 64 kB, with its name and type.</summary>
    private const int MostAttributeBytes = 60000;

    private readonly NativeFile file;
    private readonly Dictionary<ulong, HdfItem> byAddress = [];
    private readonly HashSet<HdfItem> open = [];

    public HdfTree(NativeFile file)
    {
        this.file = file;
        Root = Visit(file, "")!;
        foreach (var (item, dataset) in Datasets)
        {
            item.Scales = Attempt(() => ScalesOf(dataset)) ?? [];
        }

        // The conventions of NetCDF name further coordinates in attributes.
        var auxiliary = Datasets
            .Keys.SelectMany(item => $"{item.Text("coordinates")} {item.Text("bounds")}".Split(' '))
            .ToHashSet();
        foreach (var (item, dataset) in Datasets)
        {
            item.IsData =
                HdfContent.TypeOf(HdfContent.PartOf(dataset.Type) ?? dataset.Type) is not null
                && HdfContent.BytesOf(dataset.Space, dataset.Type) > dataset.Type.Size
                && !item.IsScale
                && !auxiliary.Contains(item.Name);
        }
    }

    public HdfItem Root { get; }

    public OrderedDictionary<HdfItem, IH5Dataset> Datasets { get; } = [];

    /// <summary>Every name of every dataset.</summary>
    public OrderedDictionary<string, HdfItem> Names { get; } = [];

    public List<string> Lost { get; } = [];

    /// <summary>Whether the values lie in other files, which this one names. Those are never opened.</summary>
    public static bool IsElsewhere(IH5Dataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
        || Inner(dataset, "InternalExternalFileList") is not null;

    /// <summary>Reads the other datasets, the smallest first, as far as the memory for them lasts.</summary>
    public void KeepAllBut(HdfItem variable)
    {
        double budget = Variables.Budget;
        double Bytes(IH5Dataset dataset) => HdfContent.BytesOf(dataset.Space, dataset.Type);
        foreach (var (item, dataset) in Datasets.Where(each => each.Key != variable).OrderBy(each => Bytes(each.Value)))
        {
            budget -= Bytes(dataset);
            item.Value = budget < 0 || IsElsewhere(dataset) ? null : Attempt(() => HdfContent.Read(dataset));
            if (item.Value is null)
            {
                Lost.Add(item.Path);
            }
        }

        // A dimension that can grow states no length of its own.
        foreach (var (item, dataset) in Datasets)
        {
            foreach (var (scales, length) in item.Scales.Zip(dataset.Space.Dimensions))
            {
                if (
                    scales is [{ IsBareDimension: true } bare]
                    && bare.Value?.Shape is [var held]
                    && held < length
                    && length <= Limits.Grids
                )
                {
                    bare.Value = HdfValue.Of(SampleType.Float32, new double[length]);
                }
            }
        }
    }

    /// <summary>PureHDF reports all that it cannot read by plain exceptions.</summary>
    private static T? Attempt<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>
    /// PureHDF does not show in which file and at which address an object lies. Without that, a second name of the
    /// variable would keep the noisy values, and links in a circle would never end.
    /// </summary>
    private static object? Inner(object owner, string property) =>
        (
            owner.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)
            ?? throw new NotSupportedException($"this version of PureHDF has no {property}")
        ).GetValue(owner);

    private HdfItem? Visit(IH5Object source, string path)
    {
        if (source is not (IH5Group or IH5Dataset) || Inner(source, "Context") != Inner(file, "Context"))
        {
            return null;
        }

        ulong address = (ulong)Inner(Inner(source, "Reference")!, "Value")!;
        if (byAddress.TryGetValue(address, out var known))
        {
            return open.Contains(known) ? null : known;
        }

        if (open.Count > MostDepth || byAddress.Count > Limits.Grids)
        {
            throw new InvalidDataException($"it is past the limit of {Limits.Grids} objects, or of {MostDepth} levels");
        }

        var item = byAddress[address] = new(path) { Children = source is IH5Group ? [] : null };
        ReadAttributes(source, item);
        if (source is IH5Dataset dataset)
        {
            Datasets[item] = dataset;
            return item;
        }

        open.Add(item);
        foreach (var child in ((IH5Group)source).Children().OrderBy(child => child.Name, StringComparer.Ordinal))
        {
            string way = path == "" ? child.Name : $"{path}/{child.Name}";
            if (Visit(child, way) is not { } found)
            {
                Lost.Add(way);
            }
            else if ((item.Children![child.Name] = found).Children is null)
            {
                Names[way] = found;
            }
        }

        item.HoldsScales = item.Children!.Values.Any(child => child.IsScale || child.HoldsScales);
        open.Remove(item);
        return item;
    }

    private void ReadAttributes(IH5Object source, HdfItem item)
    {
        // The links between datasets and their coordinates are made anew.
        foreach (
            var attribute in source.Attributes().Where(each => each.Name is not ("DIMENSION_LIST" or "REFERENCE_LIST"))
        )
        {
            var value =
                attribute.Space.Type == H5DataspaceType.Null && attribute.Type.Class == H5DataTypeClass.String
                    ? HdfValue.Of("")
                    : Attempt(() => HdfContent.Read(attribute));
            if (value is not null && HdfContent.BytesOf(attribute.Space, attribute.Type) <= MostAttributeBytes)
            {
                item.Attributes[attribute.Name] = value;
            }
            else
            {
                Lost.Add($"{item.Path}@{attribute.Name}");
            }
        }
    }

    private HdfItem[][] ScalesOf(IH5Dataset dataset) =>
        !dataset.AttributeExists("DIMENSION_LIST")
            ? []
            : Array.ConvertAll(dataset.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[]?[]>(), axis =>
                (axis ?? [])
                    .Select(reference =>
                        byAddress.GetValueOrDefault(Unsafe.BitCast<NativeObjectReference1, ulong>(reference))
                    )
                    .OfType<HdfItem>()
                    .ToArray()
            );
}
