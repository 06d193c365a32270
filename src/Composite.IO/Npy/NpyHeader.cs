using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Npy;

/// <summary>
/// The header of a .npy file, versions 1 to 3: a Python dictionary with the type, the order and the shape.
/// </summary>
/// <param name="Shape">The lengths of the axes.</param>
/// <param name="Type">The type of a value; double for a long double.</param>
/// <param name="Size">The bytes of a value, or of each part of a complex one.</param>
/// <param name="BigEndian">Whether the high byte comes first.</param>
/// <param name="ColumnMajor">Whether the first axis varies fastest.</param>
internal sealed record NpyHeader(long[] Shape, SampleType Type, int Size, bool BigEndian, bool ColumnMajor)
{
    /// <summary>The most cells in a file that is read region by region.</summary>
    private const long MaxCells = 1L << 50;

    /// <summary>The values start at a multiple of this many bytes.</summary>
    private const int Alignment = 64;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool IsComplex { get; init; }

    public long Count
    {
        get
        {
            long count = 1;
            foreach (long length in Shape)
            {
                count *= length;
            }

            return count;
        }
    }

    /// <summary>The header of a result: doubles, or singles if the input was.</summary>
    public static NpyHeader ForResult(long[] shape, SampleType input, bool columnMajor = false) =>
        input == SampleType.Float32
            ? new(shape, input, 4, false, columnMajor)
            : new(shape, SampleType.Float64, 8, false, columnMajor);

    /// <summary>
    /// Reads the header, checks it against the file's length, and leaves the stream at the first value.
    /// </summary>
    public static NpyHeader Read(Stream stream, long streamLength)
    {
        byte[] start = new byte[Magic.Length + 2],
            field = new byte[4];
        stream.ReadExactly(start);
        if (!start.AsSpan().StartsWith(Magic))
        {
            throw new InvalidDataException("it does not start as a NumPy file does");
        }

        int version = start[Magic.Length];
        int width = version switch
        {
            1 => 2,
            2 or 3 => 4,
            _ => throw new InvalidDataException($"it has version {version} of the NumPy format; 1 to 3 are read"),
        };
        stream.ReadExactly(field, 0, width);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(field);
        long end = start.Length + width + length;
        Limits.CheckLength(end, streamLength);
        byte[] text = length <= Limits.HeaderLength ? new byte[length] : throw Damaged("length");
        stream.ReadExactly(text);
        var header = Parse(Encoding.UTF8.GetString(text).Replace('"', '\''));
        Limits.CheckShape(header.Shape, MaxCells);
        Limits.CheckLength(end + (header.Count * header.Size * (header.IsComplex ? 2 : 1)), streamLength);
        return header;
    }

    public void Write(Stream stream)
    {
        var text = new StringBuilder("{'descr': '<")
            .Append(IsComplex ? 'c' : Type.Kind())
            .Append(IsComplex ? 2 * Size : Size)
            .Append("', 'fortran_order': ")
            .Append(ColumnMajor ? "True" : "False")
            .Append(", 'shape': (");
        foreach (long length in Shape)
        {
            text.Append(length).Append(", ");
        }

        text.Append("), }");
        text.Append(' ', Alignment - 1 - ((Magic.Length + 4 + text.Length) % Alignment)).Append('\n');
        stream.Write(Magic);
        stream.Write([1, 0, (byte)text.Length, (byte)(text.Length >> 8)]);
        stream.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    /// <summary>Reads stored values. The bytes are overwritten.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        if (Size > sizeof(double))
        {
            LongDouble.Decode(bytes[..(values.Length * Size)], Size, BigEndian, values);
        }
        else
        {
            Samples.Decode(bytes, Type, BigEndian, values);
        }
    }

    private static NpyHeader Parse(string text)
    {
        string descr = Entry(text, "descr");
        if (descr.StartsWith('['))
        {
            throw new InvalidDataException(
                "it holds a structured array; save the field that you want as an array of its own"
            );
        }

        string code = Between(descr, '\'', '\'') ?? throw Damaged("descr"),
            bare = code.TrimStart("<>|=".ToCharArray());
        char kind = bare.Length > 0 ? bare[0] : throw Damaged("descr");
        int size = int.TryParse(bare.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int parsed)
            ? parsed
            : 0;
        bool complex = kind == 'c' && size is 8 or 16 or 24 or 32;
        (kind, size) = complex ? ('f', size / 2) : (kind, size);
        var type = (kind, size) switch
        {
            ('b', 1) => SampleType.UInt8,
            ('f', 12 or 16) => SampleType.Float64,
            _ => Samples.Find(kind, size * 8L) ?? throw Unreal(kind, code),
        };

        string order = Entry(text, "fortran_order");
        bool columnMajor = order.StartsWith("True", StringComparison.Ordinal);
        return columnMajor || order.StartsWith("False", StringComparison.Ordinal)
            ? new(ParseShape(Entry(text, "shape")), type, size, code[0] == '>', columnMajor) { IsComplex = complex }
            : throw Damaged("fortran_order");
    }

    private static long[] ParseShape(string entry)
    {
        string[] lengths = (Between(entry, '(', ')') ?? throw Damaged("shape")).Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );

        // A scalar is one cell. Python 2 wrote an L after long integers.
        long[] shape = lengths.Length == 0 ? [1] : new long[lengths.Length];
        for (int axis = 0; axis < lengths.Length; axis++)
        {
            if (
                !long.TryParse(
                    lengths[axis].TrimEnd('L'),
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out shape[axis]
                )
            )
            {
                throw Damaged("shape");
            }
        }

        return shape;
    }

    /// <summary>The text from the start of a key's value on.</summary>
    private static string Entry(string text, string key)
    {
        int at = text.IndexOf("'" + key + "'", StringComparison.Ordinal);
        string rest = at < 0 ? "" : text[(at + key.Length + 2)..].TrimStart();
        return rest.StartsWith(':') ? rest[1..].TrimStart() : throw Damaged(key);
    }

    private static string? Between(string text, char open, char close) =>
        text.StartsWith(open) && text.IndexOf(close, 1) is > 0 and var end ? text[1..end] : null;

    private static InvalidDataException Damaged(string part) => new($"its header has no valid '{part}'");

    private static InvalidDataException Unreal(char kind, string code) =>
        kind switch
        {
            'O' => new("it holds an object array, not real numbers"),
            'V' => new("it holds a structured or raw array, not real numbers"),
            'U' or 'S' or 'a' => new("it holds strings, not real numbers"),
            'M' or 'm' => new("it holds dates or durations, not real numbers"),
            _ => new($"its type, '{code[..Math.Min(code.Length, 16)]}', is no real number type"),
        };
}
