using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Composite.Core.Composition;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Composition.OnGrids;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>An image or a volume as a + b · f(G): a smooth index G, a link f, and slow lighting a and b.</summary>
/// <remarks>
/// The data determine only G's level sets. Of two ways to number them, as the smoothest function and by their mean
/// distance in space, G takes the one on which f is the simpler curve. It has mean 0 and standard deviation 1 over the
/// grid. It rises along the axis on which it has the strongest trend, or away from the centre if that is stronger.
/// </remarks>
public sealed class Decomposition
{
    /// <summary>The model holds if it has this share of the fit.</summary>
    private const double EnoughShare = 0.8;

    /// <summary>
    /// It also holds if it explains this much: data with little noise show every rounding of f and G.
    /// </summary>
    private const double EnoughExplained = 0.9999;

    /// <summary>A search finds a model in pure noise too, whose squares sum to less than this many variances.</summary>
    private const double Chance = 150;

    /// <summary>Rounds that bring the lighting from the estimator's units to the data's.</summary>
    private const int LightRounds = 3;

    private readonly Lazy<Grid> model;

    internal Decomposition(Grid data, Fit fit, Workload work)
    {
        GridModel found =
            fit.Model
            ?? throw new ArgumentException(
                $"There is nothing to decompose: f and G need at least {DecompositionEstimator.FewestCells} cells "
                    + "whose values are not all equal.",
                nameof(data)
            );
        StandardGrid cells = Standardise(data, fit, found.Widening, work);
        if (fit.Noise is RicianNoise)
        {
            cells.RemoveBias(work);
        }

        var all = new Subgrid([.. data.Squeeze().Shape], int.MaxValue);
        var sample = new Sample(cells.Data, cells.Weights, 1, GridSearch.Knots(data.Count));
        Lighting? lighting = found.Lighting is { } start ? new(GridSearch.LightBasis(all), sample, start, work) : null;
        double[] index = new double[data.Count],
            shape = new double[data.Count],
            slopes = new double[data.Count];
        LinkEquations Equations(double[] at) =>
            new(at, lighting?.Values ?? sample.Values, lighting?.Weights ?? sample.Weights, sample.Knots, work);
        LinkFit link = IndexScale.Choose(
            found,
            data.Squeeze(),
            index,
            at => LinkSmoother.First(Equations(at), sample, order: 4),
            sample,
            work
        );
        for (int round = 0; lighting is not null && round < LightRounds; round++)
        {
            link.Curve.Evaluate(index, shape, slopes);
            lighting.Improve(shape, sample.Variance(link.Misfit, link.Freedom), work);
            link = new(Equations(index), link.Penalty);
        }

        link = LinkSmoother.Best(link.Equations, sample);
        link.Curve.Evaluate(index, shape, slopes);
        var (centre, unit) = cells.Scale;
        double level = lighting is null ? 0 : sample.Mean(shape);
        Link = Link.Scaled(
            link.Curve,
            Link.Errors(link, sample.Variance(link.Misfit, link.Freedom)),
            lighting is null ? centre : -unit * level,
            unit
        );
        if (lighting is not null)
        {
            Vectors.Multiply(lighting.Gain, shape, shape);
            Vectors.Add(1, lighting.Offset, shape);
            Vectors.Add(level, lighting.Gain, lighting.Offset);
            Offset = data.WithValues(lighting.Offset).Map(cells.Scale.Restore);
            Gain = data.WithValues(lighting.Gain);
        }

        (Fit, Index, Share) = (fit, data.WithValues(index), data.WithValues(found.Share));
        model = new(() => data.WithValues(Array.ConvertAll(shape, value => centre + (unit * value))));
        var (signal, missed) = Squares(cells, shape, sample.Mean(cells.Pilot));
        double share = sample.Mean(found.Share);
        bool faint = signal - missed < Chance && missed < Chance;
        Explained = faint ? 0 : Math.Clamp(1 - (missed / signal), 0, 1);
        Holds = !faint && (share >= EnoughShare || Explained >= EnoughExplained);
        Warnings = Holds
            ? fit.Warnings
            : fit.Warnings.Add(faint ? "No signal stands out of the noise, so f and G mean nothing." : Doubt(share));
    }

    /// <summary>G at each cell, including the missing ones.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Index { get; }

    /// <summary>f. With lighting its mean over the cells is 0.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Link Link { get; }

    /// <summary>The slow background a, in the data's units, or null if the data show no lighting.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid? Offset { get; }

    /// <summary>The slow contrast b, about 1 on average, or null if the data show no lighting.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid? Gain { get; }

    /// <summary>a + b · f(G) at each cell, whether or not it holds there.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Model => model.Value;

    /// <summary>The share of the variance of the fit's estimate that the model has, from 0 to 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Explained { get; }

    /// <summary>
    /// The model's share of the estimate at each cell, from 0 to 1. The default estimator has the rest.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Share { get; }

    /// <summary>Whether the model has four fifths of the estimate, or explains 99.99% of it.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool Holds { get; }

    /// <summary>The estimate, which is sound whether or not the model holds.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Fit Fit { get; }

    /// <summary>The fit's warnings, and one more if the model does not hold.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings { get; }

    /// <summary>
    /// The parts of a fit that a <see cref="DecompositionEstimator"/> made, such as that of one channel.
    /// </summary>
    /// <param name="data">The data that were fitted.</param>
    /// <param name="fit">Their fit. That of another estimator is refused.</param>
    /// <param name="threads">The most threads to use, or null for all cores.</param>
    public static Decomposition Of(Grid data, Fit fit, int? threads = null)
    {
        RequireAxes(data);
        ArgumentNullException.ThrowIfNull(fit);
        fit.Estimate.RequireSameShape(data, nameof(data));
        return new(
            data,
            fit,
            Workload.Serial with
            {
                Threads = Require.AtLeast(threads ?? Environment.ProcessorCount, 1, nameof(threads)),
            }
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{(Gain is null ? "f(G)" : "a + b·f(G)")} explains {Percent(Explained)} of the signal"
        ) + (Holds ? "" : ", and does not hold");

    internal static void RequireAxes(Grid data)
    {
        ArgumentNullException.ThrowIfNull(data);
        string shape = string.Join(" × ", data.Shape);
        Require.That(
            data.Shape.Count(length => length > 1) > 1,
            nameof(data),
            "an image or a volume, since a curve is its own link",
            $"of shape {shape}"
        );
    }

    private static string Percent(double share) => FormattableString.Invariant($"{Math.Floor(1000 * share) / 10:0.#}%");

    private static StandardGrid Standardise(Grid data, Fit fit, double widening, Workload work)
    {
        Grid sigmas = fit.Noise.SigmaAt(fit.Estimate);
        double[] some = StandardGrid.SampleOf(sigmas);
        double typical = some.Length > 0 ? Order.Quantile(some, 0.5) : 0;
        return new(data, fit.Estimate, widening * typical, Weights(sigmas.Values, typical), work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Weights(ReadOnlySpan<double> sigmas, double typical)
    {
        const double Heaviest = 1e4;
        double[] weights = new double[sigmas.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            double ratio = typical > 0 ? typical / sigmas[i] : 1;
            weights[i] = Math.Min(ratio * ratio, Heaviest);
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Signal, double Missed) Squares(StandardGrid cells, double[] model, double mean)
    {
        double signal = 0,
            missed = 0;
        for (int i = 0; i < model.Length; i++)
        {
            signal += cells.Weights[i] * (cells.Pilot[i] - mean) * (cells.Pilot[i] - mean);
            missed += cells.Weights[i] * (cells.Pilot[i] - model[i]) * (cells.Pilot[i] - model[i]);
        }

        return (signal, missed);
    }

    private string Doubt(double share) =>
        $"The model does not hold: one link of one smooth index explains {Percent(Explained)} of the signal, "
        + "and the rest stands out of the noise. "
        + $"The default estimator supplies {Percent(1 - share)} of the fit.";
}
