using Composite.Core;
using Composite.IO;
using Composite.IO.Npy;

namespace Composite.Cli;

/// <summary>One run of <c>composite denoise</c>: check the outputs, read, fit, write and print.</summary>
internal sealed class DenoiseJob
{
    public required string Input { get; init; }

    public required string Output { get; init; }

    public required string? StandardError { get; init; }

    public required string? Direction { get; init; }

    public required string? Report { get; init; }

    public required Estimator Estimator { get; init; }

    public required string? SigmaMap { get; init; }

    public required string? Mask { get; init; }

    public required double[]? Spacing { get; init; }

    public required ReadOptions Reading { get; init; }

    public required bool Quiet { get; init; }

    public void Run()
    {
        Rehearsal.Start(Estimator);
        using var outputs = new Outputs();
        Probe(outputs);
        var warnings = new List<string>();
        long memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        string summary = MustStream(memory) ? FitByRegion(outputs, warnings, memory) : FitInMemory(outputs, warnings);
        outputs.Commit();
        foreach (string warning in warnings)
        {
            Console.Error.WriteLine("warning: " + warning);
        }

        if (!Quiet)
        {
            Console.WriteLine(Output + ": " + summary);
        }
    }

    /// <summary>A grid that goes with the data, such as a mask.</summary>
    private static Grid ReadCompanion(string option, string path, Dataset data)
    {
        var grid = GridFile.ReadGrid(path, new() { Table = data.Grids[0].Rank == 2 ? TableKind.Matrix : null });
        return grid.Shape.SequenceEqual(data.Grids[0].Shape)
            ? grid
            : throw new ArgumentException(
                $"{option} must have the data's shape, {string.Join(" × ", data.Grids[0].Shape)}, but {path} has {string.Join(" × ", grid.Shape)}."
            );
    }

    private static Dataset ApplyMask(string path, Dataset data)
    {
        var keep = ReadCompanion("--mask", path, data);
        return data.Map(grid => grid.Mask(keep));
    }

    private void Probe(Outputs outputs)
    {
        if (Report is not null && Path.GetExtension(Report).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new ArgumentException($"--report must name an .html file, but is '{Report}'.");
        }

        var taken = new List<string>();
        foreach (string? path in new[] { Output, StandardError, Direction, Report })
        {
            if (path is not null)
            {
                outputs.Probe(path);
                string full = Path.GetFullPath(path);
                if (taken.Contains(full) || (taken.Count > 0 && Input.Length > 0 && full == Path.GetFullPath(Input)))
                {
                    throw new ArgumentException(
                        $"{path} is named twice. Only --output may be the input, and each output needs a file of its own."
                    );
                }

                taken.Add(full);
            }
        }
    }

    private bool MustStream(long memory)
    {
        if (
            Estimator is not AdaptiveEstimator
            || !NpyRegions.Suits(Input)
            || Reading.LastAxis is not (null or AxisKind.Space)
        )
        {
            return false;
        }

        using var input = NpyRegions.Open(Input);
        return StreamedFit.IsNeeded(input.Header.Count, memory);
    }

    private string FitByRegion(Outputs outputs, List<string> warnings, long memory)
    {
        if (
            Direction is not null
            || Report is not null
            || !Array.TrueForAll([Output, StandardError, SigmaMap, Mask], path =>
                path is null || NpyRegions.Suits(path)
            )
        )
        {
            throw new ArgumentException(
                $"{Input} must be streamed to fit in {memory >> 20} MB of memory. Then every file must be .npy, and there is no --direction or --report."
            );
        }

        using var input = NpyRegions.Open(Input);
        using var mask = Mask is null ? null : NpyRegions.Open(Mask);
        using var sigmaMap = SigmaMap is null ? null : NpyRegions.Open(SigmaMap);
        using var progress = Quiet ? null : ProgressBar.OnTerminal();
        var fit = new StreamedFit(input, (AdaptiveEstimator)Estimator, memory)
        {
            Spacing = Spacing,
            Mask = mask,
            SigmaMap = sigmaMap,
        };
        var (noise, regions) = fit.Run(
            outputs.Create(Output),
            StandardError is null ? null : outputs.Create(StandardError),
            warnings,
            progress
        );
        return $"{string.Join(" × ", input.Header.Shape)} cells, streamed in {regions} regions; {noise?.ToString() ?? "Gaussian noise, σ per cell"}";
    }

    private string FitInMemory(Outputs outputs, List<string> warnings)
    {
        var data = GridFile.Read(Input, Reading);
        data = Spacing is null ? data : data.WithSpacing(Spacing);
        data = Mask is null ? data : ApplyMask(Mask, data);
        var estimator = SigmaMap is null
            ? Estimator
            : Estimator with
            {
                Noise = new VaryingNoise(ReadCompanion("--sigma-map", SigmaMap, data)),
            };
        GridFile.Check(Output, data, estimator.Fill);
        CheckDerived(StandardError, data, data.Channels - (data.HasAlpha ? 1 : 0));
        CheckDerived(Direction, data, data.Layout.GridShape.Length);

        DatasetFit fit;
        using (var progress = Quiet ? null : ProgressBar.OnTerminal())
        {
            fit = data.Fit(estimator, progress);
        }

        warnings.AddRange(fit.Warnings.AsSpan());
        warnings.AddRange(GridFile.Write(outputs.Create(Output), fit.Estimate));
        if (StandardError is not null)
        {
            warnings.AddRange(GridFile.Write(outputs.Create(StandardError), fit.StandardError));
        }

        if (Direction is not null)
        {
            var direction = fit.Direction
                ?? throw new ArgumentException("--direction cannot be written: these data have no direction.");
            warnings.AddRange(GridFile.Write(outputs.Create(Direction), direction));
        }

        if (Report is not null)
        {
            outputs.Create(Report).Write(stream => ReportPage.Write(stream, this, data, fit, warnings));
        }

        var first = fit.Fits[0];
        return $"{data}; {first.Noise}{(fit.Fits.Length > 1 ? " in the first grid" : "")}"
            + (
                first.Selection?.Lambda is { } lambda
                    ? $"; λ = {lambda:G4}, {first.Selection.Labels.Length} directions"
                    : ""
            );
    }

    private static void CheckDerived(string? path, Dataset data, int channels)
    {
        if (path is not null)
        {
            GridFile.CheckFloats(path, data.Layout.WithChannels(channels));
        }
    }
}
