using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Composite.IO.Png;

/// <summary>A chunk of a PNG file: a length, a type, data and a checksum.</summary>
internal sealed record PngChunk(string Type, byte[] Data)
{
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <summary>Whether a reader must understand the chunk: its type starts with a capital.</summary>
    public bool IsCritical => (Type[0] & 0x20) == 0;

    /// <summary>The chunks up to IEND. One that is not critical is dropped if damaged.</summary>
    public static List<PngChunk> ReadAll(Stream stream)
    {
        byte[] head = new byte[8];
        stream.ReadExactly(head);
        if (!Signature.SequenceEqual(head))
        {
            throw new InvalidDataException("it does not start as a PNG file does");
        }

        List<PngChunk> chunks = [];
        while (chunks is not [.., { Type: "IEND" }])
        {
            stream.ReadExactly(head);
            uint length = BinaryPrimitives.ReadUInt32BigEndian(head);
            Limits.CheckLength(stream.Position + length, stream.Length);
            if (length > Array.MaxLength || !head.Skip(4).All(letter => char.IsAsciiLetter((char)letter)))
            {
                throw new InvalidDataException($"the chunk at byte {stream.Position - head.Length} is damaged");
            }

            var chunk = new PngChunk(Encoding.ASCII.GetString(head, 4, 4), new byte[length]);
            stream.ReadExactly(chunk.Data);
            stream.ReadExactly(head, 0, 4);
            if (BinaryPrimitives.ReadUInt32BigEndian(head) == Checksum(chunk.Type, chunk.Data))
            {
                chunks.Add(chunk);
            }
            else if (chunk.IsCritical)
            {
                throw new InvalidDataException($"its {chunk.Type} chunk is damaged: the checksum is wrong");
            }
        }

        return chunks;
    }

    public static void Write(Stream stream, string type, ReadOnlySpan<byte> data)
    {
        stream.Write([.. Bytes((uint)data.Length), .. Encoding.ASCII.GetBytes(type)]);
        stream.Write(data);
        stream.Write(Bytes(Checksum(type, data)));
    }

    public static byte[] Bytes(uint value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    public uint Number(int at) => BinaryPrimitives.ReadUInt32BigEndian(Data.AsSpan(at));

    private static uint Checksum(string type, ReadOnlySpan<byte> data)
    {
        var crc = new Crc32();
        crc.Append(Encoding.ASCII.GetBytes(type));
        crc.Append(data);
        return crc.GetCurrentHashAsUInt32();
    }
}
