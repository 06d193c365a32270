using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Npy;

/// <summary>
/// A .npy file that is read a region at a time. Its axes are in the order of storage: those of a column-major file are
/// reversed, so that rows are always contiguous.
/// </summary>
internal sealed class NpyRegions : IDisposable
{
    private readonly FileStream stream;
    private readonly long start;

    private NpyRegions(string path, FileStream stream)
    {
        (Path, this.stream, Header) = (path, stream, NpyHeader.Read(stream, stream.Length));
        start = stream.Position;
        Shape = new int[Header.Shape.Length];
        for (int axis = 0; axis < Shape.Length; axis++)
        {
            Shape[axis] = (int)Header.Shape[Header.ColumnMajor ? Shape.Length - 1 - axis : axis];
        }
    }

    public string Path { get; }

    public NpyHeader Header { get; }

    public int[] Shape { get; }

    public static bool Suits(string path) => path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    public static NpyRegions Open(string path) => GridFileException.Guard("read", path, () =>
        {
            var stream = Format.Open(path, out _);
            try
            {
                return new NpyRegions(path, stream);
            }
            catch
            {
                stream.Dispose();
                throw;
            }
        });

    public Grid Read(Region region, IReadOnlyList<double>? spacing = null) =>
        GridFileException.Guard("read", Path, () =>
        {
            if (Header.IsComplex)
            {
                throw new InvalidDataException("it holds complex numbers, which cannot be streamed");
            }

            double[] values = Layout.Of(region.Shape).Allocate()[0];
            byte[] bytes = new byte[Samples.Chunk * Header.Size];
            foreach (var (position, cell, length) in Runs(region))
            {
                stream.Position = start + (position * Header.Size);
                stream.ReadExactly(bytes, 0, length * Header.Size);
                Header.Decode(bytes, values.AsSpan(cell, length));
            }

            return Grid.Wrap(region.Shape, values, spacing);
        });

    /// <summary>
    /// Starts a file of results with this one's shape and order, and returns the way to write a region of it.
    /// </summary>
    public Action<Region, Grid> StartResult(OutputFile file)
    {
        var header = NpyHeader.ForResult(Header.Shape, Header.Type, Header.ColumnMajor);
        byte[] bytes = new byte[Samples.Chunk * header.Size];
        long first = 0;
        file.Write(target =>
        {
            header.Write(target);
            first = target.Position;
        });
        return (region, grid) =>
            file.Write(target =>
            {
                foreach (var (position, cell, length) in Runs(region))
                {
                    target.Position = first + (position * header.Size);
                    target.Write(Samples.Encode(grid.Values.Slice(cell, length), header.Type, bigEndian: false, bytes));
                }
            });
    }

    public void Dispose() => stream.Dispose();

    /// <summary>The contiguous pieces of a region: where each starts in the file and in the region, in cells.</summary>
    private IEnumerable<(long Position, int Cell, int Length)> Runs(Region region)
    {
        int width = region.Shape[^1],
            rows = Layout.Of(region.Shape).Cells / width;
        for (int row = 0; row < rows; row++)
        {
            long position = region.Start[^1],
                stride = Shape[^1];
            for (
                int axis = Shape.Length - 2, rest = row;
                axis >= 0;
                rest /= region.Shape[axis], stride *= Shape[axis--]
            )
            {
                position += (region.Start[axis] + (rest % region.Shape[axis])) * stride;
            }

            for (int done = 0; done < width; done += Samples.Chunk)
            {
                yield return (position + done, (row * width) + done, Math.Min(Samples.Chunk, width - done));
            }
        }
    }
}
