using Composite.Core;
using Composite.IO;
using Composite.IO.Meaning;

namespace Composite.Cli;

/// <summary>The file that a command works on, and the way from it to data that are ready to fit.</summary>
internal sealed class Input
{
    public required string Path { get; init; }

    public required ReadOptions Reading { get; init; }

    public required Frames? Time { get; init; }

    public required double[]? Spacing { get; init; }

    public required string? Mask { get; init; }

    /// <summary>The estimator, with a σ for each cell of the data if a file of them is named.</summary>
    public static Estimator WithSigmaMap(Estimator estimator, string? path, Dataset data, List<string> warnings) =>
        path is null ? estimator
        : ReadCompanion("--sigma-map", path, data, warnings) is [var sigma]
            ? estimator with { Noise = new VaryingNoise(sigma) }
        : throw new ArgumentException(
            $"--sigma-map must hold one grid of {string.Join(" × ", data.Grids[0].Shape)} cells, but {path} has more."
        );

    public Dataset Read(List<string> warnings, string? output = null, bool needsCells = false)
    {
        needsCells |= Mask is not null || Spacing is not null;
        var data = TableFlags.Suit(GridFile.Read(Path, Reading), output, needsCells);
        data = Time is { } frames ? data.WithTime(frames) : data;
        if (Mask is not null)
        {
            var keep = ReadCompanion("--mask", Mask, data, warnings);
            int index = 0;
            data = data.Map(grid => grid.Mask(keep[index++ % keep.Length]));
        }

        return Spacing is null ? data : data.WithSpacing(Spacing);
    }

    /// <summary>A file that goes with the data: one grid for all of theirs, or one for each but alpha.</summary>
    private static Grid[] ReadCompanion(string option, string path, Dataset data, List<string> warnings)
    {
        // FILE:NAME is one array of several.
        int colon = path.LastIndexOf(':');
        bool named = colon > 0 && !File.Exists(path) && File.Exists(path[..colon]);
        var reading = new ReadOptions
        {
            IsCompanion = true,
            Table = data.Grids[0].Rank == 2 ? TableKind.Matrix : null,
            Variable = named ? path[(colon + 1)..] : null,
        };
        var companion = GridFile.Read(named ? path[..colon] : path, reading);
        warnings.AddRange(companion.Warnings.Select(warning => $"{path}: {warning}"));
        return Alignment.Match(companion, data, path, warnings)
            ?? throw new ArgumentException(
                $"{option} must have the data's shape, {string.Join(" × ", data.Grids[0].Shape)}, "
                    + $"but {path} has {string.Join(" × ", companion.Shape)}."
            );
    }
}
