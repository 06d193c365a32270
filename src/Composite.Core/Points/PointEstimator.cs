namespace Composite.Core.Points;

/// <summary>Fits points through a grid of about one point to a cell, and gives each its own estimate back.</summary>
internal static class PointEstimator
{
    /// <summary>Every grid of the result has a cell for each point, as the values have.</summary>
    public static Fit Fit(
        Estimator estimator,
        Design design,
        Grid values,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        double[] estimate = [.. Enumerable.Repeat(double.NaN, values.Count)];
        List<(int[] Points, Fit Fit)> parts = [];
        foreach (int[] group in design.Groups ?? [[.. Enumerable.Range(0, values.Count)]])
        {
            int[] points = Array.FindAll(group, design.IsPlaced);
            if (Array.Exists(points, point => double.IsFinite(values.Values[point])))
            {
                double[][] axes = Array.ConvertAll(design.Axes, axis => Array.ConvertAll(points, point => axis[point]));
                var mesh = axes is [var x] ? Mesh.Along(x, Sweeps.Of(x)) : Mesh.Over(axes, design.SharesUnit);
                var own = estimator with { Noise = PointNoise.Take(estimator.Noise, values, points) };
                double[] y = Array.ConvertAll(points, point => values.Values[point]);
                parts.Add((points, OnMesh(own, mesh, y, design.Groups?.Length > 1 ? null : progress, cancellation)));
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
                    all[points[at]] = estimator.Fill || double.IsFinite(values.Values[points[at]]) ? grid.Values[at] : double.NaN;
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
        };
    }

    private static Fit OnMesh(Estimator estimator, Mesh mesh, double[] y, IProgress<double>? progress, CancellationToken cancellation)
    {
        var noise = new PointNoise(estimator.Noise, mesh, y);
        Fit Pass(double[] values) =>
            (estimator with { Noise = noise.OfCells(values), Fill = true }).Fit(noise.Means(values), progress, cancellation);
        var fit = Pass(y);
        if (!mesh.IsExact)
        {
            // Values are moved to the centres of their cells along the slope of the first fit.
            fit = Pass([.. y.Zip(mesh.Rise(fit.Estimate), (value, rise) => value - rise)]);
        }

        Grid AtPoints(IEnumerable<double> values) => Grid.Wrap([y.Length], [.. values]);
        var estimate = AtPoints(mesh.Pick(fit.Estimate).Zip(mesh.Rise(fit.Estimate), (centre, rise) => centre + rise));
        return new(estimate, () => AtPoints(mesh.Pick(fit.StandardError)))
        {
            Noise = noise.OfPoints(fit),
            Warnings = [.. fit.Warnings.Where(doubt => !doubt.Contains("beyond the estimator's reach", StringComparison.Ordinal))],
        };
    }
}
