using Composite.Core.Adaptive;
using Composite.Core.Adaptive.LevelSets;
using Composite.Core.Adaptive.Safeguards;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core;

/// <summary>
/// The default estimator, which needs neither the smoothness nor the noise level. It averages far along the level sets
/// and little across them, with weights that are mixed cell by cell, and keeps texture where it finds some.
/// </summary>
/// <remarks>Its accuracy is measured, not proved. Time is proportional to the number of cells.</remarks>
public sealed record AdaptiveEstimator : Estimator
{
    /// <summary>The most cells along an axis that one tile delivers, or null for the tuned size.</summary>
    internal int? TileSide { get; init; }

    /// <summary>Constants on trial, or null for the presets.</summary>
    internal Tuning? Tuning { get; init; }

    /// <summary>A region with its halo: the cells that <see cref="FitRegion"/> needs.</summary>
    /// <param name="region">The cells to be estimated.</param>
    /// <param name="shape">The shape of the whole grid.</param>
    public Region Surroundings(Region region, IReadOnlyList<int> shape)
    {
        ArgumentNullException.ThrowIfNull(region);
        ArgumentNullException.ThrowIfNull(shape);
        bool inside =
            region.Shape.Length == shape.Count
            && Enumerable.Range(0, shape.Count).All(axis => region.Shape[axis] <= shape[axis] - region.Start[axis]);
        Require.That(inside, nameof(region), $"within the grid's {string.Join(" × ", shape)} cells", region);
        int rank = shape.Count(length => length > 1);
        Require.That(
            rank <= Extent.Slots,
            nameof(shape),
            $"of at most {Extent.Slots} axes longer than 1",
            string.Join(" × ", shape)
        );
        return TileWalk.HaloOf(Tuning ?? Tuning.For(rank)).Around(region, shape);
    }

    /// <summary>
    /// Fits one region of a grid from its surroundings alone, so that a grid may be larger than memory or spread over
    /// machines. The result differs from the fit of the whole by a small fraction of its standard error.
    /// </summary>
    /// <param name="surroundings">The values of the cells that <see cref="Surroundings"/> names.</param>
    /// <param name="region">The cells to be estimated, within the whole grid.</param>
    /// <param name="shape">The shape of the whole grid.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <remarks>
    /// <see cref="Estimator.Noise"/> must be a known model. A σ per cell may cover the whole grid or the surroundings.
    /// </remarks>
    public Fit FitRegion(
        Grid surroundings,
        Region region,
        IReadOnlyList<int> shape,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(surroundings);
        Region outer = Surroundings(region, shape);
        Require.That(
            surroundings.Shape.SequenceEqual(outer.Shape),
            nameof(surroundings),
            $"the cells of {outer}",
            surroundings
        );
        Require.That(
            Noise is not (null or UnknownNoise),
            nameof(Noise),
            "a known model, so that all regions share it",
            "unknown"
        );
        Require.That(
            this is { Stripes: null, Period: null },
            "the estimator",
            "without stripes or a period to fit a region, as those need the whole grid",
            this
        );
        NoiseModel? noise =
            Noise is VaryingNoise { Sigma.Count: var count } && count == surroundings.Count
                ? Noise
                : Noise?.Crop(outer, shape);
        Fit fit = (this with { Noise = noise }).Fit(surroundings, progress, cancellation);
        Region inner = region.Within(outer);
        return fit.WithErrors(of => of(fit).Crop(inner)) with
        {
            Estimate = fit.Estimate.Crop(inner),
            Filled = fit.Filled?.Crop(inner),
            Direction = fit.Direction is { } direction
                ? new DirectionField(
                    shape.Count,
                    axis => direction.Components[axis].Crop(inner),
                    () => direction.Strength.Crop(inner)
                )
                : null,
            Noise = fit.Noise.Crop(inner, outer.Shape),
        };
    }

    /// <inheritdoc/>
    public override string ToString() =>
        "Adaptive estimator"
        + (Noise is null ? "" : $", {Noise}")
        + string.Concat(Requests.Select(request => $", {request}"))
        + (Fill ? ", filling" : "")
        + (Threads is null ? "" : $", threads: {Threads}");

    private protected override Fit Estimate(Observation observation, Workload work) => Estimate([observation], work)[0];

    private protected override Fit[] Estimate(Observation[] parts, Workload work)
    {
        Grid data = parts[0].Data;
        Tuning tuning = Tuning ?? Tuning.For(data.Rank);
        double[][] estimates = Array.ConvertAll(parts, _ => GC.AllocateUninitializedArray<double>(data.Count));
        float[][] deviations = Array.ConvertAll(parts, _ => GC.AllocateUninitializedArray<float>(data.Count));
        Observation[] heard = Array.ConvertAll(parts, SteepEnds.Hear);
        TileWalk.Run(heard, tuning, TileSide, work, (shop, tiles, core) =>
        {
            FieldEstimate[] results = Stages.Run(shop, tiles, tuning);
            for (int part = 0; part < parts.Length; part++)
            {
                using FieldEstimate result = results[part];
                Delivery.Write(heard[part], tiles[part], result, core, estimates[part], deviations[part]);
            }
        });

        var fits = new Fit[parts.Length];
        for (int part = 0; part < fits.Length; part++)
        {
            SteepEnds.Restate(parts[part], heard[part], deviations[part]);
            var fitted = new Observation(data.WithValues(estimates[part]), parts[part].Sigma, null);
            fits[part] = Wrap(fitted, deviations[part], tuning, work with { Progress = null, Cancellation = default });
        }

        return fits;
    }

    private static Fit Wrap(Observation fitted, float[] deviation, Tuning tuning, Workload later) =>
        new(fitted.Data, () => fitted.Data.WithValues(Scaled(deviation, fitted.Sigma, later)))
        {
            Direction = Orientation.Of(fitted, deviation, tuning, later),
        };

    private static double[] Scaled(float[] shares, double sigma, Workload work)
    {
        double[] values = GC.AllocateUninitializedArray<double>(shares.Length);
        work.ForRuns(values.Length, (first, end) =>
        {
            for (int cell = first; cell < end; cell++)
            {
                values[cell] = shares[cell] * sigma;
            }
        });
        return values;
    }
}
