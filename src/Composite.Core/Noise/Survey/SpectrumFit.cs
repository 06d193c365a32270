using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Splits a spectral floor into noise and signal. Noise is correlated over a few cells at most, so the logarithm of its
/// spectrum is a short cosine series. Signal that is everywhere rises towards low frequencies without end, as a power.
/// </summary>
internal sealed class SpectrumFit
{
    /// <summary>The error of the logarithm of a floor that no number of blocks removes.</summary>
    private const double ModelError = 0.07;

    /// <summary>
    /// The errors beyond which a floor above the model counts less and less, as a peak of the signal.
    /// </summary>
    private const double PeakErrors = 2;

    /// <summary>What a term must gain, in squared errors, and what correlation as a whole must gain besides.</summary>
    private const double TermCost = 5,
        CorrelationCost = 12;

    /// <summary>
    /// Above this frequency, in cycles per cell, a spectrum must vary by so much in its logarithm. If it is flat there,
    /// the noise is white and what lies below is signal.
    /// </summary>
    private const double HighBand = 0.2,
        LeastTilt = 0.1;

    /// <summary>
    /// By the number of long axes, the most cells that noise moves as one. What is smoother is signal.
    /// </summary>
    private static readonly double[] MostCells = [14, 20, 30];

    /// <summary>Twice as many are allowed where white noise fits this many times worse.</summary>
    private const double BeyondDoubt = 6;

    /// <summary>The standard errors of a slope in the high band that make it worth a fit.</summary>
    private const double FlatErrors = 3.5,
        FlatErrorsOfCurve = 2.7;

    /// <summary>
    /// What correlation must gain besides, in units of the misfit left: if blocks are alike, and if not.
    /// </summary>
    private const double PlainGain = 1.8,
        DecisiveGain = 5;

    /// <summary>The first steps of a fit leave out frequencies below this, where the signal is.</summary>
    private const double FirstBand = 0.1;

    private const int FirstSteps = 3;

    /// <summary>Noise is alike in all blocks, and texture is not. See <see cref="Periodograms.Patchiness"/>.</summary>
    private const double MostPatchiness = 2.6;

    /// <summary>
    /// The signal's exponent lies between these. Beside correlated noise it is steeper, and weaker than the noise where
    /// the high band starts, or the two could trade places.
    /// </summary>
    private const double LeastExponent = 2,
        LeastExponentBesideCorrelation = 3,
        GreatestExponent = 12;

    private const int Steps = 30;

    /// <summary>By the number of long axes, the squared lengths up to which lags join the series, in turn.</summary>
    private static readonly int[][] Orders = [[1, 4, 9, 25], [2, 5, 10, 17], [3, 6]];

    private readonly Extent sides;
    private readonly Extent[] bins;
    private readonly double[] logFloor,
        logFrequency;
    private readonly double error;

    private SpectrumFit(Periodograms periodograms, double[]? variances)
    {
        (sides, bins) = (periodograms.Batch.Sides, periodograms.Bins);
        (double[] floor, double blocks) = periodograms.Floor(variances);
        logFloor = Array.ConvertAll(floor, Math.Log);
        logFrequency = Array.ConvertAll(bins, bin => Math.Log(periodograms.Frequency(bin) / HighBand));
        error = double.Hypot(1 / Math.Sqrt(blocks), ModelError);
    }

    /// <param name="periodograms">The blocks.</param>
    /// <param name="variances">The relative variance of each block's noise, or null for 1.</param>
    /// <param name="rank">The number of the data's axes.</param>
    /// <param name="only">The one axis along which noise may be correlated, or null for any.</param>
    public static NoiseSpectrum Of(Periodograms periodograms, double[]? variances, int rank, int? only = null)
    {
        var fit = new SpectrumFit(periodograms, variances);
        Model white = fit.Fit([], null);
        Model? best = null;
        bool flat = fit.IsFlat(periodograms.Axes > 1 ? FlatErrors : FlatErrorsOfCurve);
        foreach (int order in flat ? [] : Orders[periodograms.Axes - 1])
        {
            Model model = fit.Fit(
                Array.FindAll(fit.Lags(order), lag =>
                    only is not { } axis || lag.SquaredLength == Math.Pow(lag[Extent.Slots - rank + axis], 2)
                ),
                best
            );
            best = model.Cost >= best?.Cost ? best : model;
        }

        double[] noise = Array.ConvertAll(fit.bins, bin => Math.Exp(fit.LogNoise(best ?? white, bin)));
        bool alike =
            periodograms.Patchiness(Array.ConvertAll(fit.logFloor, Math.Exp), noise, variances) < MostPatchiness;
        if (best is not null)
        {
            double[] spectrum =
            [
                .. Enumerable
                    .Range(0, (int)fit.sides.Count)
                    .Select(bin => Math.Exp(fit.LogNoise(best, fit.sides.Cell(bin)))),
            ];

            // The more of a floor's error is the model's own, the more of the misfit a better model must remove. And a
            // spectrum that fills a share of the band goes with runs of one over that share.
            double variance = spectrum.Average(),
                doubt = best.Cost * Math.Pow(ModelError / fit.error, 2);
            if (
                white.Cost - best.Cost - CorrelationCost > (alike ? PlainGain : DecisiveGain) * doubt
                && fit.Tilt(best) > LeastTilt
                && spectrum.Max() / variance
                    < MostCells[periodograms.Axes - 1] * (white.Cost > BeyondDoubt * best.Cost ? 2 : 1)
            )
            {
                return new(NoiseKernel.Of(spectrum, fit.sides, rank), variance, alike);
            }
        }

        return new(null, Math.Exp(white.Terms[0]), alike && !(2 * best?.Cost < white.Cost));
    }

    /// <summary>Whether the high band is level within its errors, in which case nothing need be fitted.</summary>
    private bool IsFlat(double errors)
    {
        int[] high = [.. Enumerable.Range(0, bins.Length).Where(bin => logFrequency[bin] > 0)];
        if (high.Length < 6)
        {
            return true;
        }

        double middle = Order.Quantile(Array.ConvertAll(high, bin => logFloor[bin]), 0.5);
        return Lags(3).All(lag =>
        {
            double mean = high.Average(bin => Wave(lag, bins[bin])),
                product = 0,
                squares = 1e-12;
            foreach (int bin in high)
            {
                double wave = Wave(lag, bins[bin]) - mean;
                product += wave * Math.Clamp((logFloor[bin] - middle) / error, -FlatErrors, FlatErrors);
                squares += wave * wave;
            }

            return Math.Abs(product) < errors * Math.Sqrt(squares);
        });
    }

    /// <summary>One of each two opposite lags, the shortest first.</summary>
    private Extent[] Lags(int squaredLength)
    {
        Extent reach = Extent.Of(slot => Math.Min((int)Math.Sqrt(squaredLength), (sides[slot] - 1) / 3)),
            box = Extent.Of(slot => (2 * reach[slot]) + 1);
        return
        [
            .. Enumerable
                .Range(0, (int)box.Count / 2)
                .Select(index => box.Cell(index).Plus(reach, -1))
                .Where(lag => lag.SquaredLength <= squaredLength)
                .OrderBy(lag => lag.SquaredLength),
        ];
    }

    private double Wave(Extent lag, Extent bin) =>
        Math.Cos(
            Math.Tau
                * (
                    ((double)lag.Layers * bin.Layers / sides.Layers)
                    + ((double)lag.Rows * bin.Rows / sides.Rows)
                    + ((double)lag.Columns * bin.Columns / sides.Columns)
                )
        );

    private double LogNoise(Model model, Extent bin)
    {
        double sum = model.Terms[0];
        for (int k = 0; k < model.Lags.Length; k++)
        {
            sum += model.Terms[k + 1] * Wave(model.Lags[k], bin);
        }

        return sum;
    }

    /// <summary>The standard deviation of the noise's logarithm over the high band.</summary>
    private double Tilt(Model model)
    {
        double[] high = [.. bins.Where((_, bin) => logFrequency[bin] > 0).Select(bin => LogNoise(model, bin))];
        double mean = high.Average();
        return Math.Sqrt(high.Average(value => (value - mean) * (value - mean)));
    }

    /// <summary>Damped Gauss-Newton steps on the logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Model Fit(Extent[] lags, Model? start)
    {
        int count = lags.Length + 3;
        double[][] waves = AxisProduct.Matrix(bins.Length, count - 2, (bin, k) =>
            k == 0 ? 1 : Wave(lags[k - 1], bins[bin])
        );
        double[] terms = new double[count],
            slopes = new double[count];
        double typical = Order.Quantile([.. logFloor], 0.4);
        (terms[0], terms[^2], terms[^1]) = (typical, typical - 3, 4);
        if (start is not null)
        {
            start.Terms.AsSpan(..^2).CopyTo(terms);
            start.Terms.AsSpan(^2).CopyTo(terms.AsSpan(^2));
        }

        Model? best = null;
        for (int step = 0; step < Steps; step++)
        {
            double[] matrix = new double[count * count],
                vector = new double[count];
            (double Sum, int Count) rim = default;
            double cost = TermCost * lags.Length;
            for (int bin = 0; bin < bins.Length; bin++)
            {
                double noise = 0;
                for (int k = 0; k < count - 2; k++)
                {
                    noise += terms[k] * waves[bin][k];
                }

                rim = Math.Abs(logFrequency[bin]) < 0.25 ? (rim.Sum + noise, rim.Count + 1) : rim;
                double odds = Math.Exp(Math.Min(50, terms[^2] - (terms[^1] * logFrequency[bin]) - noise)),
                    miss = (logFloor[bin] - noise - Math.Log(1 + odds)) / error,
                    excess = miss * miss / (PeakErrors * PeakErrors);
                for (int k = 0; k < count - 2; k++)
                {
                    slopes[k] = waves[bin][k] / (1 + odds);
                }

                (slopes[^2], slopes[^1]) = (odds / (1 + odds), -logFrequency[bin] * odds / (1 + odds));

                double weight = miss > 0 ? 1 / (1 + excess) : 1 / Math.Sqrt(1 + excess);
                cost += PeakErrors * PeakErrors * (miss > 0 ? Math.Log(1 + excess) : 2 * (Math.Sqrt(1 + excess) - 1));
                weight =
                    step >= FirstSteps || start is not null || lags.Length == 0 ? weight
                    : logFrequency[bin] > Math.Log(FirstBand / HighBand) ? 1
                    : 0;
                SmallSystem.Add(slopes, miss * error, weight, matrix, vector);
            }

            bool settled = step > 6 && Math.Abs(cost - best!.Cost) < 0.01;
            best = best is null || cost < best.Cost ? new Model(lags, [.. terms], cost) : best;
            if (settled)
            {
                break;
            }

            for (int k = 0; k < count; k++)
            {
                matrix[(k * count) + k] += error * error;
            }

            // A term that sits on its bound, and pulls beyond it, is held there.
            double ceiling = lags.Length > 0 ? (rim.Sum / rim.Count) - 1 : double.PositiveInfinity,
                least = lags.Length > 0 ? LeastExponentBesideCorrelation : LeastExponent;
            matrix[^(count + 2)] += terms[^2] > ceiling - 0.1 && vector[^2] > 0 ? 1e6 : 0;
            matrix[^1] +=
                (terms[^1] <= least && vector[^1] < 0) || (terms[^1] >= GreatestExponent && vector[^1] > 0) ? 1e6 : 0;
            SmallSystem.Solve(matrix, vector);
            for (int k = 0; k < count; k++)
            {
                terms[k] += Math.Clamp(vector[k], -3, 3);
            }

            (terms[^2], terms[^1]) = (Math.Min(terms[^2], ceiling), Math.Clamp(terms[^1], least, GreatestExponent));
        }

        return best!;
    }

    /// <param name="Lags">The lags of the cosines.</param>
    /// <param name="Terms">
    /// The constant and the cosines' factors; then the signal's logarithm at the start of the high band, and its
    /// exponent.
    /// </param>
    /// <param name="Cost">The squared errors, and the price of the terms.</param>
    private sealed record Model(Extent[] Lags, double[] Terms, double Cost);
}

/// <summary>What the quietest blocks say of the noise.</summary>
/// <param name="Correlation">Null if it is white.</param>
/// <param name="Variance">In the batch's units.</param>
/// <param name="IsAlike">Whether that describes the floor, and the other blocks hold about as much.</param>
internal sealed record NoiseSpectrum(NoiseCorrelation? Correlation, double Variance, bool IsAlike);
