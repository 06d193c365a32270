using Composite.IO.Arrays;

namespace Composite.IO.Npy;

/// <summary>NumPy's .npy format.</summary>
internal sealed class NpyFormat : Format
{
    public override string Name => "NumPy";

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        var header = NpyHeader.Read(stream);
        var kinds = new AxisKind[header.Shape.Length];
        kinds[^1] = options.LastAxis ?? AxisKind.Space;
        if (kinds[0] != AxisKind.Space)
        {
            throw new InvalidDataException("it has one axis, which must be space");
        }

        var layout = new Layout(header.Shape, kinds);
        double[][] grids = layout.Allocate();
        var cursor = Cursor.Over(layout, header.ColumnMajor);
        byte[] bytes = new byte[Samples.Chunk * header.Size];
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            stream.ReadExactly(bytes, 0, chunk.Length * header.Size);
            header.Decode(bytes, chunk);
            cursor.Store(chunk, grids);
        }

        bool likeColour =
            options.LastAxis is null && header.Type == SampleType.UInt8 && layout.Shape is [> 4, > 4, 3 or 4];
        return new(layout, grids, header.Type)
        {
            IsColour = layout.Channels is 3 or 4,
            HasAlpha = layout.Channels == 4,
            Warnings = likeColour
                ? ["The array was read as a volume. If its last axis is colour, give --last-axis channel (LastAxis)."]
                : [],
        };
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var layout = data.Layout;
        long[] shape = new long[layout.Shape.Length];
        Array.Copy(layout.Shape, shape, shape.Length);
        var header = NpyHeader.ForResult(shape, data.Depth);
        header.Write(stream);
        var cursor = Cursor.Over(layout);
        byte[] bytes = new byte[Samples.Chunk * header.Size];
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            cursor.Fetch(data.Grids, chunk);
            stream.Write(Samples.Encode(chunk, header.Type, bigEndian: false, bytes));
        }
    }
}
