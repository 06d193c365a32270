using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Composite.IO.Arrays;

/// <summary>Converts between stored bytes and doubles.</summary>
internal static class Samples
{
    /// <summary>The values that are converted at a time: few enough to stay in cache.</summary>
    public const int Chunk = 1 << 15;

    public static int Bits(this SampleType type) =>
        type switch
        {
            SampleType.UInt1 => 1,
            SampleType.UInt2 => 2,
            SampleType.UInt4 => 4,
            SampleType.UInt8 or SampleType.Int8 => 8,
            SampleType.UInt16 or SampleType.Int16 or SampleType.Float16 => 16,
            SampleType.UInt32 or SampleType.Int32 or SampleType.Float32 => 32,
            _ => 64,
        };

    /// <summary>The whole bytes that hold one value.</summary>
    public static int Size(this SampleType type) => (type.Bits() + 7) / 8;

    public static bool IsFloat(this SampleType type) => type >= SampleType.Float16;

    public static bool IsUnsigned(this SampleType type) => type <= SampleType.UInt64;

    /// <summary>NumPy's letter for the type: 'u', 'i' or 'f'.</summary>
    public static char Kind(this SampleType type) =>
        type.IsFloat() ? 'f'
        : type.IsUnsigned() ? 'u'
        : 'i';

    /// <summary>Single precision if it holds every value of the type, else double.</summary>
    public static SampleType AsFloat(this SampleType type) =>
        type.Bits() <= 16 || type == SampleType.Float32 ? SampleType.Float32 : SampleType.Float64;

    public static double Least(this SampleType type) =>
        type.IsFloat() ? -type.Most()
        : type.IsUnsigned() ? 0
        : -Math.ScaleB(1, type.Bits() - 1);

    public static double Most(this SampleType type) =>
        type switch
        {
            SampleType.Float16 => (double)Half.MaxValue,
            SampleType.Float32 => float.MaxValue,
            SampleType.Float64 => double.MaxValue,
            _ => Math.ScaleB(1, type.Bits() - (type.IsUnsigned() ? 0 : 1)) - 1,
        };

    /// <summary>A mark of missing cells as the type stores it, or null if no stored value can be that mark.</summary>
    public static double? Nearest(this SampleType type, double mark) =>
        type switch
        {
            SampleType.Float64 => mark,
            _ when type.IsFloat() && !double.IsFinite(mark) => mark,
            SampleType.Float32 => (float)Math.Clamp(mark, type.Least(), type.Most()),
            SampleType.Float16 => (double)(Half)Math.Clamp(mark, type.Least(), type.Most()),
            _ => double.IsInteger(mark) && mark >= type.Least() && mark <= type.Most() ? mark : null,
        };

    /// <summary>The type of a kind ('u', 'i' or 'f') and width, if there is one.</summary>
    public static SampleType? Find(char kind, long bits)
    {
        for (var type = SampleType.UInt1; type <= SampleType.Float64; type++)
        {
            if (type.Bits() == bits && type.Kind() == kind)
            {
                return type;
            }
        }

        return null;
    }

    /// <summary>Reads whole-byte values. The bytes are left in the machine's order.</summary>
    public static void Decode(Span<byte> bytes, SampleType type, bool bigEndian, Span<double> values)
    {
        bytes = bytes[..(values.Length * type.Size())];
        Reorder(bytes, type.Size(), bigEndian);
        switch (type)
        {
            case SampleType.Float64:
                bytes.CopyTo(MemoryMarshal.AsBytes(values));
                break;
            case SampleType.Float32:
                Widen<float>(bytes, values);
                break;
            case SampleType.Float16:
                Widen<Half>(bytes, values);
                break;
            case SampleType.Int64:
                Widen<long>(bytes, values);
                break;
            case SampleType.Int32:
                Widen<int>(bytes, values);
                break;
            case SampleType.Int16:
                Widen<short>(bytes, values);
                break;
            case SampleType.Int8:
                Widen<sbyte>(bytes, values);
                break;
            case SampleType.UInt64:
                Widen<ulong>(bytes, values);
                break;
            case SampleType.UInt32:
                Widen<uint>(bytes, values);
                break;
            case SampleType.UInt16:
                Widen<ushort>(bytes, values);
                break;
            default:
                Widen<byte>(bytes, values);
                break;
        }
    }

    /// <summary>Writes values that the type can hold, in whole bytes each, and returns the bytes used.</summary>
    public static Span<byte> Encode(ReadOnlySpan<double> values, SampleType type, bool bigEndian, Span<byte> bytes)
    {
        bytes = bytes[..(values.Length * type.Size())];
        switch (type)
        {
            case SampleType.Float64:
                MemoryMarshal.AsBytes(values).CopyTo(bytes);
                break;
            case SampleType.Float32:
                Narrow<float>(values, bytes);
                break;
            case SampleType.Float16:
                Narrow<Half>(values, bytes);
                break;
            case SampleType.Int64:
                Narrow<long>(values, bytes);
                break;
            case SampleType.Int32:
                Narrow<int>(values, bytes);
                break;
            case SampleType.Int16:
                Narrow<short>(values, bytes);
                break;
            case SampleType.Int8:
                Narrow<sbyte>(values, bytes);
                break;
            case SampleType.UInt64:
                Narrow<ulong>(values, bytes);
                break;
            case SampleType.UInt32:
                Narrow<uint>(values, bytes);
                break;
            case SampleType.UInt16:
                Narrow<ushort>(values, bytes);
                break;
            default:
                Narrow<byte>(values, bytes);
                break;
        }

        Reorder(bytes, type.Size(), bigEndian);
        return bytes;
    }

    /// <summary>Reads unsigned values of up to 32 bits that are packed without gaps, high bit first.</summary>
    public static void Unpack(ReadOnlySpan<byte> bytes, int bits, Span<double> values)
    {
        ulong window = 0;
        for (int index = 0, next = 0, held = 0; index < values.Length; index++)
        {
            for (; held < bits; held += 8)
            {
                window = (window << 8) | bytes[next++];
            }

            held -= bits;
            values[index] = (window >> held) & ((1UL << bits) - 1);
        }
    }

    /// <summary>Writes a row of an image, in which values of 1, 2 or 4 bits are packed.</summary>
    public static void EncodeRow(ReadOnlySpan<double> values, SampleType type, bool bigEndian, Span<byte> bytes)
    {
        if (type.Bits() >= 8)
        {
            Encode(values, type, bigEndian, bytes);
            return;
        }

        bytes.Clear();
        for (int index = 0, bits = type.Bits(), perByte = 8 / bits; index < values.Length; index++)
        {
            bytes[index / perByte] |= (byte)((int)values[index] << (8 - bits - (index % perByte * bits)));
        }
    }

    /// <summary>Turns values of a given size from one byte order to the machine's, or back.</summary>
    public static void Reorder(Span<byte> bytes, int size, bool bigEndian)
    {
        if (bigEndian != BitConverter.IsLittleEndian || size == 1)
        {
            return;
        }

        if (size == 2)
        {
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, ushort>(bytes),
                MemoryMarshal.Cast<byte, ushort>(bytes)
            );
            return;
        }

        for (int start = 0; start < bytes.Length; start += size)
        {
            bytes.Slice(start, size).Reverse();
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = double.CreateTruncating(stored[index]);
        }
    }

    private static void Narrow<T>(ReadOnlySpan<double> values, Span<byte> bytes)
        where T : struct, INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int index = 0; index < values.Length; index++)
        {
            stored[index] = T.CreateSaturating(values[index]);
        }
    }
}
