using System.Collections.Immutable;
using MathNet.Numerics.Distributions;

namespace Composite.Core.Points;

/// <summary>Fits points through a grid of about one point to a cell, and gives each its own estimate back.</summary>
internal static class PointEstimator
{
    /// <summary>
    /// The residual around a point is judged over at least so many cells, which hold half as many points.
    /// </summary>
    private const double NearCells = 25;

    /// <summary>The points whose residual may pass for detail by chance: so many, and at most one in fifty.</summary>
    private const double FalseAlarms = 4;

    /// <summary>Every grid of the result has a cell for each point, as the values have.</summary>
    public static Fit Fit(
        Estimator estimator,
        Design design,
        Grid values,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        List<Patch> parts = [];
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
                (Fit fit, Fit cells) = estimator.Period is { } turn
                    ? OfAngles(own, mesh, y, turn, told, cancellation)
                    : OnMesh(own, mesh, y, told, cancellation);
                bool mixes =
                    estimator is AdaptiveEstimator
                    && axes.Length == 1
                    && !mesh.IsSteady
                    && TakesValuesAsTheyAre(estimator, fit.Noise);
                fit = mixes ? SplineShare.Apply(fit, axes[0], y, passes, estimator.Strength) : fit;
                parts.Add(new(points, axes, mesh, fit, cells));
            }
        }

        Require.That(parts.Count > 0, nameof(values), "finite at one point or more", "missing at all");
        Grid Join(Func<Fit, Grid> part)
        {
            double[] all = [.. Enumerable.Repeat(double.NaN, values.Count)];
            foreach (var (points, _, _, fit, _) in parts)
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
        Grid estimate = Join(fit => fit.Estimate);
        return AtPoints(estimate, parts[0].Fit, Join) with
        {
            Reader = new PointReader(estimate, [.. parts]),
            Noise = parts is [{ Fit: { Noise: not VaryingNoise and var noise } }]
                ? noise
                : new VaryingNoise(Join(fit => fit.Noise.SigmaAt(fit.Estimate))),
            Warnings = [.. parts.SelectMany(part => part.Fit.Warnings).Distinct()],

            // With a cell for each point, the paper's selection and the direction can be told for each.
            Selection = parts is [{ Fit: { Selection: { } selection } }]
                ? selection.Map(grid => Join(_ => grid))
                : null,
            Direction = parts is [{ Fit: { Direction: { Components.Length: 1 } direction } }]
                ? new(1, _ => Join(_ => direction.Components[0]), () => Join(_ => direction.Strength))
                : null,
        };
    }

    /// <summary>A fit whose errors derive from those of another.</summary>
    private static Fit AtPoints(Grid estimate, Fit source, Func<Func<Fit, Grid>, Grid> errors) =>
        source.WithErrors(errors) with
        {
            Estimate = estimate,
            Direction = null,
            Selection = null,
            Model = null,
        };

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
    private static (Fit Points, Fit Cells) OfAngles(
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
        Fit points = AtPoints(AtPoints(mesh.Pick(fit.Estimate)), fit, of => AtPoints(mesh.Pick(of(fit))));
        return (points with { Noise = noise.OfPoints(fit), Warnings = WarningsOf(fit) }, fit);
    }

    /// <summary>The empty cells of the mesh are no concern of the caller's.</summary>
    private static ImmutableArray<string> WarningsOf(Fit fit) =>
        [.. fit.Warnings.Where(doubt => !doubt.Contains("beyond the estimator's reach", StringComparison.Ordinal))];

    private static (Fit Points, Fit Cells) OnMesh(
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
        Fit points = AtPoints(Mix(estimate, at => y[at]), fit, of => Mix(Picked(of(fit)), at => sigma.Values[at])) with
        {
            Noise = model,
            Selection = fit.Selection?.Map(Picked),
            Direction = fit.Direction is { } direction
                ? new(mesh.Shape.Length, axis => Picked(direction.Components[axis]), () => Picked(direction.Strength))
                : null,
            Warnings = WarningsOf(fit),
        };
        return (points, fit);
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
        double freedom = Math.Floor(NearCells / 2),
            chance = ChiSquared.InvCDF(freedom, 1 - Math.Min(FalseAlarms / y.Length, 1 / 50.0)) / freedom;
        return
        [
            .. y.Select((_, at) => Counts(at) ? Math.Max(0, 1 - Math.Pow(chance * counts[at] / misfits[at], 2)) : 0),
        ];
    }
}
