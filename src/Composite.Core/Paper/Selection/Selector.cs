using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection.Convolution;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// Applies a <see cref="Rule"/> tile by tile. For N weights it holds 2N images of a tile, and passes through the
/// N(N + 1)/2 products without keeping any.
/// </summary>
internal sealed unsafe class Selector
{
    /// <summary>
    /// The rows of a strip that are decided together, so that their leaders stay in the first-level cache.
    /// </summary>
    private const int DecidedRows = 32;

    /// <summary>The strips that one thread decides in turn, so that threads seldom write to one cache line.</summary>
    private const int DecidedStrips = 16;

    /// <summary>
    /// A weight with at most this many cells is summed directly, which keeps all digits of nearly noiseless data.
    /// </summary>
    private const int FewTaps = 9;

    /// <summary>
    /// The greatest difference that noise alone tends to reach, in standard deviations. It has a strength near 0.
    /// </summary>
    private const double NoiseDifference = 3;

    /// <summary>
    /// A difference below this share of the data's range may be rounding, so it is acceptable even if σ is 0.
    /// </summary>
    private const double Rounding = 1e-6;

    /// <summary>What starting a weight counts for in the progress, in pairs.</summary>
    private const int StartSteps = 2;

    private readonly Observation observation;
    private readonly Scale scale;
    private readonly DiscreteWeight[] weights;
    private readonly Rule rule;
    private readonly ConvolutionPlan plan;
    private readonly bool fill;
    private readonly Workload work;
    private readonly Convolver convolver;
    private readonly Coverage coverage;
    private readonly TileData data;
    private readonly Planes estimates;
    private readonly Planes statistics;
    private readonly Choices choices;
    private readonly bool[] fewTaps;
    private readonly int stripLength;
    private readonly float limit;
    private readonly float noise;

    private Selector(
        Observation observation,
        Scale scale,
        DiscreteWeight[] weights,
        Rule rule,
        ConvolutionPlan plan,
        bool fill,
        Choices choices,
        Planes spectra,
        Arena arena,
        Workload work
    )
    {
        (this.observation, this.scale, this.weights, this.rule, this.plan, this.fill, this.work) = (
            observation,
            scale,
            weights,
            rule,
            plan,
            fill,
            work
        );
        convolver = new(plan.Tile, arena, work, spectra);
        coverage = new(plan, convolver, weights, arena, work);
        data = new(observation, scale, plan, work);
        estimates = arena.Allocate(weights.Length, plan.Tile.ResultLength);
        statistics = arena.Allocate(weights.Length, plan.Tile.ResultLength);
        this.choices = choices;
        fewTaps = Array.ConvertAll(weights, weight => weight.Taps.Length <= FewTaps);
        stripLength = plan.Tile.StripLength;
        limit = (float)Math.Max(observation.Sigma / scale.Unit, Rounding);
        noise = (float)NoiseDifference * limit * rule.Gain(0, 0);
    }

    /// <summary>Plans the transforms, or refuses a family that is too wide.</summary>
    public static ConvolutionPlan Plan(Observation observation, DiscreteWeight[] weights) =>
        ConvolutionPlan.For(Extent.Of(observation.Data.Shape.AsSpan(), 1), weights, observation.Precision is null);

    /// <summary>Refuses a family that is too wide, and then integrates its weights over the cells.</summary>
    public static ConvolutionPlan Prepare(Observation observation, DiscreteWeight[] weights, Workload work)
    {
        var plan = Plan(observation, weights);
        work.For(weights.Length, index => _ = weights[index].L1);
        return plan;
    }

    public static Choices Choose(
        Observation observation,
        Scale scale,
        DiscreteWeight[] weights,
        Rule rule,
        ConvolutionPlan plan,
        bool fill,
        Workload work
    )
    {
        var choices = new Choices(observation, weights);

        // Tiles side by side share only the weights' spectra. Threads that are left over work within a tile.
        int teams = Math.Min(Math.Min(Environment.ProcessorCount, work.Threads), plan.AtOnce);
        using var shared = new Arena();
        Planes spectra = Coverage.Spectra(plan.Tile, weights, shared, work, teams);
        plan.Tiling.Run(work, teams, (own, tiles) =>
        {
            using var arena = new Arena();
            var selector = new Selector(observation, scale, weights, rule, plan, fill, choices, spectra, arena, own);
            foreach ((Region core, Workload part) in tiles)
            {
                selector.Fit(Extent.Of(core.Start.AsSpan(), absent: 0), part);
            }
        });
        return choices;
    }

    private void Fit(Extent origin, Workload progress)
    {
        coverage.MoveTo(origin, data.Load(origin, convolver));
        int count = weights.Length;
        double steps = count * (count + 1 + (2 * StartSteps)) / 2.0,
            done = 0;
        for (int index = 0; index < count; index++)
        {
            Start(index);
            progress.Report((done += StartSteps) / steps);
        }

        for (int first = 0; first < count; first += ConvolutionPlan.BatchSide)
        {
            for (int second = 0; second <= first; second += ConvolutionPlan.BatchSide)
            {
                progress.Report((done += Compare(first, second)) / steps);
            }
        }

        int bands = ((plan.Tile.Kept.Rows - 1) / DecidedRows) + 1,
            groups = ((plan.Tile.Strips - 1) / DecidedStrips) + 1;
        work.For(groups * bands, job =>
        {
            int first = job / bands * DecidedStrips;
            for (int strip = first; strip < Math.Min(first + DecidedStrips, plan.Tile.Strips); strip++)
            {
                Decide(origin, strip, job % bands * DecidedRows);
            }
        });
    }

    private void Start(int index)
    {
        coverage.Cover(index);
        convolver.Apply(TileData.Signal, [new(index)], (_, strip, sums) =>
            Strip.For(
                work.Width,
                coverage.Rows,
                new StartContender(sums, coverage.Reciprocal(0, strip), At(index, strip))
            )
        );
    }

    /// <summary>Compares the pairs in one square of the lower triangle, and returns their number.</summary>
    private int Compare(int first, int second)
    {
        var pairs = new FilterProduct[plan.Tile.Batch];
        var gains = new float[2 * pairs.Length];
        int count = 0;
        for (int j = first; j < Math.Min(first + ConvolutionPlan.BatchSide, weights.Length); j++)
        {
            for (int k = second; k < Math.Min(second + ConvolutionPlan.BatchSide, j + 1); k++, count++)
            {
                (pairs[count], gains[2 * count], gains[(2 * count) + 1]) = (
                    new(j, k),
                    rule.Gain(j, k),
                    rule.Gain(k, j)
                );
            }
        }

        pairs = pairs[..count];
        coverage.Cover(pairs);
        convolver.Apply(TileData.Signal, pairs, (pair, strip, sums) =>
            Strip.For(
                work.Width,
                coverage.Rows,
                new ComparePair(
                    sums,
                    coverage.Reciprocal(pair, strip),
                    At(pairs[pair].First, strip),
                    gains[2 * pair],
                    At(pairs[pair].Second, strip),
                    gains[(2 * pair) + 1]
                )
            )
        );
        return count;
    }

    private Contender At(int weight, int strip, int row = 0)
    {
        long offset = ((long)strip * stripLength) + (row * Convolver.StripColumns);
        return new(estimates[weight] + offset, statistics[weight] + offset, coverage.Sharpness(weight, strip));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(Extent origin, int strip, int firstRow)
    {
        int layer = strip / plan.Tile.StripsPerLayer,
            column = strip % plan.Tile.StripsPerLayer * Convolver.StripColumns;
        if (!plan.Shape.Contains(origin.Layers + layer, origin.Rows + firstRow, origin.Columns + column))
        {
            return;
        }

        int rows = Math.Min(DecidedRows, Math.Min(plan.Tile.Kept.Rows, plan.Shape.Rows - origin.Rows) - firstRow);
        int length = rows * Convolver.StripColumns;
        float* state = stackalloc float[Leader.Arrays * length];
        var leader = new Leader(state, length);
        new Span<float>(leader.Standing, length).Fill(Leader.Vacant);
        for (int index = 0; index < weights.Length; index++)
        {
            var challenge = new Challenge(
                At(index, strip, firstRow),
                index,
                limit,
                rule.Ranks[index],
                rule.StandingIfUnacceptable(index),
                leader
            );
            Strip.For(work.Width, coverage.Rows.AsSpan(firstRow, rows), challenge);
        }

        for (int row = 0; row < rows; row++)
        {
            Record(
                origin,
                new(layer, firstRow + row, column),
                new Leader(state + (row * Convolver.StripColumns), length)
            );
        }
    }

    /// <summary>Records the leaders of one row of a strip, which starts at a cell of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(Extent origin, Extent start, Leader leader)
    {
        int layer = origin.Layers + start.Layers,
            row = origin.Rows + start.Rows,
            column = origin.Columns + start.Columns;
        int cell = plan.Shape.Index(layer, row, column),
            count = Math.Min(Convolver.StripColumns, plan.Shape.Columns - column);
        float[]? unfilled = fill ? null : observation.Precision;
        for (int i = 0; i < count; i++, cell++)
        {
            bool vacant = leader.Standing[i] == Leader.Vacant;
            int index = vacant ? rule.LastResort : (int)leader.Index[i];
            double estimate = scale.Restore(leader.Estimate[i]);
            float deviation = 1 / leader.Sharpness[i];
            if (unfilled?[cell] == 0)
            {
                (estimate, deviation) = (double.NaN, float.NaN);
            }
            else if (
                vacant
                || deviation < 0
                || fewTaps[index]
                || data.IsNearClipped(start.Layers, start.Rows, start.Columns + i)
            )
            {
                work.Cancellation.ThrowIfCancellationRequested();
                (estimate, deviation) = data.Sum(weights[index], layer, row, column + i);
            }

            float strength = vacant
                ? 0
                : (leader.GreatestStatistic[i] - leader.Statistic[i]) / (leader.GreatestStatistic[i] + noise);
            choices.Set(cell, estimate, deviation, index, leader.Standing[i] < weights.Length, strength);
        }
    }
}
