namespace Composite.Core.Fitting;

/// <summary>The fit of data whose values are all equal, such as a single cell: that value.</summary>
internal static class ConstantFit
{
    public static bool Applies(Grid data)
    {
        double first = FirstValue(data);
        foreach (double value in data.Values)
        {
            if (value != first && !double.IsNaN(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The first finite value, in every cell.</summary>
    public static Grid Spread(Grid data)
    {
        double[] values = new double[data.Count];
        Array.Fill(values, FirstValue(data));
        return data.WithValues(values);
    }

    /// <summary>
    /// The standard error is that of the mean of all cells, and no direction stands out. A selection rule reports that
    /// mean as its only weight, which is acceptable everywhere and has no λ.
    /// </summary>
    public static Fit Of(Observation observation, bool selected)
    {
        var estimate = Spread(observation.Data);
        double mass = observation.Precision?.Sum(cell => (double)cell) ?? estimate.Count;
        return new Fit(estimate, () => estimate.Map(_ => observation.Sigma / Math.Sqrt(mass)))
        {
            Direction = new DirectionField(
                estimate.Rank,
                axis => estimate.Map(_ => axis == 0 ? 1 : 0),
                () => estimate.Map(_ => 0)
            ),
            Selection = selected
                ? new(() => estimate.Map(_ => 0), () => estimate.Map(_ => 0), ["the mean of all cells"], lambda: null)
                : null,
        };
    }

    private static double FirstValue(Grid data)
    {
        foreach (double value in data.Values)
        {
            if (double.IsFinite(value))
            {
                return value;
            }
        }

        return double.NaN;
    }
}
