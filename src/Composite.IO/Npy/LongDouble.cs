using System.Buffers.Binary;
using Composite.IO.Arrays;

namespace Composite.IO.Npy;

/// <summary>
/// NumPy's long double. One type code stands for x87's padded 80 bits and for IEEE quadruple precision, and only the
/// bits tell which: x87 stores the leading 1 of the significand.
/// </summary>
internal static class LongDouble
{
    private const int Bias = 16383,
        TopExponent = 0x7FFF;

    public static void Decode(Span<byte> bytes, int size, bool bigEndian, Span<double> values)
    {
        Samples.Reorder(bytes, size, bigEndian);
        bool consistent = true,
            nonZero = false;
        for (int start = 0; start < bytes.Length; start += size)
        {
            bool normal = (BinaryPrimitives.ReadUInt16LittleEndian(bytes[(start + 8)..]) & TopExponent) != 0;
            consistent &= normal == (bytes[start + 7] >= 0x80);
            nonZero |= normal;
        }

        bool x87 = size < 16 || (consistent && nonZero);
        for (int index = 0; index < values.Length; index++)
        {
            var stored = bytes[(index * size)..];
            int top = BinaryPrimitives.ReadUInt16LittleEndian(stored[(x87 ? 8 : 14)..]),
                exponent = top & TopExponent;
            ulong fraction = x87
                ? BinaryPrimitives.ReadUInt64LittleEndian(stored) << 1
                : BinaryPrimitives.ReadUInt64LittleEndian(stored[6..]);
            double magnitude =
                exponent == TopExponent && fraction != 0
                    ? double.NaN
                    : Math.ScaleB((fraction >> 1) | (1UL << 63), exponent - Bias - 63);
            values[index] = top > TopExponent ? -magnitude : magnitude;
        }
    }
}
