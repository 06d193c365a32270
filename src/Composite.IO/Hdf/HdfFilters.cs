using PureHDF.Filters;

namespace Composite.IO.Hdf;

/// <summary>The codecs that are common in files, and that PureHDF leaves to its caller.</summary>
internal static class HdfFilters
{
    private static readonly Lazy<bool> Registered = new(() =>
    {
        H5Filter.Register(new Decoder(32000, "lzf", ExpandLzf));
        H5Filter.Register(new Decoder(32015, "zstd", ExpandZstandard));
        return true;
    });

    private delegate int Expand(ReadOnlySpan<byte> packed, Span<byte> plain);

    public static void Register() => _ = Registered.Value;

    /// <summary>A control byte starts a run of up to 32 plain bytes, or gives a length and a distance back.</summary>
    private static int ExpandLzf(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        int written = 0;
        for (int at = 0; at < packed.Length;)
        {
            int control = packed[at++],
                length = control >> 5;
            if (length == 0)
            {
                packed.Slice(at, control + 1).CopyTo(plain[written..]);
                (at, written) = (at + control + 1, written + control + 1);
                continue;
            }

            length += 2 + (length == 7 ? packed[at++] : 0);
            for (int back = ((control & 31) << 8) + packed[at++] + 1; length > 0; length--, written++)
            {
                plain[written] = plain[written - back];
            }
        }

        return written;
    }

    private static int ExpandZstandard(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        using var decompressor = new ZstdSharp.Decompressor();
        return decompressor.Unwrap(packed, plain);
    }

    private sealed record Decoder(ushort FilterId, string Name, Expand Expand) : IH5Filter
    {
        public Memory<byte> Filter(FilterInfo info)
        {
            byte[] plain = new byte[info.ChunkSize];
            return info.Flags.HasFlag(H5FilterFlags.Decompress)
                ? plain.AsMemory(0, Expand(info.Buffer.Span, plain))
                : throw new NotSupportedException($"{Name} is only read.");
        }

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];
    }
}
