using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.OnGrids;
using Composite.Core.Fitting;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>
/// Fits one link f of one smooth index G to a whole image or volume, so that each value rests on its whole level set.
/// Where the data contradict that model, the estimate is that of the <see cref="AdaptiveEstimator"/>.
/// </summary>
/// <remarks>Its accuracy is measured, not proved. Time and memory are proportional to the number of cells.</remarks>
public sealed record DecompositionEstimator : Estimator
{
    /// <summary>The fewest cells with a value that a model is fitted to.</summary>
    internal const int FewestCells = 64;

    /// <summary>The share of the time that the default estimator takes, for progress reports.</summary>
    private const double PilotShare = 0.5;

    /// <summary>Fits an image or a volume, and returns f and G with the fit.</summary>
    /// <param name="data">The noisy values, on two or three axes.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Decomposition Decompose(
        Grid data,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Decomposition.RequireAxes(data);
        return new(
            data,
            Fit(data, progress, cancellation),
            new(Threads ?? Environment.ProcessorCount, Width, null, cancellation)
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        "Decomposition estimator"
        + (Noise is null ? "" : $", {Noise}")
        + string.Concat(Requests.Select(request => $", {request}"))
        + (Fill ? ", filling" : "")
        + (Threads is null ? "" : $", threads: {Threads}");

    private protected override Fit Estimate(Observation observation, Workload work)
    {
        Grid data = observation.Data;
        Fit pilot = new AdaptiveEstimator().Solve(observation, work.Part(0, PilotShare));
        if (data.Rank < 2)
        {
            return pilot;
        }

        double[] weights = observation.Weights() is { } precision
            ? Vectors.Of(data.Count, cell => precision[cell])
            : Vectors.Filled(data.Count, 1);
        var cells = new StandardGrid(data, pilot.Estimate, observation.WideSigma, weights, work);
        if (weights.Length - weights.AsSpan().Count(0.0) < FewestCells)
        {
            return pilot;
        }

        var (model, basis) = new GridSearch([.. data.Shape], cells.Data, cells.Pilot, weights).Run(
            work.Part(PilotShare, 1)
        );
        if (!double.IsFinite(model.Risk))
        {
            return pilot;
        }

        Fit fit = new GridBlend(cells, model, basis, pilot).Run(work);
        return observation.Sigma > 0
            ? fit with
            {
                Model = fit.Model! with { Widening = observation.WideSigma / observation.Sigma },
            }
            : fit;
    }
}
