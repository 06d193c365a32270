using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnGrids;

/// <summary>The fit of a decomposition: the model where the data bear it out, and the pilot elsewhere.</summary>
internal sealed class GridBlend(StandardGrid cells, Alternation model, GridBasis basis, Fit pilot)
{
    /// <summary>
    /// The pilot's covariance with a cell's own noise, over its variance. It would be 1 for a projection. For the
    /// default's weights, which taper and adapt to the data, it measures about this where they are wide.
    /// </summary>
    private const double Optimism = 2.3;

    /// <summary>
    /// Narrow weights are nearer to a projection. At this share of the noise's variance they are halfway.
    /// </summary>
    private const double Narrow = 0.1;

    /// <summary>The model has half its share where the link's standard error is this many times the pilot's.</summary>
    private const double Thin = 4;

    public Fit Run(Workload work)
    {
        Grid errors = pilot.StandardError;
        double[] estimate = model.Shape(work),
            evidence = new double[estimate.Length];
        if (model.Lighting is { } lighting)
        {
            Vectors.Multiply(lighting.Gain, estimate, estimate);
            Vectors.Add(1, lighting.Offset, estimate);
        }

        work.ForRuns(estimate.Length, (_, start, end) => Weigh(estimate, errors.Values, evidence, start, end));
        double[] share = Fallback.Share(evidence, [.. errors.Shape]);
        Spline doubt = Link.Errors(model.Link, 1);
        work.ForRuns(estimate.Length, (_, start, end) => Mix(estimate, share, doubt, start, end));
        return pilot with
        {
            Estimate = errors.WithValues(estimate),
            LazyStandardError = Errors(basis, model, cells.Scale.Unit, errors, share),
            Model = new GridModel(basis, model.Ridge.Coefficients, model.Lighting?.Coefficients, share),
        };
    }

    /// <summary>
    /// The model's variance is that of f, plus that of G times the squared slope, plus that of the lighting.
    /// </summary>
    private static Lazy<Grid> Errors(GridBasis basis, Alternation model, double unit, Grid errors, double[] share)
    {
        // Only these are kept, so that the alternation's other arrays can go.
        var (index, link, precisions, gain) = (model.Index, model.Link, model.Ridge.Precisions, model.Lighting?.Gain);
        double[] weights = model.Sample.Weights;
        double lighting = (model.Lighting?.Freedom ?? 0) / model.Sample.Mass;
        return new(() =>
        {
            double[] slopes = new double[index.Length],
                result = new double[index.Length];
            link.Curve.Evaluate(index, result, slopes);
            Vectors.Multiply(slopes, slopes, slopes);
            double Light(int cell) => gain is null ? 1 : gain[cell] * gain[cell];
            Dense curvature = basis.Gram(
                Vectors.Of(index.Length, i => weights[i] * Light(i) * slopes[i]),
                Workload.Serial
            );
            for (int term = 0; term < precisions.Length; term++)
            {
                curvature[term, term] += precisions[term];
            }

            basis.Variance(new Cholesky(curvature).Inverse(Workload.Serial), result, Workload.Serial);
            for (int i = 0; i < result.Length; i++)
            {
                double variance = (Light(i) * (link.Variance(index[i]) + (slopes[i] * result[i]))) + lighting;
                result[i] = double.Lerp(errors.Values[i], unit * Math.Sqrt(Math.Max(variance, 0)), share[i]);
            }

            return errors.WithValues(result);
        });
    }

    /// <summary>The pilot's covariance with a cell's noise, given its variance, both over that of the noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Covariance(double variance) =>
        Math.Min(1, variance * (1 + ((Optimism - 1) * Narrow / (Narrow + variance))));

    /// <summary>Half the difference of Stein's estimates of the two risks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(double[] estimate, ReadOnlySpan<double> errors, double[] evidence, int start, int end)
    {
        double own = model.Freedom / model.Sample.Mass,
            unit = cells.Scale.Unit;
        for (int i = start; i < end; i++)
        {
            double rival = cells.Data[i] - cells.Pilot[i],
                residual = cells.Data[i] - estimate[i],
                spread = errors[i] / unit,
                weight = cells.Weights[i];
            evidence[i] =
                weight > 0
                    ? (weight * ((rival * rival) - (residual * residual)) / 2)
                        + Covariance(weight * spread * spread)
                        - (weight * own)
                    : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(double[] estimate, double[] share, Spline doubt, int start, int end)
    {
        ReadOnlySpan<double> fallback = pilot.Estimate.Values,
            errors = pilot.StandardError.Values;
        double[] own = new double[end - start];
        doubt.Evaluate(model.Index.AsSpan(start..end), own, new double[own.Length]);
        for (int i = start; i < end; i++)
        {
            // At the ends of its range the link rests on a few cells, and the pilot may know more.
            double ratio =
                errors[i] > 0
                    ? cells.Scale.Unit * own[i - start] * (model.Lighting?.Gain[i] ?? 1) / (Thin * errors[i])
                    : 0;
            share[i] /= 1 + (ratio * ratio * ratio * ratio);

            // The pilot keeps its outliers, and the cells that it could not reach.
            share[i] = cells.Pilot[i] == cells.Scale.Standardise(fallback[i]) ? share[i] : 0;
            estimate[i] =
                share[i] > 0 ? double.Lerp(fallback[i], cells.Scale.Restore(estimate[i]), share[i]) : fallback[i];
        }
    }
}
