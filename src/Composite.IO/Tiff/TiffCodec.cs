using System.IO.Compression;

namespace Composite.IO.Tiff;

/// <summary>The compression schemes and predictors of TIFF.</summary>
internal static class TiffCodec
{
    public const int None = 1,
        Lzw = 5,
        Jpeg = 7,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        Zstandard = 50000;

    /// <summary>The end of a refusal.</summary>
    public const string Conversion =
        "convert it with `gdal_translate -co COMPRESS=DEFLATE IN out.tif`, or a stack with `tiffcp -c zip IN out.tif`";

    private const int ClearCode = 256,
        EndCode = 257,
        FirstCode = 258,
        CodeCount = 4096;

    /// <summary>The most bytes that one stored byte can expand to.</summary>
    public static int MostExpansion(long compression) =>
        compression switch
        {
            None => 1,
            PackBits => 64,
            Deflate or OldDeflate => 1032,
            Lzw or Jpeg => CodeCount,
            Zstandard => 1 << 15,
            _ => throw new InvalidDataException(
                $"its compression, {NameOf(compression)}, is none of LZW, Deflate, PackBits, Zstandard and JPEG; "
                    + Conversion
            ),
        };

    /// <summary>
    /// The rows of a compressed strip or tile, of which so many bytes are wanted. JPEG is not decoded here.
    /// </summary>
    public static Stream Open(long compression, byte[] packed, long wanted) =>
        compression switch
        {
            Deflate or OldDeflate => new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress),
            Zstandard => OpenZstandard(packed),
            _ when wanted > Array.MaxLength => throw new InvalidDataException(
                "a compressed strip is past the limit of 2 GB"
            ),
            Lzw => ExpandLzw(packed, GC.AllocateUninitializedArray<byte>((int)wanted)),
            _ => ExpandPackBits(packed, GC.AllocateUninitializedArray<byte>((int)wanted)),
        };

    /// <summary>Predictor 2: each value was stored as its difference from the pixel before, modulo its width.</summary>
    public static void SumDifferences(Span<byte> row, int size, int samples, bool bigEndian)
    {
        for (int at = size * samples; at < row.Length; at += size)
        {
            for (int place = 0, carry = 0; place < size; place++, carry >>= 8)
            {
                int index = at + (bigEndian ? size - 1 - place : place);
                carry += row[index] + row[index - (size * samples)];
                row[index] = (byte)carry;
            }
        }
    }

    /// <summary>
    /// Predictor 3: the row's bytes were sorted by significance, then differenced. The result is big-endian.
    /// </summary>
    public static void GatherFloats(Span<byte> row, int size, int samples, Span<byte> gathered)
    {
        SumDifferences(row, 1, samples, bigEndian: true);
        for (int place = 0, at = 0; place < size; place++)
        {
            for (int index = place; index < row.Length; index += size)
            {
                gathered[index] = row[at++];
            }
        }
    }

    private static string NameOf(long compression) =>
        compression switch
        {
            2 or 3 or 4 => "CCITT fax",
            6 => "old-style JPEG",
            33003 or 33005 or 34712 => "JPEG 2000",
            34887 => "LERC",
            34925 => "LZMA",
            50001 => "WebP",
            50002 or 52546 => "JPEG XL",
            _ => $"number {compression}",
        };

    private static ZstdSharp.DecompressionStream OpenZstandard(byte[] packed) => new(new MemoryStream(packed));

    private static MemoryStream ExpandPackBits(byte[] packed, byte[] plain)
    {
        int written = 0;
        for (int at = 0; at + 1 < packed.Length && written < plain.Length;)
        {
            int header = (sbyte)packed[at++],
                run = Math.Min(Math.Abs(header) + 1, plain.Length - written);
            if (header >= 0)
            {
                run = Math.Min(run, packed.Length - at);
                packed.AsSpan(at, run).CopyTo(plain.AsSpan(written));
                (at, written) = (at + run, written + run);
            }
            else if (header != sbyte.MinValue)
            {
                plain.AsSpan(written, run).Fill(packed[at++]);
                written += run;
            }
        }

        return new(plain, 0, written);
    }

    /// <summary>Each code stands for a string that was written before, so the table holds only where.</summary>
    private static MemoryStream ExpandLzw(byte[] packed, byte[] plain)
    {
        if (packed is [0, var second, ..] && second % 2 == 1)
        {
            throw new InvalidDataException($"its compression is the LZW of before TIFF 6.0; {Conversion}");
        }

        var table = new (int Start, int Length)[CodeCount];
        int written = 0,
            next = FirstCode,
            window = 0,
            held = 0;
        for (int at = 0; written < plain.Length;)
        {
            // The entry before `next` still waits for its last byte, which gives the early change of width that TIFF
            // has.
            int width =
                next < 512 ? 9
                : next < 1024 ? 10
                : next < 2048 ? 11
                : 12;
            for (; held < width && at < packed.Length; held += 8)
            {
                window = (window << 8) | packed[at++];
            }

            held -= width;
            int code = held < 0 ? EndCode : (window >> held) & ((1 << width) - 1);
            if (code == EndCode)
            {
                break;
            }

            if (code == ClearCode)
            {
                next = FirstCode;
                continue;
            }

            var (start, length) =
                code < ClearCode ? (0, 1)
                : code < next ? table[code]
                : throw new InvalidDataException("its LZW data are damaged");
            if (next < CodeCount)
            {
                table[next++] = (written, length + 1);
            }

            for (int end = written + Math.Min(length, plain.Length - written); written < end;)
            {
                plain[written++] = code < ClearCode ? (byte)code : plain[start++];
            }
        }

        return new(plain, 0, written);
    }
}
