using Composite.IO.Arrays;

namespace Composite.IO.Npy;

/// <summary>NumPy's .npy format.</summary>
internal sealed class NpyFormat : Format
{
    public override string Name => "NumPy";

    public override bool HoldsComplex => true;

    /// <summary>Reads an array from a stream of so many bytes.</summary>
    public static Dataset Read(Stream stream, long length, ReadOptions options)
    {
        var header = NpyHeader.Read(stream, length);
        var layout = Layout.OfArray(header.Shape, options.LastAxis, header.IsComplex);
        double[][] grids = layout.Allocate();
        int[] order = new int[layout.Shape.Length];
        for (int axis = 0, rank = header.Shape.Length; axis < order.Length; axis++)
        {
            // The two parts of a complex number lie together in either order.
            order[axis] = header.ColumnMajor && axis < rank ? rank - 1 - axis : axis;
        }

        var cursor = new Cursor(layout, order);
        byte[] bytes = new byte[Samples.Chunk * header.Size];
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            stream.ReadExactly(bytes, 0, chunk.Length * header.Size);
            header.Decode(bytes, chunk);
            cursor.Store(chunk, grids);
        }

        return Dataset.OfArray(layout, grids, header.Type, header.IsComplex, options);
    }

    public override Dataset Read(Stream stream, ReadOptions options) => Read(stream, stream.Length, options);

    public override bool Holds(SampleType depth) => depth.Bits() >= 8;

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var layout = data.Layout;
        long[] shape = new long[layout.Shape.Length - (data.IsComplex ? 1 : 0)];
        Array.Copy(layout.Shape, shape, shape.Length);
        var header = NpyHeader.ForResult(shape, data.Depth) with { IsComplex = data.IsComplex };
        if (data.IsDepthRequired)
        {
            var type = data.DepthWithGaps(data.Depth, warnings);
            header = header with { Type = type, Size = type.Size() };
        }

        header.Write(stream);
        var cursor = Cursor.Over(layout);
        var quantiser = new Quantiser(header.Type);
        byte[] bytes = new byte[Samples.Chunk * header.Size];
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            cursor.Fetch(data.Grids, chunk);
            quantiser.Apply(chunk);
            stream.Write(Samples.Encode(chunk, header.Type, bigEndian: false, bytes));
        }

        quantiser.Report(data, warnings);
    }
}
