namespace Composite.Core.Points;

/// <summary>Carries a noise model from points to the means of their cells, and back.</summary>
internal sealed class PointNoise
{
    private readonly NoiseModel? given;
    private readonly Mesh mesh;

    /// <summary>The precision of each point, up to a factor. It is 0 where the value is missing.</summary>
    private readonly double[] weights;

    private readonly Grid totals;

    /// <summary>The σ of a point of weight 1, if that is known.</summary>
    private readonly double? unit;

    /// <summary>
    /// Whether every cell holds one plain point or none, so that the points' model is the cells' too.
    /// </summary>
    private readonly bool plain;

    public PointNoise(NoiseModel? given, Mesh mesh, double[] y)
    {
        (this.given, this.mesh) = (given, mesh);
        unit = given switch
        {
            GaussianNoise gaussian => gaussian.Sigma,
            VaryingNoise varying => varying.Sigma.Values.ToArray().Where(double.IsFinite).DefaultIfEmpty().Max(),
            _ => null,
        };
        double Weight(int point) =>
            given switch
            {
                VaryingNoise varying when unit > 0 => Math.Pow(
                    unit.Value / Math.Max(varying.Sigma.Values[point], unit.Value * 1e-9),
                    2
                ),
                UnknownNoise { Precision: { } precision } => precision.Values[point],
                _ => 1,
            };
        weights = [.. y.Select((value, point) => double.IsFinite(value) && Weight(point) > 0 ? Weight(point) : 0)];
        totals = mesh.Sum(point => weights[point]);
        plain =
            given is not (VaryingNoise or UnknownNoise { Precision: not null })
            && !totals.Values.ContainsAnyExcept(0.0, 1.0);
    }

    /// <summary>Whether the variance follows the signal, which a mean of several points no longer shows.</summary>
    public bool NeedsLevels =>
        !plain
        && given
            is PoissonGaussianNoise
                or GaussianNoise { ByLevel: not null }
                or UnknownNoise { Kind: UnknownNoise.Family.Counted };

    /// <summary>
    /// Magnitudes have a bias that only their own model removes, and a mean has it as each point does.
    /// </summary>
    private bool IsRician => given is RicianNoise or UnknownNoise { Kind: UnknownNoise.Family.Rician };

    /// <summary>The model that gave a σ for each point.</summary>
    private NoiseModel? Found { get; init; }

    /// <summary>The model of some of the points.</summary>
    public static NoiseModel? Take(NoiseModel? noise, Grid values, int[] points)
    {
        Grid Some(Grid grid, string name)
        {
            values.RequireSameShape(grid, name);
            return Grid.Wrap([points.Length], Array.ConvertAll(points, point => grid.Values[point]));
        }

        return noise switch
        {
            VaryingNoise varying => new VaryingNoise(Some(varying.Sigma, "sigma")),
            UnknownNoise { Precision: { } precision } => UnknownNoise.Weighted(Some(precision, "precision")),
            _ => noise,
        };
    }

    /// <summary>The weighted mean in each cell, missing where there is no value.</summary>
    public Grid Means(double[] y) =>
        mesh.Sum(point => weights[point] > 0 ? y[point] * (weights[point] / totals.Values[mesh.Cells[point]]) : 0)
            .Map(totals, (mean, total) => total > 0 ? mean : double.NaN);

    /// <summary>
    /// The noise of the means while they hold more than noise: their offsets from the cells' centres.
    /// </summary>
    public NoiseModel Rough => UnknownNoise.Weighted(totals);

    public NoiseModel? OfCells() =>
        plain || IsRician ? given
        : unit is { } sigma ? new VaryingNoise(totals.Map(total => sigma / Math.Sqrt(total)))
        : UnknownNoise.Weighted(totals);

    /// <summary>The noise of counts, once a first fit has told the level of each point.</summary>
    public PointNoise At(double[] levels, double[] y)
    {
        // In the order of their levels the values are a smooth curve, whose noise can be surveyed.
        double[] sorted =
        [
            .. levels
                .Zip(y)
                .Where(point => double.IsFinite(point.Second))
                .OrderBy(point => point.First)
                .Select(point => point.Second),
        ];
        var model = given!.Resolve(Grid.Wrap([sorted.Length], sorted));
        var sigma = model.SigmaAt(Grid.Wrap([levels.Length], levels));

        // A level that is fitted as no counts at all would otherwise outweigh every other.
        double least = model is PoissonGaussianNoise counted ? counted.Gain / 2 : 0;
        return new(new VaryingNoise(sigma.Map(size => Math.Max(size, least))), mesh, y) { Found = model };
    }

    public NoiseModel OfPoints(Fit fit)
    {
        if ((Found ?? given) is not (null or UnknownNoise) and var known)
        {
            return known;
        }

        if ((plain || IsRician) && fit.Noise is not VaryingNoise)
        {
            return fit.Noise;
        }

        double[] sigma =
        [
            .. mesh.Pick(fit.Noise.SigmaAt(fit.Estimate))
                .Select((size, point) => size * Math.Sqrt(totals.Values[mesh.Cells[point]] / weights[point])),
        ];
        return plain || given is UnknownNoise { Precision: not null }
            ? new VaryingNoise(Grid.Wrap([sigma.Length], sigma))
            : new GaussianNoise(sigma.FirstOrDefault(double.IsFinite));
    }
}
