using System.IO.Compression;
using System.IO.Hashing;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Npy;

/// <summary>NumPy's zip archive of .npy files. One array is read, and the others are written back beside it.</summary>
internal sealed class NpzFormat : Format
{
    private const string Extension = ".npy";

    private readonly NpyFormat array = new();

    public override string Name => "NumPy archive";

    public override bool HoldsComplex => true;

    public override bool HoldsVariables => true;

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var members = archive.Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal));
        string name = Variables.Choose([.. members.Select(Describe)], options);
        var chosen = archive.GetEntry(name + Extension)!;
        Verify(chosen);
        using var content = chosen.Open();
        var data = NpyFormat.Read(content, chosen.Length, options);

        byte[]? whole = archive.Entries.Count > 1 && stream.Length <= Variables.Budget ? new byte[stream.Length] : null;
        stream.Position = 0;
        stream.ReadExactly(whole);
        bool partial = archive.Entries.Count > 1 && whole is null;
        return new(data)
        {
            Origin = new NpzOrigin(whole, chosen.CompressedLength < chosen.Length),
            Notes = new()
            {
                Format = Name,
                Variable = name,
                Dropped = partial ? ["other arrays, which are too large"] : [],
                Irreplaceable = partial ? (stream as FileStream)?.Name : null,
            },
        };
    }

    public override bool Holds(SampleType depth) => array.Holds(depth);

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        var origin = data.Origin as NpzOrigin;
        string name = (origin is null ? data.Notes.PlainVariable : data.Notes.Variable) + Extension;
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        Stream Start(string member, bool packed) =>
            archive.CreateEntry(member, packed ? CompressionLevel.Optimal : CompressionLevel.NoCompression).Open();
        if (origin?.Archive is null || data.Quantity != Quantity.Value)
        {
            using var only = Start(name, origin?.IsPacked ?? false);
            array.Write(only, data, warnings);
            return;
        }

        using var source = new ZipArchive(new MemoryStream(origin.Archive));
        foreach (var entry in source.Entries)
        {
            using var target = Start(entry.FullName, entry.CompressedLength < entry.Length);
            if (entry.FullName == name)
            {
                array.Write(target, data, warnings);
            }
            else
            {
                Verify(entry, target);
            }
        }
    }

    private static (string Name, int Rank, bool IsData) Describe(ZipArchiveEntry entry)
    {
        string name = entry.FullName[..^Extension.Length];
        try
        {
            using var content = entry.Open();
            int rank = NpyHeader.Read(content, entry.Length).Shape.Count(length => length > 1);
            return (name, rank, true);
        }
        catch (InvalidDataException) when (entry.Archive.Entries.Count > 1)
        {
            // Text and objects may stand beside the data. Whoever asks for one by name is told what it is.
            return (name, 0, false);
        }
    }

    /// <summary>Checks a member's length and checksum, which the runtime does not, and perhaps copies it.</summary>
    private static void Verify(ZipArchiveEntry entry, Stream? copy = null)
    {
        using var content = entry.Open();
        var checksum = new Crc32();
        byte[] buffer = new byte[Samples.Chunk];
        long length = 0;
        for (int read; (read = content.Read(buffer)) > 0; length += read)
        {
            checksum.Append(buffer.AsSpan(0, read));
            copy?.Write(buffer, 0, read);
        }

        Limits.CheckLength(entry.Length, length);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"{Variables.List([entry.FullName])} is damaged: the checksum is wrong");
        }
    }

    /// <param name="Archive">The whole file, if it has other members.</param>
    /// <param name="IsPacked">Whether the array was compressed.</param>
    private sealed record NpzOrigin(byte[]? Archive, bool IsPacked);
}
