using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Hdf;

/// <summary>The content of an attribute or a dataset: numbers in the machine's byte order, or texts.</summary>
/// <param name="Shape">Empty for a scalar.</param>
internal sealed record HdfValue(ulong[] Shape)
{
    public SampleType? Type { get; init; }

    public byte[] Bytes { get; init; } = [];

    public string[]? Texts { get; init; }

    /// <summary>For texts of one length: their bytes. NetCDF and dimension scales depend on it.</summary>
    public int FixedLength { get; init; }

    /// <summary>Whether the numbers are h5py's truth values.</summary>
    public bool IsBoolean { get; init; }

    public double[] Numbers
    {
        get
        {
            double[] numbers = new double[Bytes.Length / (Type?.Size() ?? 1)];
            Samples.Decode(Bytes, Type ?? SampleType.UInt8, !BitConverter.IsLittleEndian, numbers);
            return numbers;
        }
    }

    public static HdfValue Of(SampleType type, params double[] numbers)
    {
        byte[] bytes = new byte[numbers.Length * type.Size()];
        Samples.Encode(numbers, type, !BitConverter.IsLittleEndian, bytes);
        return new([(ulong)numbers.Length]) { Type = type, Bytes = bytes };
    }

    public static HdfValue Of(string text) =>
        new([]) { Texts = [text], FixedLength = Encoding.UTF8.GetByteCount(text) + 1 };

    /// <summary>Runs a step with the .NET type of a depth, since PureHDF knows no other way to be told.</summary>
    public static TResult With<TResult>(SampleType type, ITyped<TResult> step) =>
        type switch
        {
            SampleType.Float64 => step.Run<double>(),
            SampleType.Float32 => step.Run<float>(),
            SampleType.Float16 => step.Run<Half>(),
            SampleType.Int64 => step.Run<long>(),
            SampleType.Int32 => step.Run<int>(),
            SampleType.Int16 => step.Run<short>(),
            SampleType.Int8 => step.Run<sbyte>(),
            SampleType.UInt64 => step.Run<ulong>(),
            SampleType.UInt32 => step.Run<uint>(),
            SampleType.UInt16 => step.Run<ushort>(),
            _ => step.Run<byte>(),
        };

    public T[] As<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Bytes).ToArray();
}

/// <summary>A step that is written once for every number type.</summary>
internal interface ITyped<out TResult>
{
    TResult Run<T>()
        where T : unmanaged, INumber<T>;
}
