using System.Diagnostics;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.OnPoints;
using Composite.Core.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Composite.Core;

/// <summary>
/// Fits y = f(G(x)) + noise to scattered points of 1 to 30 variables. There is nothing to tune. Where cross-validation
/// shows that one f of one G is not enough, a Gaussian process gets a share.
/// </summary>
/// <remarks>
/// Its accuracy is measured, not proved. Beyond a few thousand points, time is linear in their number.
/// </remarks>
public sealed record Regressor
{
    /// <summary>With less of a prediction than this, the data do not hold f and G in place.</summary>
    internal const double LeastShare = 0.1;

    private const string NotComposite =
        "One f of one G does not describe these data. The estimates rest on a Gaussian process, and the link and the "
        + "index mean little.";

    /// <summary>A fit that leaves more than this share of the variance is said to have found nothing.</summary>
    private const double Useless = 0.95;

    /// <summary>A point is an outlier if its squared residual is this many times the mean of the others.</summary>
    private const double Outlying = 100;

    /// <summary>Nor is it one below this share of the response's variance.</summary>
    private const double Visible = 0.25;

    /// <summary>The names of the variables, for messages and saved models, or null for x1, x2 and so on.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The name of the response.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public string Response { get; init; } = "y";

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int? Threads
    {
        get;
        init => field = value is { } threads ? Require.AtLeast(threads, 1) : null;
    }

    /// <summary>The response, the variables if they are named, and the threads.</summary>
    public override string ToString() =>
        $"Regressor of {Response}"
        + (Names is null ? "" : $" on {string.Join(", ", Names)}")
        + (Threads is null ? "" : $", threads: {Threads}");

    /// <summary>Fits points. One with a missing or infinite value is left out, with a warning.</summary>
    /// <param name="points">The variables of each point, in any units.</param>
    /// <param name="responses">The response at each point.</param>
    /// <param name="weights">The inverse variance of each response, up to one factor, or null if all are equal.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Regression Fit(
        IReadOnlyList<IReadOnlyList<double>> points,
        IReadOnlyList<double> responses,
        IReadOnlyList<double>? weights = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(responses);
        cancellation.ThrowIfCancellationRequested();
        var work = new Workload(Threads ?? Environment.ProcessorCount, Simd.Widest, progress, cancellation);
        Dense table = Rows.Table(points);
        string[] names = [.. Names ?? Enumerable.Range(1, table.Columns).Select(k => $"x{k}")];
        Require.That(
            names.Length == table.Columns,
            "the number of names",
            $"that of the variables, {table.Columns}",
            names.Length
        );
        Require.That(!names.Contains(null) && Response is not null, "a name", "text", "null");
        var rows = new Rows(table, responses, weights, names);
        Feature[] features = [.. names.SelectMany((_, k) => Feature.Of(k, rows.Variables.Column(k)))];
        if (features.Length == 0)
        {
            throw new ArgumentException("Every variable is constant, so there is nothing to fit.");
        }

        var (centre, unit) = Feature.Moments(rows.Responses);
        double[] values = Array.ConvertAll(rows.Responses, value => (value - centre) / unit);
        var standard = new Cloud(Feature.Table(features, rows.Variables), values, rows.Weights);
        Dense probes = rows.Variables.Slice(0, PointSearch.Probes);
        var (predictor, residuals) = Predictor.Fit(features, rows.Variables, standard, work);
        double error = Validation.MeanProduct(residuals, residuals, rows.Weights);
        var (domain, repeats) = Domain.Of(features, rows.Variables);
        string[] warnings =
        [
            .. rows.Warnings,
            .. Doubts(names, features, repeats, standard, error),
            .. Outlier(rows, residuals),
            .. predictor.Shares[0] < LeastShare ? [NotComposite] : (string[])[],
        ];
        double[] importance = Importance(predictor, probes, work);
        work.Report(1);
        return new(
            new(
                StoredModel.Kind,
                StoredModel.Current,
                names,
                Response!,
                values.Length,
                centre,
                unit,
                Math.Sqrt(error),
                importance,
                warnings,
                domain,
                predictor
            )
        );
    }

    /// <summary>Fits the rows of a Math.NET matrix, as <see cref="Fit"/> does.</summary>
    public Regression FitMatrix(
        Matrix<double> points,
        Vector<double> responses,
        Vector<double>? weights = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(responses);
        return Fit(points.ToRowArrays(), responses.ToArray(), weights?.ToArray(), progress, cancellation);
    }

    private static IEnumerable<string> Outlier(Rows rows, double[] residuals)
    {
        double[] squares = Vectors.Of(residuals.Length, i => rows.Weights[i] * residuals[i] * residuals[i]);
        double worst = squares.Max(),
            rest = Vectors.Sum(squares) - worst;
        if (worst > Outlying * rest / squares.Length && worst > rest / 2 && worst > Visible)
        {
            yield return $"Row {rows.Places[Array.IndexOf(squares, worst)] + 1} lies far from the fit, "
                + "and may have bent it. Check that row.";
        }
    }

    private static IEnumerable<string> Doubts(
        string[] names,
        Feature[] features,
        int[] repeats,
        Cloud points,
        double error
    )
    {
        foreach (string name in names.Where((_, k) => features.All(feature => feature.Variable != k)))
        {
            yield return $"'{name}' is constant, and has no effect.";
        }

        foreach (int k in repeats)
        {
            yield return $"'{names[k]}' is a linear function of the variables before it, "
                + "so their importance cannot be told apart.";
        }

        var sample = points.ToSample();
        double variance =
            sample.Mean(Array.ConvertAll(points.Values, y => y * y)) - Math.Pow(sample.Mean(points.Values), 2);
        if (error > Useless * variance)
        {
            yield return "The variables predict the response hardly better than its mean does.";
        }
    }

    /// <summary>
    /// Jansen's total effects: the mean squared change when one variable is taken from another point.
    /// </summary>
    private static double[] Importance(Predictor predictor, Dense probes, Workload work)
    {
        double[] level = predictor.At(probes, errors: false).Estimates,
            effects = new double[probes.Columns];
        work.For(
            effects.Length,
            k =>
            {
                var swapped = Dense.Of(
                    probes.Rows,
                    probes.Columns,
                    (i, j) => probes[j == k ? (i + 1) % probes.Rows : i, j]
                );
                double[] change = predictor.At(swapped, errors: false).Estimates;
                Vectors.Add(-1, level, change);
                effects[k] = Vectors.Dot(change, change);
            }
        );
        Vectors.Scale(1 / (Vectors.Sum(effects) + 1e-300), effects);
        return effects;
    }
}
