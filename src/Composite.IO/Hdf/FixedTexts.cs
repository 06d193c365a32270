using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using PureHDF;

namespace Composite.IO.Hdf;

/// <summary>
/// Texts of a fixed length, without which HDF5 knows no coordinates and NetCDF no dimensions.
/// PureHDF can give all texts of a file only one length, so these are written as opaque bytes, and the class of their
/// type is changed afterwards.
/// </summary>
internal sealed class FixedTexts
{
    /// <summary>
    /// In a datatype message: the version and class, three bytes of flags and four of size, then the tag.
    /// </summary>
    private const int TagOffset = 8;

    private const byte TypeMessage = 0x03,
        AttributeMessage = 0x0C,
        Opaque = 0x35,
        Text = 0x33,
        NullPadded = 0x01,
        Utf8 = 0x10;

    private const int WindowLength = 1 << 20;

    private int count;

    public (byte[] Bytes, H5OpaqueInfo Type) Disguise(HdfValue value)
    {
        byte[][] texts = Array.ConvertAll(value.Texts!, Encoding.UTF8.GetBytes);
        int length = texts.Select(text => text.Length).Append(value.FixedLength).Max();
        byte[] bytes = [.. texts.SelectMany(text => text.Concat(new byte[length - text.Length]))];
        int flags = (texts.Any(text => text.Length == length) ? NullPadded : 0) | (Ascii.IsValid(bytes) ? 0 : Utf8);
        count++;

        // The tag, a letter, carries the flags that the type is to get.
        return (bytes, new((uint)length, $"{(char)('A' + flags)}"));
    }

    /// <summary>Changes the types in every object header that has one, and the header's checksum.</summary>
    public void Mend(Stream stream)
    {
        byte[] window = new byte[WindowLength];
        for (long at = 0; count > 0;)
        {
            stream.Position = at;
            int read = stream.ReadAtLeast(window, window.Length, throwOnEndOfStream: false),
                found = window.AsSpan(0, read).IndexOf("OHDR\x02"u8);
            at +=
                found >= 0 ? found + MendHeader(stream, at + found)
                : read == window.Length ? read - 4
                : throw new IOException("its texts could not be completed");
        }
    }

    /// <summary>Jenkins's lookup3, the checksum of HDF5's metadata.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<int> mixing = [4, 6, 8, 16, 19, 4],
            closing = [14, 11, 25, 16, 4, 14, 24];
        Span<uint> state = stackalloc uint[3];
        Span<byte> block = stackalloc byte[12];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (; ; bytes = bytes[block.Length..])
        {
            block.Clear();
            bytes[..Math.Min(block.Length, bytes.Length)].CopyTo(block);
            for (int word = 0; word < 3; word++)
            {
                state[word] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * word)..]);
            }

            if (bytes.Length <= block.Length)
            {
                break;
            }

            for (int round = 0; round < mixing.Length; round++)
            {
                ref uint before = ref state[(round + 2) % 3];
                state[round % 3] = (state[round % 3] - before) ^ BitOperations.RotateLeft(before, mixing[round]);
                before += state[(round + 1) % 3];
            }
        }

        for (int round = 0; round < closing.Length; round++)
        {
            uint before = state[(round + 1) % 3];
            state[(round + 2) % 3] =
                (state[(round + 2) % 3] ^ before) - BitOperations.RotateLeft(before, closing[round]);
        }

        return state[2];
    }

    /// <summary>
    /// An attribute is a version and flags, the lengths of its name, type and space, an encoding, those three, and the
    /// data.
    /// </summary>
    private static bool MendAttribute(Span<byte> attribute)
    {
        var type = attribute[(9 + BinaryPrimitives.ReadUInt16LittleEndian(attribute[2..]))..];
        if (!MendType(type, BinaryPrimitives.ReadUInt16LittleEndian(attribute[4..])))
        {
            return false;
        }

        BinaryPrimitives.WriteUInt16LittleEndian(attribute[4..], TagOffset);
        return true;
    }

    /// <summary>Makes an opaque type of so many bytes a text. That has no tag, so what follows it moves up.</summary>
    private static bool MendType(Span<byte> type, int length)
    {
        if (type[0] != Opaque)
        {
            return false;
        }

        (type[0], type[1]) = (Text, (byte)(type[TagOffset] - 'A'));
        type[length..].CopyTo(type[TagOffset..]);
        type[^(length - TagOffset)..].Clear();
        return true;
    }

    /// <returns>
    /// The bytes to go on by: those of the header, or 1 if the signature was a chance among the values.
    /// </returns>
    private long MendHeader(Stream stream, long start)
    {
        // The signature, the version, flags that say that eight bytes of length follow, and those.
        byte[] prefix = new byte[14];
        stream.Position = start;
        stream.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false);
        ulong length = BinaryPrimitives.ReadUInt64LittleEndian(prefix.AsSpan(6));
        if (prefix[5] != 3 || length > (ulong)Math.Clamp(stream.Length - stream.Position - sizeof(uint), 0, 1 << 30))
        {
            return 1;
        }

        byte[] header = [.. prefix, .. new byte[length + sizeof(uint)]];
        stream.ReadExactly(header.AsSpan(prefix.Length));
        var body = header.AsSpan(..^sizeof(uint));
        if (Checksum(body) != BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(body.Length)))
        {
            return 1;
        }

        // A message is its kind, two bytes of length, flags and content.
        for (var rest = body[prefix.Length..]; !rest.IsEmpty;)
        {
            var content = rest.Slice(4, BinaryPrimitives.ReadUInt16LittleEndian(rest[1..]));
            bool mended =
                rest[0] == TypeMessage
                    ? MendType(content, content.Length)
                    : rest[0] == AttributeMessage && MendAttribute(content);
            count -= mended ? 1 : 0;
            rest = rest[(4 + content.Length)..];
        }

        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(body.Length), Checksum(body));
        stream.Position = start;
        stream.Write(header);
        return header.Length;
    }
}
