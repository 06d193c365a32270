using System.Numerics.Tensors;

namespace Composite.Core;

/// <summary>
/// The candidates of one resolution. Wider ones live on the next level, where they cost a fraction, and come back
/// mixed into one.
/// </summary>
internal sealed class Level
{
    private readonly Lattice lattice;
    private readonly Tuning tuning;
    private readonly Halving halving;
    private readonly Candidate[] round;
    private readonly (Sweep Sweep, float[][] Series, Candidate[][] Candidates)[] sweeps;
    private readonly StructureTensor? tensor;
    private readonly (Level Level, Candidate Candidate)? coarser;

    /// <summary>Takes the lattice, how many halvings led to it, and the standard deviation of its noise.</summary>
    public Level(Lattice lattice, Tuning tuning, int depth = 0, double noise = 1)
    {
        (this.lattice, this.tuning) = (lattice, tuning);
        halving = new Halving(lattice);
        Family family = depth == 0 ? tuning.Finest : tuning.Coarser;
        round = [.. family.Round.Select(width => Candidate.Create(lattice, 0, width, noise, tuning))];
        sweeps = [.. family.Sweeps.Select(sweep => (
            sweep,
            sweep.Shapes.Select(shape => Profile(shape.Reach)).ToArray(),
            sweep.Shapes.Select(shape => shape.Widths.Select(width => Candidate.Create(lattice, shape.Reach, width, noise, tuning)).ToArray()).ToArray()))];
        tensor = sweeps.Length > 0 ? new StructureTensor(lattice, halving, tuning) : null;
        if (depth < tuning.Halvings && halving.Coarse.Count < lattice.Count + (lattice.Step.Max() > 1 ? 1 : 0))
        {
            coarser = (
                new Level(halving.Coarse, tuning, depth + 1, noise / Math.Sqrt(halving.Merged)),
                new Candidate(halving.Up((int)tuning.UpRadius, (int)tuning.UpBorder), Candidate.Mean(lattice, tuning.CoarseWindow), []));
        }
    }

    /// <summary>Applies the mixture of all candidates that the pilot favours, and gives its standard deviation.</summary>
    public (Signals Smoothed, Field Deviation) Smooth(Workshop shop, Signals signals, int pass)
    {
        var mixture = new Mixture(shop, lattice, signals.Pilot, tuning.Caution[pass], tuning.Power[pass]);
        if (coarser is var (level, candidate))
        {
            using Signals halved = Signals.Of([.. signals.All.Select(field => halving.Down.Apply(shop, field))]);
            (Signals smoothed, Field deviation) = level.Smooth(shop, halved, pass);
            TensorPrimitives.Multiply(deviation.Values, (float)tuning.CoarseDeviation, deviation.Values);
            mixture.Add([new Entry(candidate, smoothed, deviation)]);
            smoothed.Dispose();
            deviation.Dispose();
        }

        mixture.Add([.. round.Select(candidate => new Entry(candidate, signals))]);
        if (tensor is not null)
        {
            Field[] products = TensorProducts(shop, tensor, signals);
            foreach ((Sweep sweep, float[][] series, Candidate[][] candidates) in sweeps)
            {
                if (pass < sweep.FirstPass)
                {
                    continue;
                }

                Field[] normals = tensor.CornerNormals(shop, products, sweep.Scale);
                Field[][] flowed = new LevelSetFlow(lattice, normals).Apply(shop, signals.All, series);
                Array.ForEach(normals, normal => normal.Dispose());
                Signals[] along = [.. series.Select((_, j) => Signals.Of([.. flowed.Select(sums => sums[j])]))];
                mixture.Add([.. along.SelectMany((source, j) => candidates[j].Select(candidate => new Entry(candidate, source)))]);
                Array.ForEach(along, source => source.Dispose());
            }

            Array.ForEach(products, product => product.Dispose());
        }

        return mixture.Finish();
    }

    /// <summary>
    /// A pilot that was smoothed in a wrong direction would confirm it. The residual knows better, and enters linearly,
    /// so that its noise averages out.
    /// </summary>
    private Field[] TensorProducts(Workshop shop, StructureTensor structure, Signals signals)
    {
        using Field corrected = shop.Pool.Rent(lattice.Count);
        shop.ForCells(lattice.Count, (start, count) =>
        {
            Span<float> values = corrected.Span(start, count);
            signals.Residual.Span(start, count).CopyTo(values);
            if (signals.Precision is not null)
            {
                TensorPrimitives.Max(signals.Precision.Span(start, count), 1, values);
                TensorPrimitives.Divide(signals.Residual.Span(start, count), values, values);
            }

            TensorPrimitives.MultiplyAdd(values, (float)tuning.Newton, signals.Pilot.Span(start, count), values);
        });
        return structure.Products(shop, signals.Pilot, corrected);
    }

    /// <summary>The Chebyshev coefficients of a weight that falls to zero at a distance within the level set.</summary>
    private float[] Profile(double reach)
    {
        double[] terms = [.. Enumerable.Range(0, 2 * (int)Math.Ceiling(reach / 2))
            .Select(k => (k == 0 ? 1 : 2) * Math.Pow(Math.Max(0, 1 - (k * k / (reach * reach))), tuning.ProfilePower))];
        double sum = terms.Sum();
        return [.. terms.Select(term => (float)(term / sum))];
    }
}
