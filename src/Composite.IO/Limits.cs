using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO;

/// <summary>The limits on input, and the checks that keep a false header from costing time or memory.</summary>
internal static class Limits
{
    public const int Axes = 32;

    /// <summary>Volumes times channels, and pages of a TIFF file.</summary>
    public const int Grids = 1 << 20;

    /// <summary>Characters in a line of text.</summary>
    public const int LineLength = 1 << 25;

    /// <summary>Samples in a row of a PNG or TIFF image.</summary>
    public const int RowLength = 1 << 27;

    /// <summary>Bytes in a header or in one piece of metadata.</summary>
    public const int HeaderLength = 1 << 26;

    /// <summary>
    /// A file that claims to expand by more than this factor must prove it before memory is set aside.
    /// </summary>
    public const int PlausibleExpansion = 16;

    public static void CheckShape(long[] shape, long most = Grid.MaxCells)
    {
        if (shape.Length > Axes)
        {
            throw new InvalidDataException($"it has {shape.Length} axes; the limit is {Axes}");
        }

        double count = 1;
        foreach (long length in shape)
        {
            count *=
                length > 0 ? length : throw new InvalidDataException($"its shape, {Describe(shape)}, holds no cells");
            if (count > most || length > Grid.MaxCells)
            {
                throw new InvalidDataException(
                    $"its shape, {Describe(shape)}, is past the limit of {(count > most ? most : Grid.MaxCells)} cells"
                );
            }
        }
    }

    public static void CheckRow(long samples)
    {
        if (samples > RowLength)
        {
            throw new InvalidDataException($"a row has {samples} samples; the limit in an image is {RowLength}");
        }
    }

    public static void CheckMemory(long bytes)
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
        {
            throw new InvalidDataException(
                $"its values need {bytes >> 20} MB of memory, and there are {available >> 20} MB"
            );
        }
    }

    public static void CheckLength(double claimed, long held)
    {
        if (claimed > held)
        {
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"it is truncated: its header calls for {claimed:F0} bytes, but it holds {held}"
                )
            );
        }
    }

    /// <summary>
    /// Checks that compressed data expand to the length that is claimed for them, if that is in doubt.
    /// </summary>
    public static void CheckExpansion(long claimed, long compressed, Func<Stream> expand)
    {
        if (claimed > compressed * PlausibleExpansion)
        {
            using var stream = expand();
            CheckLength(claimed, Skip(stream, claimed));
        }
    }

    /// <summary>Reads and drops up to so many bytes, and returns how many there were.</summary>
    public static long Skip(Stream stream, long most)
    {
        byte[] buffer = new byte[Samples.Chunk];
        long skipped = 0;
        for (int read = 1; read > 0 && skipped < most; skipped += read)
        {
            read = stream.Read(buffer, 0, (int)Math.Min(buffer.Length, most - skipped));
        }

        return skipped;
    }

    private static string Describe(long[] shape) => string.Join(" × ", shape);
}
