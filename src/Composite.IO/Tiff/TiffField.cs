using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Tiff;

/// <summary>A field of a TIFF directory: a tag, a type code, and values in little-endian order.</summary>
internal sealed record TiffField(TiffTag Tag, int Type, byte[] Data)
{
    public const int Byte = 1,
        Ascii = 2,
        Short = 3,
        Long = 4,
        Rational = 5,
        Undefined = 7,
        Double = 12,
        Long8 = 16;

    public long Count => Data.Length / SizeOf(Type);

    public string Text => Encoding.UTF8.GetString(Data).TrimEnd('\0');

    public double[] Numbers
    {
        get
        {
            var part = PartOf(Type)!.Value;
            double[] parts = new double[Data.Length / part.Size()];
            Samples.Decode([.. Data], part, bigEndian: false, parts);
            return IsRatio(Type) ? [.. parts.Chunk(2).Select(ratio => ratio[0] / ratio[1])] : parts;
        }
    }

    /// <summary>
    /// How a value of a type, or each half of a ratio, is stored. Null for a type that TIFF does not define.
    /// </summary>
    public static SampleType? PartOf(int type) =>
        type switch
        {
            Byte or Ascii or Undefined => SampleType.UInt8,
            Short => SampleType.UInt16,
            Long or Rational or 13 => SampleType.UInt32,
            6 => SampleType.Int8,
            8 => SampleType.Int16,
            9 or 10 => SampleType.Int32,
            11 => SampleType.Float32,
            Double => SampleType.Float64,
            Long8 or 18 => SampleType.UInt64,
            17 => SampleType.Int64,
            _ => null,
        };

    public static int SizeOf(int type) => PartOf(type)!.Value.Size() * (IsRatio(type) ? 2 : 1);

    /// <summary>A field of numbers. A ratio takes two.</summary>
    public static TiffField Of(TiffTag tag, int type, params double[] parts)
    {
        var part = PartOf(type)!.Value;
        byte[] data = new byte[parts.Length * part.Size()];
        Samples.Encode(parts, part, bigEndian: false, data);
        return new(tag, type, data);
    }

    public static TiffField Of(TiffTag tag, string text) => new(tag, Ascii, Encoding.UTF8.GetBytes(text + '\0'));

    private static bool IsRatio(int type) => type is Rational or 10;
}
