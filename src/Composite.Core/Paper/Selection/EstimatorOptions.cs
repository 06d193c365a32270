namespace Composite.Core;

/// <summary>
/// Copies of an estimator with one option changed, for languages that lack the <c>with</c> expression of C#.
/// </summary>
public static class EstimatorOptions
{
    /// <summary>Sets <see cref="Estimator.Noise"/>.</summary>
    public static Estimator WithNoise(Estimator estimator, NoiseModel noise) => Any(estimator) with { Noise = noise };

    /// <summary>Sets <see cref="Estimator.Threads"/>.</summary>
    public static Estimator WithThreads(Estimator estimator, int threads) => Any(estimator) with { Threads = threads };

    /// <summary>Sets <see cref="Estimator.Fill"/>.</summary>
    public static Estimator WithFill(Estimator estimator, bool fill) => Any(estimator) with { Fill = fill };

    /// <summary>Sets <see cref="Estimator.Strength"/>.</summary>
    public static Estimator WithStrength(Estimator estimator, double strength) =>
        Any(estimator) with { Strength = strength };

    /// <summary>Sets <see cref="Estimator.Spikes"/>.</summary>
    public static Estimator WithSpikes(Estimator estimator, SpikeHandling spikes) =>
        Any(estimator) with { Spikes = spikes };

    /// <summary>Sets <see cref="Estimator.Stripes"/>.</summary>
    public static Estimator WithStripes(Estimator estimator, Stripes stripes) =>
        Any(estimator) with { Stripes = stripes };

    /// <summary>Sets <see cref="Estimator.Period"/>.</summary>
    public static Estimator WithPeriod(Estimator estimator, double period) => Any(estimator) with { Period = period };

    /// <summary>Sets <see cref="MinimaxEstimator.Lambda"/>.</summary>
    public static Estimator WithLambda(Estimator estimator, double lambda) =>
        Minimax(estimator, "a size λ") with
        {
            Lambda = lambda,
            AutoLambda = false,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.AutoLambda"/>, in place of any given λ.</summary>
    public static Estimator WithAutoLambda(Estimator estimator) =>
        Minimax(estimator, "a size λ from the data") with
        {
            Lambda = null,
            AutoLambda = true,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.BiasConstant"/>.</summary>
    public static Estimator WithBiasConstant(Estimator estimator, double c1) =>
        Minimax(estimator, "a constant C₁") with
        {
            BiasConstant = c1,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.Directions"/>, in place of any given net.</summary>
    public static Estimator WithDirections(Estimator estimator, int directions) =>
        Minimax(estimator, "a number of directions") with
        {
            Directions = directions,
            Net = null,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.Net"/>, in place of any number of directions.</summary>
    public static Estimator WithNet(Estimator estimator, DirectionNet net) =>
        Minimax(estimator, "a net") with
        {
            Directions = null,
            Net = net,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.EpsilonNet"/>, in place of any given directions.</summary>
    public static Estimator WithEpsilonNet(Estimator estimator) =>
        Minimax(estimator, "an ε-net") with
        {
            Directions = null,
            Net = null,
            EpsilonNet = true,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.PaperWeight"/>.</summary>
    public static Estimator WithPaperWeight(Estimator estimator) =>
        Minimax(estimator, "the paper's weight") with
        {
            PaperWeight = true,
        };

    /// <summary>Sets <see cref="MinimaxEstimator.Power"/>.</summary>
    public static Estimator WithPower(Estimator estimator, double power) =>
        Minimax(estimator, "a power p") with
        {
            Power = power,
        };

    /// <summary>Sets <see cref="SelectionEstimator.ThresholdConstant"/>.</summary>
    public static Estimator WithThresholdConstant(Estimator estimator, double constant) =>
        Selecting(estimator, "a threshold constant") with
        {
            ThresholdConstant = constant,
        };

    /// <summary>Sets <see cref="SelectionEstimator.Fallback"/>.</summary>
    public static Estimator WithFallback(Estimator estimator, int index) =>
        Selecting(estimator, "a fallback") with
        {
            Fallback = index,
        };

    private static Estimator Any(Estimator estimator) =>
        estimator ?? throw new ArgumentNullException(nameof(estimator));

    private static MinimaxEstimator Minimax(Estimator estimator, string option)
    {
        Require.That(
            Any(estimator) is MinimaxEstimator,
            nameof(estimator),
            $"a minimax estimator to take {option}",
            $"'{estimator}'"
        );
        return (MinimaxEstimator)estimator;
    }

    private static SelectionEstimator Selecting(Estimator estimator, string option)
    {
        Require.That(
            Any(estimator) is SelectionEstimator,
            nameof(estimator),
            $"a selection from a family to take {option}",
            $"'{estimator}'"
        );
        return (SelectionEstimator)estimator;
    }
}
