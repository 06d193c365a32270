using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.OnPoints;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>
/// A function of several variables, fitted by a <see cref="Regressor"/>. It is safe to share between threads.
/// </summary>
/// <remarks>G has a standard deviation of 1 and a mean of about 0 over the data, and rises with the response.</remarks>
public sealed class Regression
{
    /// <summary>The points of one job.</summary>
    private const int Batch = 256;

    /// <summary>
    /// The step of a central difference, in the lesser of a variable's standard deviation and its knee.
    /// </summary>
    private const double Nudge = 1e-4;

    private readonly StoredModel model;

    internal Regression(StoredModel model)
    {
        this.model = model;
        Link = Link.Scaled(model.Predictor.Composed.Link, model.Predictor.Composed.LinkError, model.Centre, model.Unit);
    }

    /// <summary>The names of the variables, in the order that a point has them.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Names => [.. model.Names];

    /// <summary>The name of the response.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public string Response => model.Response;

    /// <summary>The number of points that were fitted.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Count => model.Count;

    /// <summary>f. A prediction is f(G) alone if <see cref="Share"/> is 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Link Link { get; }

    /// <summary>The share of f(G) alone in a prediction. Fits with a Gaussian process have the rest.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Share => model.Predictor.Shares[0];

    /// <summary>
    /// How much each variable matters, as shares that sum to 1: the mean squared change of the estimate when that
    /// variable alone is taken from another point.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Importance => [.. model.Importance];

    /// <summary>
    /// The root mean square error at unseen points, in the response's units. It includes the noise. With few points the
    /// whole fit is repeated on folds. Otherwise each is left out under the same penalties, which errs on the low side.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double CrossValidatedError => model.Unit * model.Error;

    /// <summary>Doubts about the data or the fit, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings => [.. model.Warnings];

    /// <summary>Reads what <see cref="ToJson"/> wrote, in this release or an earlier one.</summary>
    /// <exception cref="FormatException">The text is no model, is damaged, or is of a newer version.</exception>
    public static Regression FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return new(ModelFile.Read(json));
    }

    /// <summary>The model as JSON. Loaded again on the same kind of processor, it predicts the same bits.</summary>
    public string ToJson() => ModelFile.Write(model);

    /// <summary>The estimate at a point, without the cost of its standard error.</summary>
    public double At(IReadOnlyList<double> point) =>
        Predict(Rows.Table([point], model.Names.Length), errors: false)[0].Estimate;

    /// <summary>The estimate at a point, with its standard error and index.</summary>
    public Prediction Predict(IReadOnlyList<double> point) =>
        Predict(Rows.Table([point], model.Names.Length), errors: true)[0];

    /// <summary>The predictions at many points, which is quicker than one by one.</summary>
    /// <param name="points">The variables of each point.</param>
    /// <param name="threads">The most threads to use, or null for all cores.</param>
    public ImmutableArray<Prediction> PredictAll(IReadOnlyList<IReadOnlyList<double>> points, int? threads = null)
    {
        Dense table = Rows.Table(points, model.Names.Length);
        var predictions = new Prediction[table.Rows];
        Workload work = Workload.Serial with
        {
            Threads = Require.AtLeast(threads ?? Environment.ProcessorCount, 1, nameof(threads)),
        };
        work.For(
            (table.Rows + Batch - 1) / Batch,
            job => Predict(table.Slice(job * Batch, Batch), errors: true).CopyTo(predictions, job * Batch)
        );
        return [.. predictions];
    }

    /// <summary>The derivative of the estimate in each variable, by central differences.</summary>
    public ImmutableArray<double> Gradient(IReadOnlyList<double> point)
    {
        int count = model.Names.Length;
        Dense centre = Rows.Table([point], count);
        double[] steps = Vectors.Of(
            count,
            k =>
                model
                    .Predictor.Features.Where(feature => feature.Variable == k)
                    .Select(feature =>
                        Nudge * (feature.Knee > 0 ? feature.Knee + Math.Abs(centre[0, k] - feature.Edge) : feature.Unit)
                    )
                    .DefaultIfEmpty(0)
                    .Min()
        );
        var around = Dense.Of(
            2 * count,
            count,
            (row, k) =>
                centre[0, k]
                + (
                    k != row / 2 ? 0
                    : row % 2 == 0 ? -steps[k]
                    : steps[k]
                )
        );
        Prediction[] at = Predict(around, errors: false);
        return
        [
            .. steps.Select(
                (step, k) =>
                    step == 0
                        ? 0
                        : (at[(2 * k) + 1].Estimate - at[2 * k].Estimate) / (around[(2 * k) + 1, k] - around[2 * k, k])
            ),
        ];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Create(
            System.Globalization.CultureInfo.InvariantCulture,
            $"Regression of {Response} on {model.Names.Length} variable{(model.Names.Length == 1 ? "" : "s")} "
                + $"at {Count} points, cross-validated error {CrossValidatedError:G4}"
        ) + (Warnings.IsEmpty ? "" : $", with {Warnings.Length} warning{(Warnings.Length == 1 ? "" : "s")}");

    private Prediction[] Predict(Dense points, bool errors)
    {
        Feature[] features = model.Predictor.Features;
        bool[] missing = new bool[points.Rows];
        for (int row = 0; row < points.Rows; row++)
        {
            foreach (Feature feature in features)
            {
                ref double value = ref points[row, feature.Variable];
                missing[row] |= !double.IsFinite(value);
                value = double.IsFinite(value) ? value : model.Domain.Low[feature.Variable];
            }
        }

        var (estimates, indices, spreads) = model.Predictor.At(points, errors);
        bool[] outside = errors ? model.Domain.Excludes(features, points) : new bool[points.Rows];
        return
        [
            .. missing.Select(
                (gap, i) =>
                    gap
                        ? new Prediction(double.NaN, double.NaN, double.NaN, false)
                        : new(
                            model.Centre + (model.Unit * estimates[i]),
                            errors ? model.Unit * spreads[i] : double.NaN,
                            indices[i],
                            outside[i]
                        )
            ),
        ];
    }
}
