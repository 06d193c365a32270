using Composite.IO.Arrays;
using PureHDF;

namespace Composite.IO.Hdf;

/// <summary>What an HDF5 file passes on to the one that is written from it.</summary>
/// <param name="Root">The whole file.</param>
/// <param name="Variable">The dataset that was read.</param>
/// <param name="Packing">How its values were stored.</param>
/// <param name="Shape">Its shape.</param>
internal sealed record HdfOrigin(HdfItem Root, HdfItem Variable, HdfPacking Packing, long[] Shape);

/// <summary>Reads one variable as a dataset.</summary>
internal static class HdfReader
{
    /// <summary>Chunks that were never written take no room, so a size is held to what a good codec achieves.</summary>
    private const int MostExpansion = 1 << 15;

    public static Dataset Read(Stream stream, ReadOptions options)
    {
        HdfFilters.Register();
        using var file = H5File.Open(stream, leaveOpen: true);
        var tree = new HdfTree(file);
        (string, int, bool) Describe(string name, HdfItem item) =>
            (name, tree.Datasets[item].Space.Dimensions.Count(length => length > 1), item.IsData && item.Path == name);
        var variable = tree.Names[
            Variables.Choose([.. tree.Names.Select(each => Describe(each.Key, each.Value))], options)
        ];
        var dataset = tree.Datasets[variable];
        var part = HdfContent.PartOf(dataset.Type);
        var stored = Check(tree, variable, part ?? dataset.Type);
        long[] shape =
        [
            .. dataset.Space.Dimensions.DefaultIfEmpty(1UL).Select(length => long.CreateSaturating(length)),
        ];
        Limits.CheckShape(shape);
        bool chunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        Limits.CheckLength(
            HdfContent.BytesOf(dataset.Space, dataset.Type) / (chunked ? MostExpansion : 1),
            stream.Length
        );
        tree.KeepAllBut(variable);

        // Time beside two or three other axes is a series, as in a movie.
        HdfAxis[] axes = [.. shape.Select((_, axis) => new HdfAxis(variable, shape, axis))];
        int time = shape.Length > 2 ? Array.FindIndex(axes, axis => axis.IsTime) : -1;
        var layout = Layout.OfArray(shape, options.LastAxis, complex: part is not null);
        bool named = time >= 0 && (time < shape.Length - 1 || options.LastAxis is null);
        layout = named ? layout.WithKind(time, AxisKind.Series) : layout;

        bool bigEndian = HdfContent.IsBigEndian(dataset);
        var packing = new HdfPacking(variable, stored, part is null ? FillOf(dataset, stored, bigEndian) : null);
        var plain = Dataset.OfArray(
            layout,
            ReadValues(dataset, layout, packing, bigEndian),
            packing.Type,
            part is not null,
            options
        );
        var data = new Dataset(plain)
        {
            TimeAxis = named ? time : plain.TimeAxis,
            Scaling = packing.Scaling,
            Origin = new HdfOrigin(tree.Root, variable, packing, shape),
            Notes = new()
            {
                Format = "HDF5",
                Variable = variable.Path,
                Particulars = variable.Attributes.Keys.Except(HdfPacking.Names).Any() ? ["attributes"] : [],
                Dropped = tree.Lost.Count > 0 ? [$"objects {Variables.List(tree.Lost)}"] : [],
                Irreplaceable = tree.Lost.Count > 0 ? (stream as FileStream)?.Name : null,
            },
        };
        return HdfAxis.Place(data, variable, [.. layout.AxesOf(AxisKind.Space).Select(axis => axes[axis])]);
    }

    private static SampleType Check(HdfTree tree, HdfItem variable, IH5DataType type)
    {
        string name = Variables.List([variable.Path]);
        if (HdfTree.IsElsewhere(tree.Datasets[variable]))
        {
            throw new InvalidDataException(
                $"the values of {name} lie in other files; gather them with `h5repack -l CONTI IN out.h5`"
            );
        }

        return Array.Find(HdfPacking.Names, attribute => tree.Lost.Contains($"{variable.Path}@{attribute}")) is { } lost
            ? throw new InvalidDataException($"the attribute {lost} of {name} cannot be read")
            : HdfContent.TypeOf(type)
                ?? throw new InvalidDataException($"{name} holds no plain numbers, but {type.Class}");
    }

    private static double? FillOf(IH5Dataset dataset, SampleType type, bool bigEndian)
    {
        if (dataset.FillValue.Value is not { } bytes || bytes.Length != type.Size())
        {
            return null;
        }

        double fill = 0;
        Samples.Decode([.. bytes], type, bigEndian, new(ref fill));
        return fill;
    }

    private static double[][] ReadValues(IH5Dataset dataset, Layout layout, HdfPacking packing, bool bigEndian)
    {
        double[][] grids = layout.Allocate();
        var cursor = Cursor.Over(layout);
        double[] values = new double[Samples.Chunk];
        byte[] bytes = [];
        int size = packing.Type.Size();
        ulong chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? Math.Max(1, dataset.Layout.Chunks[0]) : 1;
        foreach (var (selection, count) in HdfContent.Slabs(dataset.Space.Dimensions, dataset.Type.Size, chunk))
        {
            Array.Resize(ref bytes, count * dataset.Type.Size);
            Array.Clear(bytes);
            dataset.Read(bytes, selection);
            for (var rest = bytes.AsSpan(); !rest.IsEmpty; rest = rest[Math.Min(rest.Length, Samples.Chunk * size)..])
            {
                var run = values.AsSpan(0, Math.Min(Samples.Chunk, rest.Length / size));
                Samples.Decode(rest, packing.Type, bigEndian, run);
                packing.Unpack(run);
                cursor.Store(run, grids);
            }
        }

        return grids;
    }
}
