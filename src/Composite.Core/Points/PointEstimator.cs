using System.Collections.Immutable;

namespace Composite.Core.Points;

/// <summary>Fits points through a grid of about one point to a cell, and gives each its own estimate back.</summary>
internal static class PointEstimator
{
    /// <summary>Two good estimates of one curve differ by about this share of the variance of either.</summary>
    private const double ChanceDifference = 0.5;

    /// <summary>
    /// The residual around a point is judged over at least so many cells, which hold half as many points.
    /// </summary>
    private const double NearCells = 25;

    /// <summary>
    /// The mean square of a dozen residuals passes this multiple of their variance once in fifty times.
    /// </summary>
    private const double ChanceMisfit = 2;

    /// <summary>
    /// A smoother's trace over its summed variance is 1 for a projection, and more if it chooses from the data.
    /// </summary>
    private const double FreedomPerVariance = 2;

    /// <summary>Every grid of the result has a cell for each point, as the values have.</summary>
    public static Fit Fit(
        Estimator estimator,
        Design design,
        Grid values,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        List<(int[] Points, Fit Fit)> parts = [];
        int[] every = [.. Enumerable.Range(0, values.Count)];
        foreach (int[] group in design.Groups ?? [every])
        {
            int[] points = Array.FindAll(group, design.IsPlaced);
            double[] y = Array.ConvertAll(points, point => values.Values[point]);
            if (Array.Exists(y, double.IsFinite))
            {
                double[][] axes = Array.ConvertAll(design.Axes, axis => Array.ConvertAll(points, point => axis[point]));
                var passes = axes.Length == 1 ? Sweeps.Of(axes[0]) : [];
                var mesh = axes.Length == 1 ? Mesh.Along(axes[0], y, passes) : Mesh.Over(axes, design.SharesUnit);
                var own = estimator with { Noise = PointNoise.Take(estimator.Noise, values, points), Fill = true };
                var told = design.Groups is null ? progress : null;
                var fit = estimator.Period is { } turn
                    ? OfAngles(own, mesh, y, turn, told, cancellation)
                    : OnMesh(own, mesh, y, told, cancellation);
                bool mixes =
                    estimator is AdaptiveEstimator
                    && axes.Length == 1
                    && !mesh.IsSteady
                    && TakesValuesAsTheyAre(estimator, fit.Noise);
                parts.Add((points, mixes ? WithSpline(fit, axes[0], y, passes, estimator.Strength) : fit));
            }
        }

        Require.That(parts.Count > 0, nameof(values), "finite at one point or more", "missing at all");
        Grid Join(Func<Fit, Grid> part)
        {
            double[] all = [.. Enumerable.Repeat(double.NaN, values.Count)];
            foreach (var (points, fit) in parts)
            {
                var grid = part(fit);
                for (int at = 0; at < points.Length; at++)
                {
                    all[points[at]] =
                        estimator.Fill || double.IsFinite(values.Values[points[at]]) ? grid.Values[at] : double.NaN;
                }
            }

            return values.WithValues(all);
        }

        progress?.Report(1);
        return new(Join(fit => fit.Estimate), () => Join(fit => fit.StandardError))
        {
            Noise = parts is [(_, { Noise: not VaryingNoise and var noise })]
                ? noise
                : new VaryingNoise(Join(fit => fit.Noise.SigmaAt(fit.Estimate))),
            Warnings = [.. parts.SelectMany(part => part.Fit.Warnings).Distinct()],

            // With a cell for each point, the paper's selection and the direction can be told for each.
            Selection = parts is [(_, { Selection: { } selection })] ? selection.Map(grid => Join(_ => grid)) : null,
            Direction = parts is [(_, { Direction: { Components.Length: 1 } direction })]
                ? new(1, _ => Join(_ => direction.Components[0]), () => Join(_ => direction.Strength))
                : null,
        };
    }

    private static Grid AtPoints(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return Grid.Wrap([all.Length], all);
    }

    /// <summary>
    /// Whether each value is the signal plus noise of its own, so that a residual means what it seems to.
    /// </summary>
    private static bool TakesValuesAsTheyAre(Estimator estimator, NoiseModel noise) =>
        estimator is { Spikes: SpikeHandling.Keep, Stripes: null, Period: null }
        && noise
            is not (RicianNoise or GaussianNoise { Correlation: not null } or GaussianNoise { Outliers: not null });

    /// <summary>Angles have no slope across the end of a turn, so each point gets the estimate of its cell.</summary>
    private static Fit OfAngles(
        Estimator estimator,
        Mesh mesh,
        double[] y,
        double turn,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var noise = new PointNoise(estimator.Noise, mesh, y);
        Grid Mean(Func<double, double> part) => noise.Means(Array.ConvertAll(y, angle => part(2 * angle / turn)));
        bool signed = Array.Exists(y, angle => angle < 0);
        var means = Mean(double.SinPi)
            .Map(Mean(double.CosPi), (sin, cos) => turn * double.Atan2Pi(sin, cos) / 2)
            .Map(angle => signed || angle >= 0 ? angle : angle + turn);
        var fit = (estimator with { Noise = noise.OfCells() }).Fit(means, progress, cancellation);
        return new(AtPoints(mesh.Pick(fit.Estimate)), () => AtPoints(mesh.Pick(fit.StandardError)))
        {
            Noise = noise.OfPoints(fit),
            Warnings = WarningsOf(fit),
        };
    }

    /// <summary>The empty cells of the mesh are no concern of the caller's.</summary>
    private static ImmutableArray<string> WarningsOf(Fit fit) =>
        [.. fit.Warnings.Where(doubt => !doubt.Contains("beyond the estimator's reach", StringComparison.Ordinal))];

    private static Fit OnMesh(
        Estimator estimator,
        Mesh mesh,
        double[] y,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var noise = new PointNoise(estimator.Noise, mesh, y);
        double[] centred = y;
        for (int pass = 0; pass < (mesh.IsExact ? (noise.NeedsLevels ? 1 : 0) : mesh.Shape.Length); pass++)
        {
            // A pilot tells the level of each point, and the slope along which to move it to the centre of its cell.
            var pilot = (estimator with { Noise = noise.Rough }).Fit(noise.Means(centred), null, cancellation).Estimate;
            noise = noise.NeedsLevels ? noise.At(mesh.Pick(pilot), y) : noise;
            centred = [.. y.Zip(mesh.Rise(pilot), (value, rise) => value - rise)];
        }

        var fit = (estimator with { Noise = noise.OfCells() }).Fit(noise.Means(centred), progress, cancellation);
        Grid Picked(Grid cells) => AtPoints(mesh.Pick(cells));
        var estimate = Picked(fit.Estimate).Map(AtPoints(mesh.Rise(fit.Estimate)), (centre, rise) => centre + rise);
        var model = noise.OfPoints(fit);
        var sigma = model.SigmaAt(estimate);
        double[] kept =
            mesh.IsExact || !TakesValuesAsTheyAre(estimator, model)
                ? new double[y.Length]
                : Unresolved(mesh, y, estimate, sigma.Map(size => size * estimator.Strength));
        Grid Mix(Grid fitted, Func<int, double> own) =>
            AtPoints(
                kept.Select(
                    (share, at) => share > 0 ? double.Lerp(fitted.Values[at], own(at), share) : fitted.Values[at]
                )
            );
        return new(Mix(estimate, at => y[at]), () => Mix(Picked(fit.StandardError), at => sigma.Values[at]))
        {
            Noise = model,
            Selection = fit.Selection?.Map(Picked),
            Direction = fit.Direction is { } direction
                ? new(mesh.Shape.Length, axis => Picked(direction.Components[axis]), () => Picked(direction.Strength))
                : null,
            Warnings = WarningsOf(fit),
        };
    }

    /// <summary>
    /// Precise values can show detail that is finer than the mesh. Where the residual is well above the noise, this is
    /// the share of it that each point gets back.
    /// </summary>
    private static double[] Unresolved(Mesh mesh, double[] y, Grid estimate, Grid sigma)
    {
        int reach = (int)Math.Ceiling((Math.Pow(NearCells, 1.0 / mesh.Shape.Length) - 1) / 2);
        double Misfit(int at) =>
            y[at] == estimate.Values[at] ? 0 : Math.Pow((y[at] - estimate.Values[at]) / sigma.Values[at], 2);
        bool Counts(int at) => double.IsFinite(y[at]) && !double.IsNaN(Misfit(at));
        double[] misfits = mesh.SumAround(at => Counts(at) ? Misfit(at) : 0, reach),
            counts = mesh.SumAround(at => Counts(at) ? 1 : 0, reach);
        return
        [
            .. y.Select(
                (_, at) => Counts(at) ? Math.Max(0, 1 - Math.Pow(ChanceMisfit * counts[at] / misfits[at], 2)) : 0
            ),
        ];
    }

    /// <summary>
    /// Where a curve is smooth throughout, one penalty for all of it does better than a choice at each point. So the
    /// fit is drawn towards a spline as James and Stein would: fully if they differ by chance, and else as far
    /// as Stein's unbiased estimate of the risk advises.
    /// </summary>
    private static Fit WithSpline(Fit fit, double[] x, double[] y, List<Range> passes, double strength)
    {
        double[] estimate = fit.Estimate.Values.ToArray(),
            error = fit.StandardError.Values.ToArray(),
            sigma = fit.Noise.SigmaAt(fit.Estimate).Values.ToArray();
        double[] precision =
        [
            .. y.Zip(sigma, (value, size) => double.IsFinite(value) && size > 0 ? Math.Pow(strength * size, -2) : 0),
        ];
        foreach (var pass in passes)
        {
            if (sigma[pass].Contains(0) || Spline.Fit(x[pass], y[pass], precision[pass]) is not { } spline)
            {
                continue;
            }

            int first = pass.Start.Value;
            int[] known = [.. Enumerable.Range(first, spline.Values.Length).Where(at => precision[at] > 0)];
            double variance = known.Sum(at => precision[at] * error[at] * error[at]),
                difference = known.Sum(at => precision[at] * Math.Pow(estimate[at] - spline.Values[at - first], 2)),
                explained = known.Sum(at =>
                    precision[at] * (y[at] - spline.Values[at - first]) * (estimate[at] - spline.Values[at - first])
                ),
                gain = explained - ((FreedomPerVariance * variance) - spline.Freedom),
                share = Math.Min(1, Math.Max(ChanceDifference * variance, difference - gain) / difference);
            foreach (int at in share > 0 ? known : [])
            {
                estimate[at] = double.Lerp(estimate[at], spline.Values[at - first], share);
                error[at] *= double.Lerp(1, Math.Sqrt(spline.Freedom / variance), share);
            }
        }

        return fit with
        {
            Estimate = AtPoints(estimate),
            LazyStandardError = new(() => AtPoints(error)),
        };
    }
}
