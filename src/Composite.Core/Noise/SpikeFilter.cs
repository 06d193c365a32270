using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;

namespace Composite.Core.Noise;

/// <summary>Takes single wild cells out of data. Heights are in the units of <see cref="SpikeGauge"/>.</summary>
internal static class SpikeFilter
{
    /// <summary>
    /// Among frequent outliers, a cell moves to its neighbours' median in part from here, and then fully.
    /// </summary>
    private const double Suspect = 2.2,
        Wild = 3.6;

    /// <summary>The height of a lone spike, which Gaussian noise reaches in no grid that fits in memory.</summary>
    private const double Lone = 8;

    /// <summary>The cells that a thread takes at a time.</summary>
    private const int Run = 1 << 15;

    /// <summary>The data without their frequent outliers, for noise of at least this size.</summary>
    public static Grid Clean(Grid data, double sigma, Workload work)
    {
        // Outliers that touch shield each other, until the first pass has taken some away.
        for (int pass = 0; pass < 2; pass++)
        {
            (Grid source, double[] cleaned) = (data, data.Values.ToArray());
            var gauge = new SpikeGauge(source);
            work.For(((data.Count - 1) / Run) + 1, run => Clean(source, gauge, sigma, run * Run, cleaned));
            data = data.WithValues(cleaned);
        }

        return data;
    }

    /// <summary>The cells that stand alone far beyond the noise, each with the median of its neighbours.</summary>
    public static List<(int Cell, double Expected)> FindLone(Observation observation, LevelCurve? byLevel) =>
        FindLone(observation, byLevel, 0, observation.Data.Count);

    /// <inheritdoc cref="FindLone(Observation, LevelCurve?)"/>
    public static List<(int Cell, double Expected)> FindLone(
        Observation observation,
        LevelCurve? byLevel,
        Workload work
    )
    {
        long count = observation.Data.Count;
        var parts = new List<(int, double)>[Math.Clamp(count / Run, 1, work.Threads)];
        work.For(parts.Length, part =>
            parts[part] = FindLone(
                observation,
                byLevel,
                (int)(count * part / parts.Length),
                (int)(count * (part + 1) / parts.Length)
            )
        );
        Array.ForEach(parts[1..], parts[0].AddRange);
        return parts[0];
    }

    /// <summary>A grid with other values at the cells of some spikes.</summary>
    public static Grid Replace(
        Grid grid,
        List<(int Cell, double Expected)> spikes,
        Func<(int Cell, double Expected), double> value
    )
    {
        if (spikes.Count == 0)
        {
            return grid;
        }

        double[] values = grid.Values.ToArray();
        spikes.ForEach(spike => values[spike.Cell] = value(spike));
        return grid.WithValues(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(int, double)> FindLone(Observation observation, LevelCurve? byLevel, int start, int end)
    {
        List<(int, double)> found = [];
        ReadOnlySpan<double> values = observation.Data.Values;
        SpikeGauge? gauge = null;
        for (int cell = start; cell < end && observation.Sigma > 0; cell++)
        {
            double sigma = observation.SigmaAt(cell);
            if (
                !SpikeGauge.IsClose(values, cell, sigma * Lone / 2)
                && !(gauge ??= new(observation.Data)).HasCompany(cell, sigma * Lone)
            )
            {
                // Noise that grows with the level is skewed, as its variance halfway up the spike allows for.
                double expected = gauge.Expected(cell),
                    halfway = observation.Sigma * (byLevel?.At((values[cell] / 2) + (expected / 2)) ?? 0);
                if (gauge.Height(cell, Math.Max(sigma, halfway), Lone) != 0)
                {
                    found.Add((cell, expected));
                }
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Clean(Grid data, SpikeGauge gauge, double sigma, int start, double[] cleaned)
    {
        ReadOnlySpan<double> values = data.Values;
        for (int cell = start; cell < start + Math.Min(Run, values.Length - start); cell++)
        {
            if (Math.Abs(gauge.Height(cell, sigma, Suspect)) is > 0 and var height)
            {
                double expected = gauge.Expected(cell);
                cleaned[cell] = height < Wild
                    ? double.Lerp(values[cell], expected, (height - Suspect) / (Wild - Suspect))
                    : expected;
            }
        }
    }
}
