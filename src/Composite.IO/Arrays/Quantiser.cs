using Composite.Core;

namespace Composite.IO.Arrays;

/// <summary>Rounds and clamps values to what a sample type can hold, and keeps account of the harm.</summary>
/// <param name="type">The type in the file.</param>
/// <param name="slope">The data's units per stored unit.</param>
/// <param name="intercept">The value that a stored 0 stands for.</param>
internal sealed class Quantiser(SampleType type, double slope = 1, double intercept = 0)
{
    /// <summary>Data that span fewer stored units than this are ruined by rounding.</summary>
    private const double FewLevels = 16;

    /// <summary>
    /// A fit leaves an error of about this share of the noise that it removes. Rounding that adds as much undoes it.
    /// </summary>
    private const double HarmfulShare = 0.25;

    /// <summary>A fit that moves the values by less than this many stored units has left nothing to undo.</summary>
    private const double Negligible = 0.05;

    private long clamped;
    private double furthest,
        lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;

    /// <summary>Turns values into stored units, in place.</summary>
    public void Apply(Span<double> values)
    {
        if (type == SampleType.Float64 && slope == 1 && intercept == 0)
        {
            return;
        }

        double least = type.Least(),
            most = type.Most();
        bool whole = !type.IsFloat();
        foreach (ref double value in values)
        {
            value = (value - intercept) / slope;
            if (whole ? !double.IsNaN(value) : double.IsFinite(value))
            {
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
                double held = Math.Clamp(value, least, most),
                    moved = Math.Abs(held - value);
                if (moved > 1)
                {
                    clamped++;
                    furthest = Math.Max(furthest, moved);
                }

                value = whole ? Math.Round(held) : held;
            }
        }
    }

    /// <summary>Puts a mark in the missing cells of stored values. An estimate that equals it steps aside.</summary>
    /// <param name="values">Stored values.</param>
    /// <param name="mark">The value that reads as missing.</param>
    /// <param name="alphaEvery">Every so many values one is alpha, which is never missing; 0 if none is.</param>
    public void Mark(Span<double> values, double mark, int alphaEvery = 0)
    {
        for (int at = 0; at < values.Length; at++)
        {
            bool collides = values[at] == mark && !type.IsFloat() && (alphaEvery == 0 || (at + 1) % alphaEvery != 0);
            values[at] =
                double.IsNaN(values[at]) ? mark
                : collides ? mark + (mark < type.Most() ? 1 : -1)
                : values[at];
        }
    }

    /// <summary>
    /// Warns if clamping moved a value by more than one stored unit, or rounding left few levels or undid a fit.
    /// </summary>
    public void Report(Dataset data, ICollection<string> warnings)
    {
        if (clamped > 0)
        {
            warnings.Add(
                $"{clamped} values lay outside the range of {type} and were clamped, "
                    + FormattableString.Invariant($"by up to {furthest * Math.Abs(slope):G4}. ")
                    + "Float64 would keep them, as in a .npy file."
            );
        }

        var source = data.Scaling == (slope, intercept) ? data.Depth : data.PlainDepth;
        if (source.IsFloat() && !type.IsFloat() && highest > lowest && highest - lowest < FewLevels)
        {
            warnings.Add(
                FormattableString.Invariant($"Values from {lowest:G4} to {highest:G4} were rounded to whole numbers. ")
                    + "Scale them first, or save them as floats in .tif or .npy."
            );
        }
        else if (!type.IsFloat())
        {
            ReportUndoing(data, warnings);
        }
    }

    private void ReportUndoing(Dataset data, ICollection<string> warnings)
    {
        for (int index = 0; index < data.Removed.Length; index++)
        {
            // Rounding moves no value by more than half a unit, which spares most grids the measurement.
            double removed = data.Removed[index];
            if (
                removed / Math.Abs(slope) is > Negligible and < 0.5 / HarmfulShare
                && RoundingError(data.Grids[index]) is var error
                && error > HarmfulShare * removed
            )
            {
                warnings.Add(
                    FormattableString.Invariant(
                        $"Rounding to {type} undoes much of the fit: it adds an error of {error:G2} "
                    )
                        + FormattableString.Invariant($"where the fit removed {removed:G2}. To keep fractions, ")
                        + Remedy.Of("--depth float32", "Dataset.WithDepth (F#: withDepth) with SampleType.Float32")
                        + ", and any format but PNG."
                );
                return;
            }
        }
    }

    /// <summary>The root mean square, in the data's units.</summary>
    private double RoundingError(Grid grid)
    {
        double sum = 0,
            count = 0;
        foreach (double value in grid.Values)
        {
            double stored = (value - intercept) / slope,
                error = stored - Math.Round(stored);
            if (double.IsFinite(error))
            {
                sum += error * error;
                count++;
            }
        }

        return Math.Abs(slope) * Math.Sqrt(sum / count);
    }
}
