using System.Numerics;
using System.Runtime.InteropServices;
using Composite.IO.Arrays;
using PureHDF;
using PureHDF.Selections;

namespace Composite.IO.Hdf;

/// <summary>Reads the numbers and texts of datasets and attributes.</summary>
internal static class HdfContent
{
    /// <summary>
    /// The bytes that are read or written at a time, unless one step along the first axis takes more.
    /// </summary>
    private const long SlabLength = 1 << 26;

    /// <summary>Null for what is no real number.</summary>
    public static SampleType? TypeOf(IH5DataType type) =>
        type.Class switch
        {
            H5DataTypeClass.FixedPoint => Samples.Find(type.FixedPoint.IsSigned ? 'i' : 'u', 8L * type.Size),
            H5DataTypeClass.FloatingPoint => Samples.Find('f', 8L * type.Size),
            H5DataTypeClass.Enumerated => TypeOf(type.Enumeration.BaseType),
            _ => null,
        };

    /// <summary>The type of each part of h5py's complex numbers, or null for any other type.</summary>
    public static IH5DataType? PartOf(IH5DataType type) =>
        type.Class == H5DataTypeClass.Compound
        && type.Compound.Members is [{ Name: "r", Offset: 0, Type: var real }, { Name: "i" } imaginary]
        && (real.Class, imaginary.Type.Class) == (H5DataTypeClass.FloatingPoint, H5DataTypeClass.FloatingPoint)
        && (imaginary.Offset, type.Size) == (real.Size, 2 * real.Size)
            ? real
            : null;

    public static double BytesOf(IH5Dataspace space, IH5DataType type) =>
        space.Dimensions.Aggregate((double)type.Size, (product, length) => product * length);

    /// <summary>Null if it is neither numbers nor texts.</summary>
    public static HdfValue? Read(IH5Attribute attribute) =>
        BytesOf(attribute.Space, attribute.Type) > Limits.HeaderLength ? null
        : TypeOf(attribute.Type) is { } type
            ? Numbers(attribute.Space, attribute.Type, HdfValue.With(type, new AttributeBytes(attribute)))
        : Texts(attribute.Space, attribute.Type, () => attribute.Read<string[]>());

    /// <inheritdoc cref="Read(IH5Attribute)"/>
    public static HdfValue? Read(IH5Dataset dataset)
    {
        if (TypeOf(dataset.Type) is not { } type)
        {
            return Texts(dataset.Space, dataset.Type, () => dataset.Read<string[]>());
        }

        byte[] bytes = new byte[(int)BytesOf(dataset.Space, dataset.Type)];
        if (bytes.Length > 0)
        {
            dataset.Read(bytes);
            Samples.Reorder(bytes, type.Size(), IsBigEndian(dataset));
        }

        return Numbers(dataset.Space, dataset.Type, bytes);
    }

    /// <summary>
    /// PureHDF gives the stored bytes of any numbers, but tells their order only by refusing a typed read.
    /// </summary>
    public static bool IsBigEndian(IH5Dataset dataset)
    {
        try
        {
            return TypeOf(dataset.Type) is { } type && dataset.Type.Size > 1 && HdfValue.With(type, new Trial(dataset));
        }
        catch (Exception failure)
            when (failure.GetBaseException().Message.StartsWith("Byte order", StringComparison.Ordinal))
        {
            return true;
        }
    }

    /// <summary>Runs of whole steps along the first axis, in whole chunks, each with its number of elements.</summary>
    public static IEnumerable<(Selection? Selection, int Count)> Slabs(ulong[] shape, int size, ulong chunk = 1)
    {
        if (shape.Length == 0)
        {
            yield return (null, 1);
            yield break;
        }

        ulong step = shape[1..].Aggregate(1UL, (product, length) => product * length),
            bytes = step * (ulong)size,
            most = (ulong)Array.MaxLength / bytes;
        ulong steps =
            most > 0
                ? Math.Min(most, Math.Max(1, SlabLength / bytes / chunk) * chunk)
                : throw new InvalidDataException("one step along its first axis is past the limit of 2 GB; use .npy");
        for (ulong first = 0; first < shape[0]; first += steps)
        {
            ulong[] block = [Math.Min(steps, shape[0] - first), .. shape[1..]];
            yield return (
                new HyperslabSelection(shape.Length, [first, .. new ulong[shape.Length - 1]], block),
                (int)(block[0] * step)
            );
        }
    }

    private static HdfValue Numbers(IH5Dataspace space, IH5DataType type, byte[] bytes) =>
        new(space.Dimensions)
        {
            Type = TypeOf(type),
            Bytes = bytes,
            IsBoolean =
                type is { Class: H5DataTypeClass.Enumerated, Size: 1 }
                && type.Enumeration.GetMembers<byte>().Keys.Order().SequenceEqual(["FALSE", "TRUE"]),
        };

    private static HdfValue? Texts(IH5Dataspace space, IH5DataType type, Func<string[]> read) =>
        type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
            ? new(space.Dimensions)
            {
                Texts = Array.ConvertAll(read(), text => text?.TrimEnd('\0') ?? ""),
                FixedLength = type.Class == H5DataTypeClass.String ? type.Size : 0,
            }
            : null;

    private sealed class AttributeBytes(IH5Attribute attribute) : ITyped<byte[]>
    {
        public byte[] Run<T>()
            where T : unmanaged, INumber<T> => MemoryMarshal.AsBytes(attribute.Read<T[]>().AsSpan()).ToArray();
    }

    private sealed class Trial(IH5Dataset dataset) : ITyped<bool>
    {
        public bool Run<T>()
            where T : unmanaged, INumber<T>
        {
            int rank = dataset.Space.Dimensions.Length;
            dataset.Read<T[]>(
                rank == 0 ? null : new HyperslabSelection(rank, new ulong[rank], [.. Enumerable.Repeat(1UL, rank)])
            );
            return false;
        }
    }
}
