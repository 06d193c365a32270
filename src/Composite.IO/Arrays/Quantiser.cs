namespace Composite.IO.Arrays;

/// <summary>Rounds and clamps values to what a sample type can hold, and keeps account of the harm.</summary>
/// <param name="type">The type in the file.</param>
/// <param name="slope">The data's units per stored unit.</param>
/// <param name="intercept">The value that a stored 0 stands for.</param>
internal sealed class Quantiser(SampleType type, double slope = 1, double intercept = 0)
{
    /// <summary>Data that span fewer stored units than this are ruined by rounding.</summary>
    private const double FewLevels = 16;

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

    /// <summary>Warns if clamping moved a value by more than one stored unit, or rounding left few levels.</summary>
    public void Report(SampleType source, ICollection<string> warnings)
    {
        if (clamped > 0)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"{clamped} values lay outside the range of {type} and were clamped, by up to {furthest * Math.Abs(slope):G4}. A .npy file would keep them."
                )
            );
        }

        if (source.IsFloat() && !type.IsFloat() && highest > lowest && highest - lowest < FewLevels)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"Values from {lowest:G4} to {highest:G4} were rounded to whole numbers. Scale them first, or save as .tif or .npy."
                )
            );
        }
    }
}
