using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.OnPoints;

/// <summary>The kinds of term in G. Their names are part of the stored format.</summary>
internal enum Form
{
    /// <summary>The first feature.</summary>
    Linear,

    /// <summary>The first feature times the second.</summary>
    Product,

    /// <summary>cos(kπt) / k², where t crosses the range of the first feature and k is the second number.</summary>
    Wave,

    /// <summary>exp(−k r²), where r is the scaled distance from the centre with the first number.</summary>
    Bump,
}

internal sealed record Word(Form Form, int First, int Second);

/// <summary>The functions of which G is made at scattered points.</summary>
/// <param name="Words">The terms.</param>
/// <param name="Means">What is taken from each, so that its mean over the data is 0.</param>
/// <param name="Scales">The bumps' inverse length along each feature.</param>
/// <param name="Centres">Their centres in scaled features, row after row.</param>
internal sealed record Vocabulary(Word[] Words, double[] Means, double[] Scales, double[] Centres)
{
    /// <summary>The length of the wide bumps' vector of scales, in inverse standard deviations.</summary>
    private const double Width = 1;

    /// <summary>The most features that get products, and waves.</summary>
    private const int MostCrossed = 14,
        MostWaved = 8;

    /// <summary>
    /// A feature with less than this share of the greatest relevance gets only its linear term and square.
    /// </summary>
    private const double Irrelevant = 0.03;

    /// <summary>The waves of a feature, the bumps of each width, and the sharpness of the narrow ones.</summary>
    private const int Waves = 9,
        Bumps = 100,
        Sharp = 4;

    /// <summary>Chooses the terms, and their priors, given how much each feature matters to a pilot.</summary>
    public static (Vocabulary Vocabulary, Term[] Terms) Choose(Feature[] features, Cloud points, double[] relevance)
    {
        List<Word> words = [];
        List<Term> terms = [];
        void Group(double spread, IEnumerable<Word> members)
        {
            int group = terms.Count;
            words.AddRange(members);
            terms.AddRange(Enumerable.Repeat(new Term(group, spread), words.Count - group));
        }

        int[] all = [.. Enumerable.Range(0, features.Length)],
            levels = [.. all.Select(k => Feature.Levels(points.Features.Column(k)))],
            ranked =

            [
                .. all.OrderByDescending(k => relevance[k])
                    .Where((k, rank) => rank < 4 || relevance[k] > Irrelevant * relevance.Max()),
            ],
            crossed = [.. ranked.Take(MostCrossed)];
        Array.ForEach(all, k => Group(0.5, [new(Form.Linear, k, 0)]));
        foreach (int k in all.Where(k => levels[k] > 2))
        {
            Group(0.2, [new(Form.Product, k, k)]);
        }

        foreach (
            var (a, b) in crossed.SelectMany(a =>
                crossed.Where(b => features[b].Variable > features[a].Variable).Select(b => (a, b))
            )
        )
        {
            Group(0.15, [new(Form.Product, a, b)]);
        }

        foreach (int k in ranked.Where(k => levels[k] > 3).Take(MostWaved))
        {
            Group(0.2, Enumerable.Range(1, 3).Select(wave => new Word(Form.Wave, k, wave)));
            Group(
                0.05,
                Enumerable
                    .Range(4, Math.Clamp(levels[k] - 4, 0, Waves - 3))
                    .Select(wave => new Word(Form.Wave, k, wave))
            );
        }

        int bumps = Math.Min(Bumps, points.Count / 6);
        Group(0.1, Enumerable.Range(0, bumps).Select(centre => new Word(Form.Bump, centre, 1)));
        Group(0.02, Enumerable.Range(bumps, bumps).Select(centre => new Word(Form.Bump, centre, Sharp)));

        double[] scales = [.. relevance];
        Vectors.Scale(Width / Math.Sqrt(Vectors.Dot(scales, scales)), scales);
        double[] centres = Matern.Scale(points.Features.Slice(0, 2 * bumps), scales).Values;
        var vocabulary = new Vocabulary([.. words], new double[words.Count], scales, centres);
        double[] means = vocabulary.At(features, points.Features).TransposeTimes(points.Weights);
        Vectors.Scale(1 / Vectors.Sum(points.Weights), means);
        return (vocabulary with { Means = means }, [.. terms]);
    }

    public Vocabulary Keep(int[] kept) =>
        this with
        {
            Words = Array.ConvertAll(kept, k => Words[k]),
            Means = Array.ConvertAll(kept, k => Means[k]),
        };

    /// <summary>The terms at some points, a row for each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dense At(Feature[] features, Dense points, bool borrowed = false)
    {
        Dense design = borrowed ? Dense.Borrow(points.Rows, Words.Length) : new(points.Rows, Words.Length);
        for (int row = 0; row < points.Rows; row++)
        {
            Span<double> x = points.Row(row),
                values = design.Row(row);
            for (int k = 0; k < values.Length; k++)
            {
                var (form, first, second) = Words[k];
                values[k] =
                    -Means[k]
                    + form switch
                    {
                        Form.Linear => x[first],
                        Form.Product => x[first] * x[second],
                        Form.Wave => Wave(features[first], x[first], second),
                        _ => Bump(x, first, second),
                    };
            }
        }

        return design;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Wave(Feature feature, double x, double number) =>
        Math.Cos(Math.PI * number * Math.Clamp((x - feature.Low) / (feature.High - feature.Low), 0, 1))
        / (number * number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bump(Span<double> x, int centre, int sharpness)
    {
        double square = 0;
        for (int k = 0; k < x.Length; k++)
        {
            double gap = (x[k] * Scales[k]) - Centres[(centre * x.Length) + k];
            square += gap * gap;
        }

        // The limit keeps products of far bumps from being subnormal, which is slow.
        return Math.Exp(-Math.Min(sharpness * square, 100));
    }
}
