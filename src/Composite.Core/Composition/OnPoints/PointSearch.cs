using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// Finds f and G at scattered points: many starts on some of the points, and the best of them on all.
/// </summary>
/// <param name="features">The features of the variables.</param>
/// <param name="variables">The variables of the first points, in their own units.</param>
/// <param name="points">All points.</param>
/// <param name="pilot">A fit without a link.</param>
internal sealed class PointSearch(Feature[] features, Dense variables, Cloud points, Process pilot)
{
    /// <summary>The starts that get a few rounds. The best two of them get more.</summary>
    private const int Places = 4;

    /// <summary>The most points at which the pilot's gradient is taken.</summary>
    public const int Probes = 600;

    /// <summary>The most points on which the starts compete.</summary>
    private const int Contested = 3000;

    /// <summary>The step of a difference, in standard deviations of the variable.</summary>
    private const double Nudge = 1e-4;

    /// <summary>A group of terms that uses fewer degrees of freedom than this is dropped at the end.</summary>
    private const double Idle = 0.05;

    public (Composed Model, double[] Residuals, double[] Leverages) Run(int checks, Workload work)
    {
        Cloud some = points.Slice(0, Contested);
        var (vocabulary, terms) = Vocabulary.Choose(features, some, Relevance(work));
        Dense design = vocabulary.At(features, some.Features);
        var basis = new PointBasis(design, terms);
        Sample sample = some.ToSample();
        var (crossing, whole) = Alignment(vocabulary, work);
        int[] sizes =
        [
            .. ((Form[])[Form.Linear, Form.Product, Form.Bump]).Select(last =>
                vocabulary.Words.Count(word => word.Form <= last)
            ),
        ];
        List<double[]> starts =
        [
            .. Starts.Parallel(terms, crossing, whole, sizes),
            Starts.Monotone(basis, sample, work),
        ];
        var fits = new Alternation[starts.Count];
        work.For(fits.Length, k => fits[k] = new(basis, sample, starts[k], null, Workload.Serial));
        fits = Starts.Heat(fits, Places, (fit, alone) => fit.Run(4, alone), work);
        Alternation best = Starts.Heat(
            fits,
            2,
            (fit, alone) => fit.Relink().Run(8, alone).Relink().Run(8, alone),
            work
        )[0];
        work.Report(0.5);

        sample = points.ToSample();
        if (some.Count < points.Count)
        {
            design = vocabulary.At(features, points.Features);
            best = new Alternation(new PointBasis(design, terms), sample, best.Ridge.Coefficients, null, work);
            best.Run(2, work).Relink().Run(8, work);
        }

        // G is turned to rise with the response.
        double sign =
            Vectors.Dot(Vectors.Of(points.Count, i => points.Weights[i] * best.Index[i]), points.Values) < 0 ? -1 : 1;
        var used = best
            .Ridge.Used.Select((share, term) => (share, terms[term].Group))
            .ToLookup(term => term.Group, term => term.share);
        double least = Math.Min(Idle, used.Max(group => group.Sum()));
        int[] kept = [.. Enumerable.Range(0, terms.Length).Where(term => !(used[terms[term].Group].Sum() < least))];
        vocabulary = vocabulary.Keep(kept);
        design = design.Narrow(kept);
        double[] start = Array.ConvertAll(kept, term => sign * best.Ridge.Coefficients[term]);
        var final = new Alternation(
            new PointBasis(design, Array.ConvertAll(kept, term => terms[term])),
            sample,
            start,
            null,
            work
        );
        Array.ConvertAll(kept, term => best.Ridge.Precisions[term]).CopyTo(final.Ridge.Precisions, 0);
        final.Relink().Run(6, work).Relink();

        var (model, leverages) = Composed.Of(final, vocabulary, design, checks, work);
        double[] residuals = [.. points.Values];
        Vectors.Add(-1, final.Shape(work), residuals);
        return (model, residuals, leverages);
    }

    /// <summary>The root mean square of the pilot's slope along each feature.</summary>
    private double[] Relevance(Workload work)
    {
        Dense probes = points.Features.Slice(0, Probes / 4);
        double[] level = pilot.At(probes, false).Means,
            relevance = new double[features.Length];
        work.For(
            features.Length,
            k =>
            {
                double[] change = pilot
                    .At(Dense.Of(probes.Rows, probes.Columns, (i, j) => probes[i, j] + (j == k ? Nudge : 0)), false)
                    .Means;
                Vectors.Add(-1, level, change);
                relevance[k] = Math.Sqrt(Vectors.Dot(change, change) / probes.Rows) + 1e-100;
            }
        );
        return relevance;
    }

    /// <summary>The quadratic forms of <see cref="Starts.Parallel"/>.</summary>
    private (Dense Crossing, Dense Whole) Alignment(Vocabulary vocabulary, Workload work)
    {
        Feature[] plain = Array.FindAll(features, feature => feature.Knee == 0);
        Dense at = Feature.Table(features, variables),
            terms = vocabulary.At(features, at);
        double[] level = pilot.At(at, false).Means;
        var slopes = new double[plain.Length][];
        var gradients = new Dense[plain.Length];
        work.For(
            plain.Length,
            k =>
            {
                Dense moved = Feature.Table(
                    features,
                    Dense.Of(
                        variables.Rows,
                        variables.Columns,
                        (i, j) => variables[i, j] + (j == plain[k].Variable ? Nudge * plain[k].Unit : 0)
                    )
                );
                (slopes[k], gradients[k]) = (pilot.At(moved, false).Means, vocabulary.At(features, moved));
                Vectors.Add(-1, level, slopes[k]);
                Vectors.Add(-1, terms.Values, gradients[k].Values);
                Vectors.Scale(1 / Nudge, gradients[k].Values);
            }
        );

        double[] energy = Vectors.Of(at.Rows, i => slopes.Sum(slope => slope[i] * slope[i]));
        double total = Vectors.Sum(energy) + 1e-300;
        Vectors.Scale(1 / total, energy);
        Dense whole = new(terms.Columns, terms.Columns),
            along = new(terms.Rows, terms.Columns);
        for (int k = 0; k < plain.Length; k++)
        {
            gradients[k].AddGram(energy, whole, work);
            for (int i = 0; i < at.Rows; i++)
            {
                Vectors.Add(slopes[k][i], gradients[k].Row(i), along.Row(i));
            }
        }

        whole.Mirror();
        Dense crossing = along.Gram(Vectors.Filled(at.Rows, -1 / total), work);
        Vectors.Add(1, whole.Values, crossing.Values);
        return (crossing, whole);
    }
}
