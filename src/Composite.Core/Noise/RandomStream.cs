namespace Composite.Core.Noise;

/// <summary>Seeded random numbers from SplitMix64, which unlike <see cref="Random"/> no runtime can change.</summary>
internal sealed class RandomStream(long seed)
{
    /// <summary>The least rate, in counts, for which transformed rejection is valid.</summary>
    private const double RejectionRate = 10;

    private ulong state = Mix((ulong)seed);

    private double? spareNormal;

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double Uniform() => ((Mix(state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Normal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }

        double radius = Math.Sqrt(-2 * Math.Log(Uniform()));
        var (sine, cosine) = Math.SinCos(Math.Tau * Uniform());
        spareNormal = radius * sine;
        return radius * cosine;
    }

    /// <summary>A Poisson count: by counting arrivals at low rates, else by Hörmann's transformed rejection.</summary>
    public double Poisson(double rate)
    {
        if (rate < RejectionRate)
        {
            int arrivals = 0;
            for (double product = Uniform(), limit = Math.Exp(-rate); product > limit; product *= Uniform())
            {
                arrivals++;
            }

            return arrivals;
        }

        double b = 0.931 + (2.53 * Math.Sqrt(rate)),
            a = -0.059 + (0.02483 * b);
        double envelope = 1.1239 + (1.1328 / (b - 3.4));
        while (true)
        {
            double u = Uniform() - 0.5,
                margin = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / margin) + b) * u) + rate + 0.43);
            double hat = envelope / ((a / (margin * margin)) + b);
            if (count >= 0 && Math.Log(Uniform() * hat) <= LogProbability(count, rate))
            {
                return count;
            }
        }
    }

    /// <summary>By Stirling's series for Γ(count + 1), arranged so that the large terms cancel first.</summary>
    private static double LogProbability(double count, double rate)
    {
        double n = count + 1,
            excess = (n - rate) / rate;
        double deviance =
            Math.Abs(excess) < 1e-4
                ? excess * excess * (0.5 - (excess / 6))
                : ((1 + excess) * Math.Log(1 + excess)) - excess;
        return (-rate * deviance) + Math.Log(Math.Sqrt(n / Math.Tau) / rate) - (1 / (12 * n)) + (1 / (360 * n * n * n));
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
