using System.IO.Compression;
using Composite.Core;
using Composite.IO;

namespace Composite.Accuracy.Cases;

/// <summary>Cases from .npz files that hold `noisy` and `truth`, and perhaps `valid` and `floor`.</summary>
internal static class Measurements
{
    /// <summary>A file's group is its name up to the first '-'. A group's files alternate between the halves.</summary>
    public static IEnumerable<Case> In(IEnumerable<string> folders) =>
        folders
            .SelectMany(Files)
            .OrderBy(Path.GetFileName, StringComparer.Ordinal)
            .GroupBy(path => Path.GetFileNameWithoutExtension(path).Split('-')[0])
            .SelectMany(group =>
                group.Select((path, i) => Read(path, group.Key, i % 2 == 0 ? Split.Tuning : Split.Checking))
            );

    private static string[] Files(string folder) =>
        Directory.GetFiles(folder, "*.npz") is { Length: > 0 } files
            ? files
            : throw new InvalidDataException($"{folder} holds no .npz file.");

    private static Case Read(string path, string group, Split split)
    {
        try
        {
            using ZipArchive archive = ZipFile.OpenRead(path);
            Grid noisy = Entry(archive, "noisy") ?? throw new InvalidDataException("It has no array 'noisy'.");
            double[]? PerCell(string name) =>
                Entry(archive, name) is not { } grid ? null
                : grid.Shape.SequenceEqual(noisy.Shape) ? grid.Values.ToArray()
                : throw new InvalidDataException($"Its arrays '{name}' and 'noisy' differ in shape.");

            var pair = new Pair(
                noisy,
                PerCell("truth") ?? throw new InvalidDataException("It has no array 'truth'."),
                PerCell("valid"),
                Entry(archive, "floor")?.Values[0] ?? 0
            );
            return new(group, Path.GetFileNameWithoutExtension(path), split, [.. noisy.Shape], false, new(pair));
        }
        catch (Exception error) when (error is InvalidDataException or GridFileException)
        {
            throw new InvalidDataException($"Cannot use {path}. {error.Message}", error);
        }
    }

    private static Grid? Entry(ZipArchive archive, string name)
    {
        if (archive.GetEntry($"{name}.npy") is not { } entry)
        {
            return null;
        }

        // The public reader takes a path.
        DirectoryInfo folder = Directory.CreateTempSubdirectory("composite-");
        try
        {
            string path = Path.Combine(folder.FullName, $"{name}.npy");
            entry.ExtractToFile(path);
            return GridFile.ReadGrid(path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
