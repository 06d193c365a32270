using System.IO.Compression;
using Composite.IO.Meaning;

namespace Composite.IO.Png;

/// <summary>The chunks that say how a picture is to be shown, and what it is.</summary>
internal static class PngMetadata
{
    /// <summary>
    /// Whether a chunk holds for other values too. PNG marks those that do by a small last letter, but for the ones
    /// on colour and scale, which hold while the values keep their meaning.
    /// </summary>
    public static bool IsKept(PngChunk chunk) =>
        !chunk.IsCritical
        && (
            char.IsLower(chunk.Type[3])
            || chunk.Type is "gAMA" or "cHRM" or "sRGB" or "iCCP" or "cICP" or "sCAL" or "pCAL"
        );

    public static Notes Read(List<PngChunk> chunks)
    {
        byte[]? Find(string type) => chunks.Find(chunk => chunk.Type == type)?.Data;
        var (orientation, saysMore) = Find("eXIf") is { } exif ? Exif.Read(exif) : default;
        bool text = chunks.Exists(chunk =>
            chunk.Type is "tEXt" or "zTXt" or "iTXt"
            && !chunk.Data.AsSpan().StartsWith("Software\0"u8)
            && !chunk.Data.AsSpan().StartsWith("date:"u8)
        );
        return new()
        {
            Format = "PNG",
            Profile = Find("iCCP") is { } packed ? ReadProfile(packed) : null,
            Orientation = orientation,
            Particulars = [.. saysMore ? ["Exif data"] : (string[])[], .. text ? ["text"] : (string[])[]],
        };
    }

    /// <summary>The chunks for what a file of another format said.</summary>
    public static PngChunk[] Of(Dataset data)
    {
        List<PngChunk> chunks = [];
        if (data.Notes.ProfileFor(data) is { } profile)
        {
            using var packed = new MemoryStream();
            packed.Write("ICC profile\0\0"u8);
            using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            {
                deflate.Write(profile);
            }

            chunks.Add(new("iCCP", packed.ToArray()));
        }

        if (data.Notes.Orientation is > 1 and var orientation)
        {
            chunks.Add(new("eXIf", Exif.Of(orientation)));
        }

        return [.. chunks];
    }

    /// <summary>A name, a 0, the compression's code, and the profile. A damaged one leaves the picture sound.</summary>
    private static byte[] ReadProfile(byte[] chunk)
    {
        int start = Math.Min(chunk.Length, Array.IndexOf(chunk, (byte)0) + 2);
        ZLibStream Open() => new(new MemoryStream(chunk[start..]), CompressionMode.Decompress);
        try
        {
            using ZLibStream trial = Open(),
                content = Open();
            long length = Limits.Skip(trial, Limits.HeaderLength + 1);
            byte[] profile = new byte[length <= Limits.HeaderLength ? length : 0];
            content.ReadExactly(profile);
            return profile;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            return [];
        }
    }
}
