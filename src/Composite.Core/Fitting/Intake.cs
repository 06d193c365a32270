using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Composite.Core.Fitting.Errors;
using Composite.Core.Grids;
using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Noise.Survey;

namespace Composite.Core.Fitting;

/// <summary>
/// Data on its way to an estimator, checked and with a noise model, and the way back to the caller's terms.
/// </summary>
internal sealed class Intake
{
    /// <summary>How a program has spikes removed. The tool puts its own words in the place of these.</summary>
    public const string SpikeRemedy = "use Estimator.withSpikesRemoved (in C#, SpikeHandling.Remove)";

    private const int MaxAxes = 3;

    private readonly Grid data;
    private readonly Estimator estimator;

    /// <summary>The threads, for what a fit computes later.</summary>
    private readonly Workload later;

    private readonly ImmutableArray<string> warnings;

    /// <summary>The lone spikes that are hidden from the estimator, and come back as they were.</summary>
    private readonly List<(int Cell, double Expected)> kept = [];

    public Intake(Grid data, Estimator estimator, Workload work)
    {
        ArgumentNullException.ThrowIfNull(data);
        (this.data, this.estimator, later) = (data, estimator, new(work.Threads, work.Width, null, default));
        var squeezed = data.Squeeze();
        if (squeezed.Rank > MaxAxes)
        {
            string shape = string.Join(" × ", data.Shape);
            Require.That(false, nameof(data), $"of at most {MaxAxes} axes longer than 1", shape);
        }

        List<string> doubts = [];
        var (missing, infinite) = CountGaps(data.Values);
        if (infinite > 0)
        {
            doubts.Add($"{infinite} infinite {(infinite == 1 ? "value counts" : "values count")} as missing.");
            squeezed = squeezed.Map(value => double.IsFinite(value) ? value : double.NaN);
        }

        squeezed = estimator.Stripes is { } stripes ? Destriping.Apply(squeezed, stripes, work) : squeezed;
        NoiseModel noise = estimator.Noise ?? UnknownNoise.Auto;
        if (missing == data.Count)
        {
            Require.That(noise is not UnknownNoise, nameof(data), "finite in at least one cell", "missing in all");
            doubts.Add("Every cell is missing.");
        }

        if (noise is UnknownNoise { Precision: not null } weighted)
        {
            Noise = weighted.Weigh(squeezed);
        }
        else
        {
            var survey = new NoiseSurvey(squeezed);
            Noise = noise is UnknownNoise unknown ? unknown.Resolve(survey) : noise;
            doubts.AddRange(
                estimator.ChecksNoise
                    ? Doubts.Of(Noise, noise is not UnknownNoise, survey.Noise, data.Count - missing)
                    : []
            );
        }

        if (Noise is GaussianNoise && noise == UnknownNoise.PoissonGaussian)
        {
            doubts.Add("The noise does not measurably grow with the signal, so one σ was used for all cells.");
        }

        Observation = Noise.Observe(squeezed, complete: missing == 0, work);
        var spikes = Noise is GaussianNoise { Outliers: not null }
            ? []
            : SpikeFilter.FindLone(Observation, (Noise as GaussianNoise)?.ByLevel, work);
        if (spikes.Count > 0)
        {
            bool remove = estimator.Spikes == SpikeHandling.Remove;
            doubts.Add(CountSpikes(spikes.Count, remove));
            if (remove || !estimator.IsFromPaper)
            {
                Observation = Observation with
                {
                    Data = SpikeFilter.Replace(Observation.Data, spikes, spike => spike.Expected),
                };
                kept = remove ? [] : spikes;
            }
        }

        warnings = [.. doubts];
    }

    /// <summary>The model that was given, or estimated.</summary>
    public NoiseModel Noise { get; }

    /// <summary>The data with unbiased noise. Only a single cell has an axis of length 1.</summary>
    public Observation Observation { get; }

    /// <summary>Gives a fit of the observation the data's units, shape and missing cells, and its warnings.</summary>
    public Fit Deliver(Fit fit)
    {
        fit = Noise.Restore(estimator.IsFromPaper ? fit : WithBias(fit));
        if (Noise is PoissonGaussianNoise && ConstantFit.Applies(Observation.Data))
        {
            // Counts that are all equal have no spread for the way back to correct.
            fit = fit with
            {
                Estimate = ConstantFit.Spread(data),
            };
        }

        if (Noise is GaussianNoise { Rounding: > 0 and var step })
        {
            double[] held = fit.Estimate.Values.ToArray();
            for (int cell = 0; cell < held.Length; cell++)
            {
                double value = Observation.Data.Values[cell];
                held[cell] = double.IsNaN(value)
                    ? held[cell]
                    : Math.Clamp(held[cell], value - (step / 2), value + (step / 2));
            }

            fit = fit with { Estimate = fit.Estimate.WithValues(held) };
        }

        bool gaps = Observation.Precision is not null;
        var observed = gaps && !estimator.Fill ? Observation.Data : null;
        var notes = warnings.AddRange(fit.Warnings);
        var estimate = SpikeFilter.Replace(fit.Estimate, kept, spike => data.Values[spike.Cell]);
        if (
            gaps
            && estimator.Fill
            && CountGaps(estimate.Values).Missing is > 0 and var unreached
            && unreached < estimate.Count
        )
        {
            estimate = Holes.Close(estimate);
            notes = notes.Add(
                $"{unreached} cells are beyond the estimator's reach. "
                    + "They continue the rim of their hole"
                    + (estimator.IsFromPaper ? ", and have no standard error." : ".")
            );
        }

        var (shape, cells) = (data.Shape, data.Cells);
        Grid Shaped(Grid grid) => (observed?.Map(grid, (_, value) => value) ?? grid).Reshape(cells);
        Dictionary<int, double>? spread = null;
        if (kept.Count > 0)
        {
            Grid sigma = Noise.SigmaAt(data.Map(value => double.IsFinite(value) ? value : double.NaN));
            spread = kept.ToDictionary(spike => spike.Cell, spike => sigma.Values[spike.Cell]);
        }

        return fit.WithErrors(of => Shaped(SpikeFilter.Replace(of(fit), kept, spike => spread![spike.Cell]))) with
        {
            Estimate = Shaped(estimate),
            Filled = observed is null ? null : estimate.Reshape(cells),
            Work = later,
            Direction = fit.Direction is { } direction ? Widen(direction, shape, Shaped) : null,
            Selection = fit.Selection?.Map(Shaped),
            Noise = Noise,
            Warnings = notes,
        };
    }

    /// <summary>Adds the errors that include bias, and widens both kinds in the holes that are filled.</summary>
    private Fit WithBias(Fit fit)
    {
        ErrorTuning tuning = ErrorTuning.For(Observation.Data.Rank);
        Grid Error() => ErrorField.Of(Observation, fit, tuning, later);
        if (
            !estimator.Fill
            || Observation.Precision?.Contains(0) != true
            || !Observation.Precision.ContainsAnyExcept(0)
        )
        {
            return fit with { LazyError = new(Error) };
        }

        var gaps = new Lazy<Gaps>(() => new(Observation));
        return fit with
        {
            LazyStandardError = new(() => gaps.Value.Widen(fit.StandardError)),
            LazyError = new(() => gaps.Value.WidenWithBias(Error(), Holes.Close(fit.Estimate), later)),
        };
    }

    private static string CountSpikes(int count, bool removed) =>
        (count == 1 ? "1 lone spike was " : $"{count} lone spikes were ")
        + (removed ? "removed." : $"kept as signal. If that is wrong, {SpikeRemedy}.");

    /// <summary>A direction has no component along an axis of length 1.</summary>
    private static DirectionField Widen(DirectionField field, ImmutableArray<int> shape, Func<Grid, Grid> shaped)
    {
        Grid Component(int axis)
        {
            bool kept = shape[axis] > 1 || (axis == 0 && shape.All(length => length == 1));
            return kept ? field.Components[shape.Take(axis).Count(length => length > 1)] : field.Strength.Map(_ => 0);
        }

        return new DirectionField(shape.Length, axis => shaped(Component(axis)), () => shaped(field.Strength));
    }

    /// <summary>The number of cells that are not finite, and of the infinite ones among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Missing, int Infinite) CountGaps(ReadOnlySpan<double> values)
    {
        int missing = 0,
            infinite = 0;
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                missing++;
                infinite += double.IsNaN(value) ? 0 : 1;
            }
        }

        return (missing, infinite);
    }
}
