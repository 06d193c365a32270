using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Tells whether wild cells are too frequent to be signal. Heights are those of <see cref="SpikeGauge"/>.
/// </summary>
internal static class Tails
{
    /// <summary>The height that Gaussian noise passes in about one cell of a million.</summary>
    private const double Beyond = 4.5;

    /// <summary>Fewer cells beyond it than this share, or this number, are lone spikes.</summary>
    private const double LeastShare = 0.001;

    private const int LeastCount = 5;

    /// <summary>
    /// Counts and speckle have a long tail too, which belongs to their mean. It is on one side, and falls fast: less
    /// than this share of it is on the other side, or twice as far out.
    /// </summary>
    private const double SkewShare = 0.2;

    /// <summary>The places at which the roughness is measured.</summary>
    private const int Probes = 256;

    /// <summary>
    /// Heights are judged by the roughness that this share of the places stay below. Single photons stand out only
    /// where it is dark, and outliers everywhere.
    /// </summary>
    private const double RoughShare = 0.8;

    /// <summary>
    /// The outliers' share and their size in the data's units, with the size of the other noise; or null.
    /// </summary>
    public static (double Share, double Size, double Sigma)? Of(Excerpts excerpts)
    {
        SpikeGauge[] gauges = Array.ConvertAll(excerpts.Boxes, box => new SpikeGauge(box));
        int cells = excerpts.Boxes[0].Count;
        List<double> probed = [];
        for (int probe = 0; probe < Probes; probe++)
        {
            // Multiples of the golden ratio spread evenly, whatever the length of a row.
            int box = probe * gauges.Length / Probes,
                cell = (int)(probe * 0.6180339887 % 1 * cells);
            if (gauges[box].Roughness(cell) is > 0 and var roughness)
            {
                probed.Add(roughness);
            }
        }

        if (probed.Count < LeastCount)
        {
            return null;
        }

        double rough = Order.Quantile(probed.ToArray(), RoughShare);
        var tally = default(Tally);
        for (int box = 0; box < gauges.Length; box++)
        {
            tally.Add(excerpts.Boxes[box].Values, gauges[box], rough);
        }

        int wild = tally.Above + tally.Below;
        bool skewed = Math.Min(tally.Above, tally.Below) < SkewShare * wild && tally.Far < SkewShare * wild;
        return wild < Math.Max(LeastCount, LeastShare * tally.Present) || skewed
            ? null
            : (
                (double)wild / tally.Present,
                rough * Math.Sqrt(tally.Squares / wild),
                Order.Quantile(probed.ToArray(), 0.5)
            );
    }

    private struct Tally
    {
        public int Present,
            Above,
            Below,
            Far;
        public double Squares;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> values, SpikeGauge gauge, double rough)
        {
            for (int cell = 0; cell < values.Length; cell++)
            {
                Present += double.IsNaN(values[cell]) ? 0 : 1;
                if (
                    !SpikeGauge.IsClose(values, cell, Beyond * rough)
                    && gauge.Height(cell, rough, Beyond) is not 0 and var height
                )
                {
                    (height > 0 ? ref Above : ref Below)++;
                    Far += Math.Abs(height) > 2 * Beyond ? 1 : 0;
                    Squares += Math.Min(Math.Pow((values[cell] - gauge.Expected(cell)) / rough, 2), 1e12);
                }
            }
        }
    }
}
