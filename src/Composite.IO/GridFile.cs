using System.Collections.Immutable;
using Composite.Core;
using Composite.IO.Meaning;

namespace Composite.IO;

/// <summary>
/// Reads and writes NumPy, TIFF, PNG, JPEG, NIfTI and HDF5 files, ESRI grids and tables. The format follows the
/// extension.
/// </summary>
public static class GridFile
{
    /// <summary>Reads all that a file holds.</summary>
    /// <exception cref="GridFileException">The file is missing, damaged, ambiguous or past a limit.</exception>
    public static Dataset Read(string path, ReadOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return GridFileException.Guard("read", path, () =>
        {
            using var stream = Format.Open(path, out var format);
            options ??= new();
            string? idle = options.CheckSuits(format, path);
            var data = format.Read(stream, options);
            return idle is null ? data : new(data) { Warnings = [idle, .. data.Warnings], ByRow = data.ByRow };
        });
    }

    /// <summary>Reads a file that holds one grid. Alpha is left out, and warnings go to standard error.</summary>
    /// <exception cref="GridFileException">
    /// As for <see cref="Read"/>, or the file has colour or several volumes.
    /// </exception>
    public static Grid ReadGrid(string path, ReadOptions? options = null)
    {
        var data = Read(path, (options ?? new()).ForOneGrid());
        foreach (string warning in data.Warnings)
        {
            Console.Error.WriteLine("warning: " + warning);
        }

        return data.Grids.Length == (data.HasAlpha ? 2 : 1)
            ? data.Grids[0]
            : throw new GridFileException(
                "read",
                path,
                $"it holds {data.Grids.Length} grids ({data}), not one; read it as a Dataset"
            );
    }

    /// <summary>Writes a file whole or not at all, with the depth and geometry kept where the format allows.</summary>
    /// <returns>Warnings about what the format could not keep.</returns>
    /// <exception cref="GridFileException">The path cannot be written, or the format cannot hold the data.</exception>
    public static ImmutableArray<string> Write(string path, Dataset data)
    {
        ArgumentNullException.ThrowIfNull(data);
        using var file = new OutputFile(path);
        var warnings = Write(file, data);
        file.Commit();
        return [.. warnings];
    }

    /// <inheritdoc cref="Write(string, Dataset)"/>
    public static ImmutableArray<string> Write(string path, Grid grid) => Write(path, new Dataset(grid));

    internal static List<string> Write(OutputFile file, Dataset data)
    {
        var warnings = new List<string>();
        Check(file.Path, data, filled: false);
        var format = Format.For(file.Path, data);
        file.Write(stream => format.Write(stream, data, warnings));
        data.Notes.ReportLosses(format, data, warnings);
        if (format.Keeps.HasFlag(Traits.SideFiles))
        {
            data.Notes.SideFiles?.Write(file, data, image: format.Keeps.HasFlag(Traits.Profile));
            foreach (string stale in (string[])[file.Path + ".ovr", file.Path + ".msk"])
            {
                if (File.Exists(stale))
                {
                    warnings.Add($"{stale} belongs to an earlier file, and GIS programs will apply it to this one.");
                }
            }
        }

        return warnings;
    }

    /// <summary>Fails now if the format that a path names could not hold an estimate of these data.</summary>
    internal static void Check(string path, Dataset data, bool filled) => GridFileException.Guard("write", path, () =>
        {
            var format = Format.For(path, data);
            if (data.Notes.Irreplaceable is { } source && OutputFile.Follow(path) == OutputFile.Follow(source))
            {
                throw new InvalidDataException(
                    $"replacing it would lose its {string.Join("; ", data.Notes.Dropped)}; write another file"
                );
            }

            CheckType(format, data);
            format.Check(data.Layout);
            format.CheckValues(data, filled);
        });

    /// <summary>Fails now if the format that a path names could not hold fractions on the data's cells.</summary>
    internal static void CheckFloats(string path, Dataset data, int channels) =>
        GridFileException.Guard("write", path, () =>
        {
            var format = Format.For(path, data);
            format.Check(data.Layout.WithChannels(channels));
            if (!format.HoldsFloats)
            {
                throw new InvalidDataException($"{format.Name} holds only whole numbers; use .tif or .npy");
            }
        });

    private static void CheckType(Format format, Dataset data)
    {
        if (data.IsComplex && !format.HoldsComplex)
        {
            throw new InvalidDataException($"{format.Name} cannot hold complex numbers; use .npy or .npz");
        }

        if (data.IsDepthRequired && data.IsComplex && data.Depth < SampleType.Float32)
        {
            throw new ArgumentException("--depth must be float32 or float64 for the parts of complex numbers.");
        }

        if (data.IsDepthRequired && !format.Holds(data.Depth))
        {
            throw new ArgumentException($"--depth does not apply: {format.Name} does not store {data.Depth}.");
        }
    }
}
