using Composite.Core;
using Composite.Core.Noise.Survey;

namespace Composite.IO.Npy;

/// <summary>Denoises a .npy file that is larger than memory, region by region, with one noise model for all.</summary>
/// <param name="input">The noisy values.</param>
/// <param name="estimator">The estimator. Noise that it does not know is estimated from a sample of blocks.</param>
/// <param name="memory">The bytes that the process may use.</param>
internal sealed class StreamedFit(NpyRegions input, AdaptiveEstimator estimator, long memory)
{
    /// <summary>The bytes per cell of a fit's working space, which stops growing at the size of a tile.</summary>
    private const double WorkingBytes = 200,
        MostWorkingBytes = 900e6;

    /// <summary>The bytes per cell of a whole fit besides: data, estimate and error, and their transforms.</summary>
    private const double ResidentBytes = 48;

    /// <summary>The share of memory to plan for. The rest is left to the runtime and to fragmentation.</summary>
    private const double Headroom = 0.75;

    /// <summary>Past this many cells, a larger region saves nothing on its halo.</summary>
    private const double MostRegionCells = 1 << 26;

    /// <summary>Halos may multiply the work by this before scratch memory is taken from beyond a heap limit.</summary>
    private const double MostRepetition = 10;

    /// <summary>The size of a cell along each axis of the array, or null for 1.</summary>
    public double[]? Spacing { get; init; }

    public NpyRegions? Mask { get; init; }

    public NpyRegions? SigmaMap { get; init; }

    /// <summary>Whether a fit of so many cells needs more than this memory.</summary>
    public static bool IsNeeded(long cells, long memory) =>
        (cells * ResidentBytes) + Math.Min(cells * WorkingBytes, MostWorkingBytes) > memory * Headroom
        || cells > Grid.MaxCells;

    /// <returns>
    /// The noise model, unless it is a σ per cell; the number of regions; and the root mean squares of what was removed
    /// and of the error that is left.
    /// </returns>
    public (NoiseModel? Noise, long Regions, double Removed, double Rmse) Run(
        OutputFile estimate,
        OutputFile? standardError,
        List<string> warnings,
        IProgress<double>? progress
    )
    {
        Array.ForEach([Mask, SigmaMap], CheckCompanion);
        int[] shape = input.Shape,
            counts = Plan(warnings);
        double[]? spacing = input.Header.ColumnMajor && Spacing is not null ? [.. Spacing.Reverse()] : Spacing;
        var noise =
            SigmaMap is not null ? null
            : estimator.Noise is null or UnknownNoise
                ? (estimator.Noise as UnknownNoise ?? UnknownNoise.Auto).Resolve(Survey())
            : estimator.Noise;
        var writeEstimate = input.StartResult(estimate);
        var writeError = standardError is null ? null : input.StartResult(standardError);
        long regions = counts.Aggregate(1L, (product, count) => product * count),
            doubted = 0;
        string? doubt = null;
        (double squares, double cells, double errors, double estimated) = (0, 0, 0, 0);
        for (long index = 0; index < regions; index++)
        {
            var region = RegionAt(index, counts);
            var outer = estimator.Surroundings(region, shape);
            var local = estimator with
            {
                Noise = noise ?? new VaryingNoise(SigmaMap!.Read(outer)),
                ChecksNoise = estimator.Noise is not (null or UnknownNoise),
            };
            var part = progress is null ? null : new PartProgress(progress, (double)index / regions, 1.0 / regions);
            var data = Read(outer, spacing);
            var fit = local.FitRegion(data, region, shape, part);
            foreach (double change in data.Crop(region.Within(outer)).Map(fit.Estimate, (a, b) => a - b).Values)
            {
                (squares, cells) = double.IsFinite(change)
                    ? (squares + (change * change), cells + 1)
                    : (squares, cells);
            }

            if (fit.Estimate.Count - fit.Estimate.Values.Count(double.NaN) is > 0 and var known)
            {
                (errors, estimated) = (double.Hypot(errors, Math.Sqrt(known) * fit.Rmse), estimated + known);
            }

            writeEstimate(region, fit.Estimate);
            writeError?.Invoke(region, fit.StandardError);
            if (!fit.Warnings.IsEmpty)
            {
                doubted++;
                doubt ??= string.Join(" ", fit.Warnings.Select(Remedy.Translate));
            }

            // The collector does not see a fit's scratch memory, and would let dead grids fill the space planned for
            // it.
            GC.Collect();
        }

        if (doubt is not null)
        {
            warnings.Add($"{doubted} of {regions} regions gave warnings. The first: {doubt}");
        }

        return (noise, regions, Math.Sqrt(squares / cells), errors / Math.Sqrt(estimated));
    }

    private void CheckCompanion(NpyRegions? other)
    {
        if (
            other is not null
            && (
                !other.Header.Shape.SequenceEqual(input.Header.Shape)
                || other.Header.ColumnMajor != input.Header.ColumnMajor
            )
        )
        {
            throw new GridFileException(
                "read",
                other.Path,
                $"to be streamed with {input.Path}, it must have the same shape and the same order (C or Fortran)"
            );
        }
    }

    private Grid Read(Region region, double[]? spacing)
    {
        var grid = input.Read(region, spacing);
        return Mask is null ? grid : grid.Mask(Mask.Read(region));
    }

    /// <summary>
    /// The regions along each axis. The whole process stays within the memory, unless that would take many times as
    /// long and the limit is only the heap's: a fit's working space lies outside the heap.
    /// </summary>
    private int[] Plan(List<string> warnings)
    {
        int[] counts = CountRegions(cells => !IsNeeded(cells, memory));
        long machine = GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;
        double repetition = counts.Aggregate(CellsOfRegion(counts), (all, count) => all * count) / input.Header.Count;
        if (repetition <= MostRepetition)
        {
            return counts;
        }

        string slow = $"Within {memory >> 20} MB, halos make about {repetition:F0} times the work.";
        if (machine < 2 * memory)
        {
            warnings.Add($"{slow} More memory would be much faster.");
            return counts;
        }

        warnings.Add($"{slow} So only the heap was kept within that, and scratch memory was taken besides.");
        return CountRegions(cells => cells * ResidentBytes <= memory * Headroom && !IsNeeded(cells, machine));
    }

    /// <summary>Cuts the longest side of the regions again and again, until one with its halo fits.</summary>
    private int[] CountRegions(Func<long, bool> fits)
    {
        int[] counts = [.. input.Shape.Select(_ => 1)];
        for (double cells; (cells = CellsOfRegion(counts)) > MostRegionCells || !fits((long)cells);)
        {
            // Once the halo is nearly all of the work, smaller regions only multiply it.
            int[] sides = Sides(counts);
            int longest = Array.IndexOf(sides, sides.Max());
            if (sides[longest] <= 16)
            {
                long needed = (long)(cells * (WorkingBytes + ResidentBytes) / Headroom);
                throw new GridFileException(
                    "read",
                    input.Path,
                    $"even a small region of it needs {needed >> 20} MB of memory, and there are {memory >> 20} MB"
                );
            }

            counts[longest] += 1 + (counts[longest] / 16);
        }

        return counts;
    }

    private int[] Sides(int[] counts) => [.. input.Shape.Select((length, axis) => ((length - 1) / counts[axis]) + 1)];

    /// <summary>The cells of a middle region with its halo.</summary>
    private double CellsOfRegion(int[] counts)
    {
        int[] shape = input.Shape,
            sides = Sides(counts);
        var middle = new Region(
            [.. shape.Select((length, axis) => counts[axis] > 2 ? (length - sides[axis]) / 2 : 0)],
            sides
        );
        return estimator.Surroundings(middle, shape).Shape.Aggregate(1.0, (product, length) => product * length);
    }

    private Region RegionAt(long index, int[] counts)
    {
        int[] start = new int[counts.Length],
            lengths = new int[counts.Length];
        for (int axis = counts.Length - 1; axis >= 0; index /= counts[axis--])
        {
            long part = index % counts[axis];
            start[axis] = (int)(input.Shape[axis] * part / counts[axis]);
            lengths[axis] = (int)(input.Shape[axis] * (part + 1) / counts[axis]) - start[axis];
        }

        return new(start, lengths);
    }

    /// <summary>Surveys boxes from all over the file.</summary>
    private NoiseSurvey Survey()
    {
        int[] shape = input.Shape,
            axes = [.. Enumerable.Range(0, shape.Length).Where(axis => shape[axis] > 1)];
        int[] Widened(IReadOnlyList<int> part, int absent) =>
            [.. shape.Select((_, axis) => Array.IndexOf(axes, axis) is >= 0 and var at ? part[at] : absent)];

        var excerpts = Excerpts.Of(Array.ConvertAll(axes, axis => shape[axis]), box =>
            Read(new(Widened(box.Start, 0), Widened(box.Shape, 1)), null)
                .Squeeze()
                .Map(value => double.IsFinite(value) ? value : double.NaN)
        );
        return Array.Exists(excerpts.Boxes, box => box.Values.ContainsAnyExcept(double.NaN))
            ? new NoiseSurvey(excerpts)
            : throw new GridFileException(
                "read",
                input.Path,
                "a sample of it holds only missing cells, so the noise must be given (--sigma)"
            );
    }
}
