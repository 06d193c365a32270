using System.IO.Compression;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Nifti;

/// <summary>NIfTI-1 and NIfTI-2 in a single file. The first three axes are space, and the others a series.</summary>
/// <param name="gzipped">Whether to write with gzip. Reading goes by the content.</param>
internal sealed class NiftiFormat(bool gzipped) : Format
{
    private const int SpaceAxes = 3;

    public override string Name => "NIfTI";

    public override Traits Keeps => Traits.Spacing;

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        bool packed = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        Stream Open()
        {
            stream.Position = 0;
            return packed ? new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true) : stream;
        }

        var header = NiftiHeader.Read(Open());
        if (header.IsCifti)
        {
            throw new InvalidDataException(
                "it is CIFTI, whose values lie on surfaces and not on a grid; take its volume out with "
                    + "`wb_command -cifti-separate IN COLUMN -volume-all out.nii`"
            );
        }

        long[] shape = header.Shape;
        var layout = new Layout(
            shape,
            [.. shape.Select((_, axis) => axis < SpaceAxes ? AxisKind.Space : AxisKind.Series)]
        ).WithChannels(header.Channels);
        var type = header.Type;
        long length = header.Bytes.Length + (layout.Count * type.Size());
        if (packed)
        {
            Limits.CheckExpansion(length, stream.Length, Open);
        }
        else
        {
            Limits.CheckLength(length, stream.Length);
        }

        double[][] grids = layout.Allocate();
        using var voxels = Open();
        Limits.Skip(voxels, header.Bytes.Length);
        var (slope, intercept) = header.Scaling;
        var cursor = new Cursor(layout, Order(layout, colour: true));
        byte[] bytes = new byte[Samples.Chunk * type.Size()];
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            voxels.ReadExactly(bytes, 0, chunk.Length * type.Size());
            Samples.Decode(bytes, type, header.BigEndian, chunk);
            foreach (ref double value in chunk)
            {
                value = (slope * value) + intercept;
            }

            cursor.Store(chunk, grids);
        }

        // Reading on makes gzip compare its checksum.
        voxels.ReadByte();
        var data = new Dataset(
            layout,
            grids,
            type,
            [.. Enumerable.Range(0, layout.GridShape.Length).Select(header.Spacing)]
        )
        {
            IsColour = header.Channels > 1,
            HasAlpha = header.Channels == 4,
            Scaling = (slope, intercept) == (1, 0) ? null : (slope, intercept),
            TimeAxis = shape.Length > SpaceAxes ? SpaceAxes : null,
            Origin = header,
            Warnings = header.HoldsLabels ? ["The file says that its values are labels, which a fit will mix."] : [],
        };
        return Place(data, header);
    }

    public override bool Holds(SampleType depth) => depth.Bits() >= 8 && depth != SampleType.Float16;

    public override void Check(Layout layout)
    {
        if (Shape(layout, colour: false).Length > NiftiHeader.MaxRank)
        {
            throw new InvalidDataException($"NIfTI holds at most {NiftiHeader.MaxRank} axes; use .npy");
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var type = data.DepthWithGaps(data.Depth, warnings) switch
        {
            < SampleType.UInt8 => SampleType.UInt8,
            SampleType.Float16 => SampleType.Float32,
            var depth => depth,
        };
        bool colour = data.IsColour && type == SampleType.UInt8 && data.Channels == (data.HasAlpha ? 4 : 3);
        long[] shape = Shape(data.Layout, colour);
        var origin = data.Origin as NiftiHeader ?? NiftiHeader.Create(shape, data.Grids[0].Spacing, data.Notes.Unit);
        var scaling = (type.IsFloat() ? null : data.Scaling) ?? (Slope: 1, Intercept: 0);
        var header = origin.With(shape, type, colour ? data.Channels : 1, scaling);

        using var packer = gzipped ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
        var target = packer ?? stream;
        target.Write(header.Bytes);
        var quantiser = new Quantiser(type, scaling.Slope, scaling.Intercept);
        var cursor = new Cursor(data.Layout, Order(data.Layout, colour));
        byte[] bytes = new byte[Samples.Chunk * type.Size()];
        double[] values = new double[Samples.Chunk];
        for (long left = data.Layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            cursor.Fetch(data.Grids, chunk);
            quantiser.Apply(chunk);
            target.Write(Samples.Encode(chunk, type, header.BigEndian, bytes));
        }

        quantiser.Report(data, warnings);
    }

    /// <summary>Grids get the world's coordinates if their axes are the world's own.</summary>
    private Dataset Place(Dataset data, NiftiHeader header)
    {
        int rank = data.Grids[0].Rank;
        double[][]? affine = header.Affine?[..(rank + 1)];
        affine = affine?.All(row => row.All(double.IsFinite)) == true ? affine : null;
        var axes = Enumerable.Range(0, rank);
        bool aligned =
            affine is not null
            && axes.All(axis => affine[axis + 1].Index().All(part => (part.Item != 0) == (part.Index == axis)));
        bool[] descending = [.. axes.Select(axis => affine?[axis + 1][axis] < 0)];
        bool placed = affine is not null && (!aligned || descending.Contains(true) || affine[0].Any(part => part != 0));
        var grids = aligned
            ? [.. data.Grids.Select(grid => grid.WithOrigin(affine![0][..rank], descending))]
            : data.Grids;
        return new(data, data.Layout, grids, data.Depth)
        {
            Notes = new()
            {
                Format = Name,
                Unit = header.Unit,
                Affine = affine,
                Particulars =
                [
                    .. placed ? ["position and orientation in the scanner"] : (string[])[],
                    .. header.HasExtensions ? ["NIfTI extensions"] : (string[])[],
                ],
            },
        };
    }

    /// <summary>
    /// The file's axes: space, padded to three if more follow, then series, then channels unless a voxel holds them.
    /// </summary>
    private static long[] Shape(Layout layout, bool colour)
    {
        int[] rest = [.. layout.AxesOf(AxisKind.Series), .. colour ? [] : layout.AxesOf(AxisKind.Channel)];
        int padding = rest.Length == 0 ? 0 : Math.Max(0, SpaceAxes - layout.GridShape.Length);
        return [.. layout.GridShape, .. Enumerable.Repeat(1, padding), .. rest.Select(axis => layout.Shape[axis])];
    }

    /// <summary>
    /// The axes from slowest to fastest: the file's first axis varies fastest, but for the bytes of a colour.
    /// </summary>
    private static int[] Order(Layout layout, bool colour)
    {
        int[] channel = layout.AxesOf(AxisKind.Channel),
            others = [.. layout.AxesOf(AxisKind.Space), .. layout.AxesOf(AxisKind.Series)];
        Array.Reverse(others);
        return colour ? [.. others, .. channel] : [.. channel, .. others];
    }
}
