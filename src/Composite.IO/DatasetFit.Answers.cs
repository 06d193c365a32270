using Composite.Core;
using Composite.IO.Arrays;
using Composite.IO.Meaning;
using Composite.IO.Tables;

namespace Composite.IO;

// What is read off the fits, in forms that can be saved.
public sealed partial class DatasetFit
{
    private DatasetFit(DatasetFit coarse, Dataset estimate, Fit[] fits) =>
        (data, Estimate, Fits, Warnings, Period) = (estimate, estimate, [.. fits], coarse.Warnings, coarse.Period);

    /// <summary>The bounds of <see cref="Fit.Interval"/>, in floating point and without alpha.</summary>
    public (Dataset Lower, Dataset Upper) Interval(double level = 0.95) => Both(Question.Bounds(level, false));

    /// <summary>The bounds of <see cref="Fit.Band"/>. The level holds for each grid on its own.</summary>
    public (Dataset Lower, Dataset Upper) Band(double level = 0.95) => Both(Question.Bounds(level, true));

    /// <summary>
    /// The estimate at a point, and then its bounds unless the fit is by one of the paper's estimators.
    /// </summary>
    internal static double[] Reading(Fit fit, double[] point, double level, bool simultaneous)
    {
        if (fit.LazyError is null)
        {
            return [fit.At(point), double.NaN, double.NaN];
        }

        (double value, double error) = fit.MeasureAt(point, withError: true);
        double reach = error * (simultaneous ? fit.ReachOfBand(level) : Core.Fitting.Errors.Reach.OfCell(level));
        return [value, value - reach, value + reach];
    }

    /// <summary>The answer of each fit. The components of a derivative are channels, within the data's own.</summary>
    internal Dataset Answer(Question question)
    {
        Grid[] grids = [.. Fits.SelectMany(question.Answer)];
        Quantity quantity = question.Order == 0 ? Quantity.Value : Quantity.Other;
        return new(data.Derive(quantity, grids.Length / Fits.Length * Fitted, grids))
        {
            ByRow = byRow?.Answer(question),
        };
    }

    /// <summary>The estimate of a table, with the answers as further columns beside its rows.</summary>
    internal Dataset Beside(IReadOnlyList<Question> questions)
    {
        if (byRow is not null)
        {
            return byRow.Beside(questions);
        }

        var origin = (TableOrigin)data.Origin!;
        var columns = Fits.SelectMany(
            (fit, at) =>
                questions.SelectMany(question =>
                    question.Names(origin.ValueName(at), origin.CoordinateNames).Zip(question.Answer(fit))
                )
        );
        return new(Estimate) { Origin = origin with { Further = [.. columns] } };
    }

    /// <summary>
    /// The fits on finer grids. What ties the file's cells to places is dropped, and a writer says so.
    /// </summary>
    internal DatasetFit Refine(int factor)
    {
        Fit[] fits = [.. Fits.Select(fit => fit.Refine(factor))];
        var lengths = new Queue<int>(fits[0].Estimate.Shape);
        var layout = new Layout(
            [
                .. data.Layout.Shape.Zip(
                    data.Layout.Kinds,
                    (own, kind) => kind == AxisKind.Space ? lengths.Dequeue() : own
                ),
            ],
            data.Layout.Kinds
        );
        Notes notes = data.Notes;
        bool placed = notes.Map is not null || notes.Affine is not null;
        var estimate = new Dataset(layout, [.. fits.Select(fit => fit.Estimate)], data.PlainDepth)
        {
            IsColour = data.IsColour,
            IsComplex = data.IsComplex,
            Removed = Estimate.Removed,
            Notes = new()
            {
                Variable = notes.Variable,
                Unit = notes.Unit,
                Profile = notes.Profile,
                Orientation = notes.Orientation,
                Particulars = notes.Particulars,
                Dropped = [.. notes.Dropped, .. placed ? ["place in the world"] : (string[])[]],
            },
        };
        return new(this, estimate, fits);
    }

    private (Dataset, Dataset) Both(Question[] bounds) => (Answer(bounds[0]), Answer(bounds[1]));
}
