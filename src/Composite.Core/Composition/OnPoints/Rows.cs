using System.Runtime.InteropServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Noise;

namespace Composite.Core.Composition.OnPoints;

/// <summary>The rows that a regression can use, checked and shuffled.</summary>
internal sealed class Rows
{
    public const int MostVariables = 30;

    /// <summary>The fewest rows beyond one for each variable.</summary>
    private const int Spare = 7;

    /// <summary>How many times less than the heaviest row a row can weigh.</summary>
    private const double WeightRange = 1e12;

    /// <summary>Equal rows are copies if so many of the unequal ones have a point to themselves.</summary>
    private const double Unrepeated = 0.9;

    public Rows(Dense points, IReadOnlyList<double> responses, IReadOnlyList<double>? weights, string[] names)
    {
        Require.That(
            points.Columns is >= 1 and <= MostVariables,
            "the number of variables",
            $"from 1 to {MostVariables}",
            points.Columns
        );
        Require.That(
            responses.Count == points.Rows,
            "the number of responses",
            $"that of the points, {points.Rows}",
            responses.Count
        );
        Require.That(
            weights is null || weights.Count == points.Rows,
            "the number of weights",
            $"that of the points, {points.Rows}",
            weights?.Count
        );
        foreach (double weight in weights ?? [])
        {
            Require.That(
                double.IsNaN(weight) || (weight >= 0 && double.IsFinite(weight)),
                nameof(weights),
                "finite, and 0 or above",
                weight
            );
        }

        int[] wanted = [.. Enumerable.Range(0, points.Rows).Where(row => weights?[row] != 0)],
            kept = Array.FindAll(
                wanted,
                row => double.IsFinite(responses[row]) && !double.IsNaN(weights?[row] ?? 1) && Complete(points.Row(row))
            );
        string gaps = "";
        if (kept.Length < wanted.Length)
        {
            (string Name, int Count)[] counts =
            [
                ("the response", wanted.Count(row => !double.IsFinite(responses[row]))),
                ("the weight", wanted.Count(row => double.IsNaN(weights?[row] ?? 1))),
                .. names.Select((name, k) => ($"'{name}'", wanted.Count(row => !double.IsFinite(points[row, k])))),
            ];
            gaps =
                $"{wanted.Length - kept.Length} of {wanted.Length} rows are left out for a missing or infinite value: "
                + string.Join(", ", counts.Where(gap => gap.Count > 0).Select(gap => $"{gap.Name} in {gap.Count}"))
                + ".";
            Warnings.Add(gaps);
        }

        if (kept.Length < points.Columns + Spare)
        {
            throw new ArgumentException(
                $"Too few rows: {points.Columns} {(points.Columns == 1 ? "variable needs" : "variables need")} "
                    + $"at least {points.Columns + Spare}, and there are {kept.Length}. {gaps}".TrimEnd()
            );
        }

        Places = kept = WithoutCopies(kept, points, responses);
        var random = new RandomStream(0);
        for (int last = kept.Length - 1; last > 0; last--)
        {
            int other = (int)(random.Uniform() * (last + 1));
            (kept[last], kept[other]) = (kept[other], kept[last]);
        }

        Variables = Dense.Of(kept.Length, points.Columns, (row, k) => points[kept[row], k]);
        Responses = Array.ConvertAll(kept, row => responses[row]);
        double heaviest = kept.Max(row => weights?[row] ?? 1);
        Weights = Array.ConvertAll(kept, row => Math.Max((weights?[row] ?? 1) / heaviest, 1 / WeightRange));
        Vectors.Scale(1 / Kernels.Order.Quantile([.. Weights], 0.5), Weights);
        if (Array.TrueForAll(Responses, value => value == Responses[0]))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The response is {Responses[0]} in every row, so there is nothing to fit.")
            );
        }
    }

    /// <summary>The caller's row of each.</summary>
    public int[] Places { get; }

    public Dense Variables { get; }

    public double[] Responses { get; }

    /// <summary>Their median is 1.</summary>
    public double[] Weights { get; }

    public List<string> Warnings { get; } = [];

    public static bool Complete(ReadOnlySpan<double> point)
    {
        foreach (double value in point)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    public static Dense Table(IReadOnlyList<IReadOnlyList<double>> points, int? variables = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        int width =
            variables ?? (Require.AtLeast(points.Count, 1, "the number of points") > 0 ? points[0]?.Count ?? 0 : 0);
        for (int row = 0; row < points.Count; row++)
        {
            if (points[row]?.Count != width)
            {
                Require.That(false, $"the number of variables of point {row}", $"{width}", points[row]?.Count ?? 0);
            }
        }

        return Dense.Of(points.Count, width, (row, k) => points[row][k]);
    }

    /// <summary>
    /// A copy of a row would vouch for its noise in cross-validation. But where points recur with other responses, as
    /// in a designed trial, equal rows are chance, and stay.
    /// </summary>
    private int[] WithoutCopies(int[] rows, Dense points, IReadOnlyList<double> responses)
    {
        int Hash(int row)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(points.Row(row)));
            return hash.ToHashCode();
        }

        bool Meet(int row, int other) =>
            MemoryMarshal.AsBytes(points.Row(row)).SequenceEqual(MemoryMarshal.AsBytes(points.Row(other)));
        int[] distinct =
        [
            .. rows.Distinct(
                EqualityComparer<int>.Create(
                    (a, b) => responses[a] == responses[b] && Meet(a, b),
                    row => HashCode.Combine(Hash(row), responses[row])
                )
            ),
        ];
        if (
            distinct.Length == rows.Length
            || distinct.Length < points.Columns + Spare
            || distinct.Distinct(EqualityComparer<int>.Create(Meet, Hash)).Count() < Unrepeated * distinct.Length
        )
        {
            return rows;
        }

        Warnings.Add($"{rows.Length - distinct.Length} of {rows.Length} rows are copies of others, and count once.");
        return distinct;
    }
}
