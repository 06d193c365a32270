using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// The candidates of one lattice. Wider ones live on the next, where they cost a fraction, and come back mixed into
/// one.
/// </summary>
internal sealed class Level
{
    private readonly Lattice lattice;
    private readonly LevelSetTuning tuning;
    private readonly Halving halving;
    private readonly Candidate[] round;
    private readonly Bundle[] bundles;
    private readonly StructureTensor? tensor;
    private readonly int firstBentPass;
    private readonly Level? coarser;
    private readonly SeparableFilter coarseWindow;

    /// <summary>Takes the lattice, how many halvings led to it, and the standard deviation of its noise.</summary>
    private Level(Lattice lattice, Covariance? covariance, LevelSetTuning tuning, int depth = 0, double noise = 1)
    {
        (this.lattice, this.tuning) = (lattice, tuning);
        halving = Halving.Of(lattice);
        Repertoire repertoire = depth == 0 ? tuning.Weights.Finest : tuning.Weights.Coarser;
        Candidate[] Candidates(double reach, double[] widths, bool bare) =>
            Array.ConvertAll(bare ? [1, .. widths] : widths, width =>
                Candidate.Create(lattice, reach, width, noise, covariance, tuning)
            );

        // No weight outreaches the halo, or tiles would disagree.
        double Cut(Reach reach) => Math.Min(reach.Length, (double)tuning.Farthest / (1 << depth));
        round = Candidates(0, repertoire.Round, bare: depth == 0);
        bundles = Array.ConvertAll(repertoire.Sweeps, sweep => new Bundle(
            sweep,
            Array.ConvertAll(sweep.Reaches, reach => Profile(Cut(reach))),
            Array.ConvertAll(sweep.Reaches, reach => Candidates(Cut(reach), reach.Widths, reach.Bare))
        ));
        tensor = tuning.Tensor is null ? null : new StructureTensor(lattice, halving, tuning.Tensor);
        firstBentPass = bundles.Length == 0 ? 0 : bundles.Min(bundle => bundle.Sweep.FirstPass);
        coarseWindow = LocalPolynomial.Mean(lattice, tuning.Risk.CoarseWindow);
        coarser =
            depth < tuning.Weights.Halvings
                ? new Level(
                    halving.Coarse,
                    covariance?.Halved(halving.Halves),
                    tuning,
                    depth + 1,
                    noise / Math.Sqrt(halving.Merged)
                )
                : null;
    }

    /// <summary>The finest level. A correlation is found in the data, so only white noise comes again.</summary>
    public static Level Of(Lattice lattice, Covariance? covariance, LevelSetTuning tuning) =>
        covariance is null ? Plans.Of(new White(lattice, tuning)) : new(lattice, covariance, tuning);

    /// <summary>Applies the mixture of candidates that the pilot favours, and gives its standard deviation.</summary>
    public (PilotAndResidual Smoothed, Field Deviation) Smooth(
        Workshop shop,
        PilotAndResidual signals,
        Field? variance,
        int pass
    )
    {
        var mixture = new Mixture(shop, lattice, signals.Pilots, variance, (float)tuning.Risk.Caution[pass]);
        if (coarser is not null)
        {
            AddCoarser(shop, coarser, signals, variance, pass, mixture);
        }

        mixture.Add(Array.ConvertAll(round, candidate => new AppliedCandidate(candidate, signals)));
        if (tensor is not null && pass >= firstBentPass)
        {
            AddBent(shop, tensor, signals, pass, mixture);
        }

        return mixture.Finish();
    }

    /// <summary>
    /// The Chebyshev coefficients of a weight with a parabolic profile, which ends at a distance within the level set.
    /// </summary>
    private static float[] Profile(double reach)
    {
        float[] terms = new float[2 * (int)Math.Ceiling(reach / 2)];
        float sum = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            sum += terms[k] = (k == 0 ? 1 : 2) * (float)Math.Max(0, 1 - (k * k / (reach * reach)));
        }

        return Array.ConvertAll(terms, term => term / sum);
    }

    private void AddCoarser(
        Workshop shop,
        Level level,
        PilotAndResidual signals,
        Field? variance,
        int pass,
        Mixture mixture
    )
    {
        // Only the pilot is smooth enough to be continued into the missing half of an odd axis's last cell.
        using var halved = new PilotAndResidual(
            Array.ConvertAll(signals.Pilots, pilot => halving.Down.Apply(shop, pilot)),
            Array.ConvertAll(signals.Residuals, residual => halving.Average.Apply(shop, residual)),
            signals.Precision is null ? null : halving.Average.Apply(shop, signals.Precision)
        );
        using Field? coarseVariance = variance is null ? null : halving.Average.Apply(shop, variance);
        (PilotAndResidual smoothed, Field deviation) = level.Smooth(shop, halved, coarseVariance, pass);
        using (smoothed)
        using (deviation)
        {
            shop.Combine((float)tuning.Risk.CoarseDiscount, deviation, 0, deviation, deviation);
            mixture.Add([new AppliedCandidate(new Candidate(halving.Up, coarseWindow, []), smoothed, deviation)]);
        }
    }

    private void AddBent(Workshop shop, StructureTensor structure, PilotAndResidual signals, int pass, Mixture mixture)
    {
        Field[] products = structure.Products(shop, signals);
        foreach ((Sweep sweep, float[][] series, Candidate[][] candidates) in bundles)
        {
            if (pass >= sweep.FirstPass)
            {
                Field[] normals = structure.CornerNormals(shop, products, sweep.Scale);
                Field[][] flowed = new LevelSetFlow(lattice, normals).Apply(shop, signals.All, series);
                Field.Dispose(normals);
                var entries = new List<AppliedCandidate>();
                for (int j = 0; j < series.Length; j++)
                {
                    PilotAndResidual along = PilotAndResidual.Of(Array.ConvertAll(flowed, sums => sums[j]));
                    entries.AddRange(
                        Array.ConvertAll(candidates[j], candidate => new AppliedCandidate(candidate, along))
                    );
                }

                mixture.Add([.. entries]);
                Array.ForEach(flowed, Field.Dispose);
            }
        }

        Field.Dispose(products);
    }

    /// <summary>A sweep with, for each of its reaches, the series of the flow and the candidates.</summary>
    private sealed record Bundle(Sweep Sweep, float[][] Series, Candidate[][] Candidates);

    private sealed record White(Lattice Lattice, LevelSetTuning Tuning) : IRecipe<Level>
    {
        public Level Make() => new(Lattice, null, Tuning);
    }
}
