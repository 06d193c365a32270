using Composite.IO.Arrays;

namespace Composite.IO.Nifti;

/// <summary>The bytes of a NIfTI-1 or NIfTI-2 file up to its first voxel, extensions included.</summary>
internal sealed class NiftiHeader
{
    public const int MaxRank = 7,
        Rgb = 128,
        Rgba = 2304;

    private const int FirstSize = 348,
        SecondSize = 540;

    /// <summary>The four bytes after the header that say whether extensions follow.</summary>
    private const int Extender = 4;

    /// <summary>The units of length, by their codes.</summary>
    private static readonly string[] UnitNames = ["", "m", "mm", "µm"];

    private static readonly (int Code, SampleType Type)[] Types =
    [
        (2, SampleType.UInt8),
        (4, SampleType.Int16),
        (8, SampleType.Int32),
        (16, SampleType.Float32),
        (64, SampleType.Float64),
        (256, SampleType.Int8),
        (512, SampleType.UInt16),
        (768, SampleType.UInt32),
        (1024, SampleType.Int64),
        (1280, SampleType.UInt64),
        (Rgb, SampleType.UInt8),
        (Rgba, SampleType.UInt8),
    ];

    private static readonly Field Size = new(0, SampleType.Int32, 0, SampleType.Int32),
        Dim = new(40, SampleType.Int16, 16, SampleType.Int64),
        Intent = new(68, SampleType.Int16, 504, SampleType.Int32),
        Datatype = new(70, SampleType.Int16, 12, SampleType.Int16),
        Bitpix = new(72, SampleType.Int16, 14, SampleType.Int16),
        Pixdim = new(76, SampleType.Float32, 104, SampleType.Float64),
        VoxOffset = new(108, SampleType.Float32, 168, SampleType.Int64),
        Scale = new(112, SampleType.Float32, 176, SampleType.Float64),
        DisplayRange = new(124, SampleType.Float32, 192, SampleType.Float64),
        Units = new(123, SampleType.UInt8, 500, SampleType.Int32),
        QformCode = new(252, SampleType.Int16, 344, SampleType.Int32),
        Quaternion = new(256, SampleType.Float32, 352, SampleType.Float64),
        SformCode = new(254, SampleType.Int16, 348, SampleType.Int32),
        Sform = new(280, SampleType.Float32, 400, SampleType.Float64);

    private readonly bool second;
    private byte[] bytes;

    private NiftiHeader(byte[] bytes, bool second, bool bigEndian) =>
        (this.bytes, this.second, BigEndian) = (bytes, second, bigEndian);

    public bool BigEndian { get; }

    public ReadOnlySpan<byte> Bytes => bytes;

    public long[] Shape =>
        this[Dim] is >= 1 and <= MaxRank and var rank
            ? [.. Enumerable.Range(1, (int)rank).Select(axis => (long)this[Dim, axis])]
            : throw new InvalidDataException($"its header gives {this[Dim]} axes; NIfTI has 1 to {MaxRank}");

    public int Channels =>
        this[Datatype] switch
        {
            Rgb => 3,
            Rgba => 4,
            _ => 1,
        };

    public SampleType Type =>
        Array.FindIndex(Types, type => type.Code == this[Datatype]) is >= 0 and var index
            ? Types[index].Type
            : throw new InvalidDataException(
                this[Datatype] is 32 or 1792 or 2048
                    ? "it holds complex numbers; save the real part or the magnitude"
                    : $"its datatype, {this[Datatype]}, is no integer or float of 8 to 64 bits, nor colour"
            );

    /// <summary>
    /// A value is slope · stored + intercept. A slope of 0 means no scaling, and colour is never scaled.
    /// </summary>
    public (double Slope, double Intercept) Scaling =>
        this[Scale] == 0 || !double.IsFinite(this[Scale]) || Channels > 1
            ? (1, 0)
            : (this[Scale], double.IsFinite(this[Scale, 1]) ? this[Scale, 1] : 0);

    /// <summary>Whether the values are on the vertices of surfaces and in parcels, not on a grid.</summary>
    public bool IsCifti => this[Intent] is >= 3000 and < 3100;

    /// <summary>Whether the values number regions.</summary>
    public bool HoldsLabels => this[Intent] is 1002 or 1003;

    public bool HasExtensions => bytes[second ? SecondSize : FirstSize] != 0;

    public string Unit => UnitNames.ElementAtOrDefault((int)this[Units] & 7) ?? "";

    /// <summary>
    /// The first voxel's place in the world, then the step along each of three axes, if it is stated.
    /// </summary>
    public double[][]? Affine
    {
        get
        {
            double[] Column(int column) => [this[Sform, column], this[Sform, 4 + column], this[Sform, 8 + column]];
            if (this[SformCode] > 0 || this[QformCode] <= 0)
            {
                return this[SformCode] > 0 ? [Column(3), Column(0), Column(1), Column(2)] : null;
            }

            var (b, c, d) = (this[Quaternion], this[Quaternion, 1], this[Quaternion, 2]);
            double a = Math.Sqrt(Math.Max(0, 1 - (b * b) - (c * c) - (d * d)));
            double[] Step(double size, params double[] unit) => Array.ConvertAll(unit, part => 2 * part * size);
            return
            [
                [this[Quaternion, 3], this[Quaternion, 4], this[Quaternion, 5]],
                Step(Spacing(0), (a * a) + (b * b) - 0.5, (b * c) + (a * d), (b * d) - (a * c)),
                Step(Spacing(1), (b * c) - (a * d), (a * a) + (c * c) - 0.5, (c * d) + (a * b)),
                Step(
                    this[Pixdim] < 0 ? -Spacing(2) : Spacing(2),
                    (b * d) + (a * c),
                    (c * d) - (a * b),
                    (a * a) + (d * d) - 0.5
                ),
            ];
        }
    }

    private Span<byte> Magic => bytes.AsSpan(second ? 4 : 344, second ? 8 : 4);

    private ReadOnlySpan<byte> RightMagic => second ? "n+2\0\r\n\x1A\n"u8 : "n+1\0"u8;

    private double this[Field field, int index = 0]
    {
        get
        {
            var (at, type) = Locate(field, index);
            double value = 0;
            Samples.Decode([.. bytes.AsSpan(at, type.Size())], type, BigEndian, new(ref value));
            return value;
        }
        set
        {
            var (at, type) = Locate(field, index);
            Samples.Encode([value], type, BigEndian, bytes.AsSpan(at));
        }
    }

    /// <summary>Reads up to the first voxel.</summary>
    public static NiftiHeader Read(Stream stream)
    {
        byte[] start = new byte[4];
        stream.ReadExactly(start);
        bool bigEndian = start[0] == 0;
        double size = new NiftiHeader(start, false, bigEndian)[Size];
        if (size is not (FirstSize or SecondSize))
        {
            throw new InvalidDataException("it does not start as a NIfTI file does");
        }

        var header = new NiftiHeader(start, size == SecondSize, bigEndian);
        header.Extend(stream, (int)size);
        if (!header.Magic.StartsWith(header.RightMagic[..4]))
        {
            throw new InvalidDataException(
                "it is an Analyze file or the .hdr half of a pair; convert it with `nib-convert IN out.nii`"
            );
        }

        if (!header.Magic.SequenceEqual(header.RightMagic) && header.Magic[4..].ContainsAnyExcept((byte)0))
        {
            throw new InvalidDataException("it was damaged by a change of line endings");
        }

        double offset = Math.Max(header[VoxOffset], size + Extender);
        header.Extend(
            stream,
            offset <= Limits.HeaderLength
                ? (int)offset
                : throw new InvalidDataException(
                    $"its voxels start at byte {offset}; the limit on a header is {Limits.HeaderLength} bytes"
                )
        );
        return header;
    }

    /// <summary>
    /// A header whose axes are those of the world. It is NIfTI-2 only if an axis is too long for NIfTI-1.
    /// </summary>
    public static NiftiHeader Create(long[] shape, IReadOnlyList<double> spacing, string? unit)
    {
        bool second = shape.Max() > short.MaxValue;
        var header = new NiftiHeader(new byte[(second ? SecondSize : FirstSize) + Extender], second, bigEndian: false);
        header[Size] = header.bytes.Length - Extender;
        header.RightMagic.CopyTo(header.Magic);
        header[SformCode] = 2;
        header[Units] = Math.Max(0, Array.IndexOf(UnitNames, unit));
        for (int axis = 0; axis <= MaxRank; axis++)
        {
            header[Pixdim, axis] = axis >= 1 && axis <= spacing.Count ? spacing[axis - 1] : 1;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            header[Sform, 5 * axis] = header[Pixdim, axis + 1];
        }

        return header;
    }

    /// <summary>The size of a voxel along an axis, or 1 if the header has none.</summary>
    public double Spacing(int axis) =>
        Math.Abs(this[Pixdim, axis + 1]) is > 0 and < double.PositiveInfinity and var size ? size : 1;

    /// <summary>The same geometry for other voxels.</summary>
    public NiftiHeader With(long[] shape, SampleType type, int channels, (double Slope, double Intercept) scaling)
    {
        var header = new NiftiHeader([.. bytes], second, BigEndian);
        for (int axis = 0; axis <= MaxRank; axis++)
        {
            header[Dim, axis] =
                axis == 0 ? shape.Length
                : axis <= shape.Length ? shape[axis - 1]
                : 1;
        }

        header[Datatype] = channels switch
        {
            3 => Rgb,
            4 => Rgba,
            _ => Array.Find(Types, known => known.Type == type).Code,
        };
        header[Bitpix] = channels * type.Bits();
        header[VoxOffset] = bytes.Length;
        (header[Scale], header[Scale, 1]) = scaling;
        if (header[Datatype] != this[Datatype])
        {
            header[DisplayRange] = header[DisplayRange, 1] = 0;
        }

        return header;
    }

    private (int At, SampleType Type) Locate(Field field, int index)
    {
        var (at, type) = second ? (field.SecondAt, field.SecondType) : (field.FirstAt, field.FirstType);
        return (at + (index * type.Size()), type);
    }

    private void Extend(Stream stream, int length)
    {
        int held = bytes.Length;
        Array.Resize(ref bytes, length);
        stream.ReadExactly(bytes.AsSpan(held));
    }

    /// <summary>The offset and type of a field in each version.</summary>
    private sealed record Field(int FirstAt, SampleType FirstType, int SecondAt, SampleType SecondType);
}
