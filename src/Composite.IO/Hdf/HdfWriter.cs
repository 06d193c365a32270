using System.Numerics;
using System.Runtime.InteropServices;
using Composite.IO.Arrays;
using PureHDF;

namespace Composite.IO.Hdf;

/// <summary>Writes an uncompressed file through PureHDF.</summary>
internal sealed class HdfWriter(Stream stream, HdfDesign design, ICollection<string> warnings) : ITyped<bool>
{
    private readonly Dictionary<HdfItem, H5Object> made = [];
    private readonly FixedTexts fixedTexts = new();

    /// <summary>h5py knows truth values by these names.</summary>
    private enum Truth : byte
    {
        FALSE,
        TRUE,
    }

    public static void Write(Stream stream, HdfDesign design, ICollection<string> warnings) =>
        HdfValue.With(design.Type, new HdfWriter(stream, design, warnings));

    public bool Run<T>()
        where T : unmanaged, INumber<T>
    {
        ulong[] shape = Array.ConvertAll(design.Data.Layout.Shape, length => (ulong)length);
        var variable = new H5Dataset<T[]>(fileDims: shape);
        var file = new H5File();
        design.Added.ForEach(scale => file[scale.Name] = Make(scale, variable));
        Fill(file, design.Root, variable);

        using (var writer = file.BeginWrite(stream, new(PreferCompactDatasetLayout: false)))
        {
            var (slope, intercept) = design.Packing?.Scaling ?? (1, 0);
            var quantiser = new Quantiser(design.Type, slope, intercept);
            var cursor = Cursor.Over(design.Data.Layout);
            foreach (var (selection, count) in HdfContent.Slabs(shape, design.Type.Size()))
            {
                var slab = new T[count];
                Encode(cursor, quantiser, MemoryMarshal.AsBytes(slab.AsSpan()));
                writer.Write(variable, slab, fileSelection: selection);
            }

            quantiser.Report(design.Data, warnings);
        }

        fixedTexts.Mend(stream);
        return true;
    }

    private void Encode(Cursor cursor, Quantiser quantiser, Span<byte> bytes)
    {
        int size = design.Type.Size();
        double[] values = new double[Samples.Chunk];
        for (; !bytes.IsEmpty; bytes = bytes[Math.Min(bytes.Length, Samples.Chunk * size)..])
        {
            var run = values.AsSpan(0, Math.Min(Samples.Chunk, bytes.Length / size));
            cursor.Fetch(design.Data.Grids, run);
            quantiser.Apply(run);
            if (design.Packing is { } packing)
            {
                // An estimate beyond the valid range would read as missing.
                foreach (ref double value in run)
                {
                    value = Math.Min(Math.Max(value, packing.Least), packing.Most);
                }

                quantiser.Mark(run, packing.Mark ?? double.NaN);
            }

            Samples.Encode(run, design.Type, !BitConverter.IsLittleEndian, bytes);
        }
    }

    /// <summary>Coordinates come first, since PureHDF can refer only to what it has written.</summary>
    private void Fill(H5Group group, HdfItem item, H5Dataset variable)
    {
        Annotate(group, item.Attributes);
        var children = item.Children!.Where(child => design.Keeps(child.Value));
        foreach (var (name, child) in children.OrderBy(child => (!child.Value.IsScale, !child.Value.HoldsScales)))
        {
            group[name] = made.GetValueOrDefault(child) ?? Make(child, variable);
        }
    }

    private H5Object Make(HdfItem item, H5Dataset variable)
    {
        if (item.Children is not null)
        {
            var group = new H5Group();
            Fill(group, item, variable);
            return made[item] = group;
        }

        bool fitted = item == design.Variable;
        var dataset = fitted ? variable : Dataset(item.Value!);
        Annotate(dataset, fitted ? design.Attributes : item.Attributes);
        var scales = fitted ? design.Scales : item.Scales;
        if (!scales.SelectMany(axis => axis).All(made.ContainsKey))
        {
            warnings.Add(
                $"The HDF5 output does not keep the link from {Variables.List([item.Path])} to its coordinates."
            );
        }
        else if (scales.Length > 0)
        {
            dataset.Attributes["DIMENSION_LIST"] = Array.ConvertAll(scales, axis =>
                Array.ConvertAll(axis, scale => new H5ObjectReference(made[scale]))
            );
        }

        return made[item] = dataset;
    }

    private void Annotate(H5Object owner, OrderedDictionary<string, HdfValue> attributes)
    {
        foreach (var (name, value) in attributes.Where(attribute => design.Keeps(attribute.Key)))
        {
            var (content, shape, opaque) = Describe(value);
            owner.Attributes[name] = new H5Attribute(content, shape, opaque);
        }
    }

    private H5Dataset Dataset(HdfValue value)
    {
        var (content, shape, opaque) = Describe(value);
        return new(content, fileDims: shape, opaqueInfo: opaque);
    }

    private (object Content, ulong[]? Shape, H5OpaqueInfo? Opaque) Describe(HdfValue value)
    {
        if (value.FixedLength > 0 && value.Texts is [_, ..])
        {
            var (bytes, opaque) = fixedTexts.Disguise(value);
            return (bytes, value.Shape, opaque);
        }

        Array all = value.Texts
            ?? (value.IsBoolean ? value.As<Truth>() : HdfValue.With(value.Type!.Value, new Typed(value)));
        return value.Shape is [] ? (all.GetValue(0)!, null, null) : (all, value.Shape, null);
    }

    private sealed class Typed(HdfValue value) : ITyped<Array>
    {
        public Array Run<T>()
            where T : unmanaged, INumber<T> => value.As<T>();
    }
}
