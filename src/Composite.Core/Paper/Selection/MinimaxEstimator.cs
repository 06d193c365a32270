using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection;

namespace Composite.Core;

/// <summary>
/// The estimator of section 5, for a known smoothness. It turns one weight of size λ to each direction of a net, and
/// each cell takes the direction J with the least statistic max over J′ of |ĝ_{J′∗J} − ĝ_{J′}| / TH(J′, J).
/// </summary>
public sealed record MinimaxEstimator : Estimator
{
    /// <summary>
    /// The most directions that are used unless more are asked for. Beyond it the error hardly falls.
    /// </summary>
    private const int DefaultCap = 64;

    /// <summary>
    /// The typical size of a feature, where the grid spans 2. A Hölder constant of order α, and so C₁, goes as its
    /// power −α.
    /// </summary>
    private const double FeatureSize = 0.1;

    /// <summary>The share of cells without an acceptable direction above which a fit warns.</summary>
    private const double WarningShare = 0.01;

    /// <summary>
    /// Makes the estimator for γ, β ≤ 2, with the lightest weight and a net that is as fine as that weight needs.
    /// </summary>
    public MinimaxEstimator(Smoothness smoothness)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        Smoothness = smoothness.RequireWeight();
    }

    /// <summary>The γ and β that the weight is made for.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Smoothness Smoothness { get; }

    /// <summary>
    /// The weight's size λ in (0, 1], as a share of the data's range, or null to take it from the balance (17).
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double? Lambda
    {
        get;
        init
        {
            Require.That(value is null or (> 0 and <= 1), "lambda", "above 0 and at most 1", value);
            field = value;
        }
    }

    /// <summary>
    /// C₁ of the balance (17), above 0, or null for <see cref="DefaultBiasConstant"/>. A larger one gives a smaller λ.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double? BiasConstant
    {
        get;
        init => field = value is { } c1 ? Require.Positive(c1, nameof(BiasConstant)) : null;
    }

    /// <summary>The number of evenly spread directions, or null for as many as the weight needs: at most 64.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int? Directions
    {
        get;
        init
        {
            Require.That(
                value is null or (>= 1 and <= WeightFamily.MaxCount),
                "directions",
                $"from 1 to {WeightFamily.MaxCount}",
                value
            );
            field = value;
        }
    }

    /// <summary>The directions themselves, or null. A net overrides <see cref="Directions"/>.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public DirectionNet? Net
    {
        get;
        init
        {
            Require.That(
                !(value?.Count > WeightFamily.MaxCount),
                "net",
                $"at most {WeightFamily.MaxCount} directions",
                value
            );
            field = value;
        }
    }

    /// <summary>
    /// Whether to use the paper's ε-net if no directions are given. It is refused above 4096 directions.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool EpsilonNet { get; init; }

    /// <summary>Whether to use the paper's staircase in P2 and P3 rather than the lightest weight.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool PaperWeight { get; init; }

    /// <summary>
    /// The power p of the risk (2), above 0. It enters the threshold, so it decides only which cells are flagged.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Power
    {
        get;
        init => field = Require.Positive(value, nameof(Power));
    } = 2;

    /// <summary>Whether the estimator came from <see cref="Literal"/>.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool IsLiteral { get; private init; }

    /// <summary>
    /// The estimator as printed: the paper's weight and ε-net, values as they are rather than divided by their range,
    /// 0 where no direction is acceptable (18), and clipping at ln ln(1/ε) (19). It suits the paper's model, not real
    /// data.
    /// </summary>
    public static MinimaxEstimator Literal(Smoothness smoothness) =>
        new(smoothness)
        {
            IsLiteral = true,
            PaperWeight = true,
            EpsilonNet = true,
        };

    /// <summary>
    /// The C₁ that is used unless one is given: calibrated on data of range 1, for each zone and effective smoothness.
    /// </summary>
    public static double DefaultBiasConstant(int dimension, Smoothness smoothness)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        return BiasLevel(smoothness.Zone(dimension)) * Math.Pow(FeatureSize, 1 - smoothness.Effective);
    }

    /// <summary>The smoothness and the options that are set.</summary>
    public override string ToString() =>
        EstimatorText.Of(
            this,
            $"{(IsLiteral ? "Literal minimax" : "Minimax")} estimator for {Smoothness}",
            Lambda is null ? null : (FormattableString)$"λ = {Lambda}",
            BiasConstant is null ? null : (FormattableString)$"C₁ = {BiasConstant}",
            Net is not null ? $"{Net}"
                : Directions is not null ? $"{Directions} directions"
                : EpsilonNet ? $"ε-net"
                : (FormattableString?)null,
            PaperWeight ? $"the paper's weight" : (FormattableString?)null,
            Power == 2 ? null : (FormattableString)$"p = {Power}"
        );

    private protected override Fit Estimate(Observation observation, Workload work)
    {
        int rank = observation.Data.Rank;
        var domain = PaperDomain.Of(observation);
        double epsilon = domain.Epsilon(observation.Sigma / (IsLiteral ? 1 : domain.Values.Unit));
        Require.That(
            !IsLiteral || epsilon < 1 / Math.E,
            "ε = σ·√(cell volume)",
            "below 1/e for the literal estimator, so that ln ln(1/ε) is positive",
            "larger"
        );

        var weight = WeightFor(rank, epsilon);
        var net = NetFor(weight, epsilon, domain.Cell.Min());
        WeightBox[] pieces = [.. weight.Boxes];
        var weights = new DiscreteWeight[net.Count];
        for (int index = 0; index < weights.Length; index++)
        {
            weights[index] = DiscreteWeight.OfBoxes(
                $"along {net.Directions[index]}",
                pieces,
                net.Directions[index],
                domain.Cell
            );
        }

        var plan = Selector.Prepare(observation, weights, work);
        double factor = (2 + Math.Sqrt((4 * Power) + (8 * rank))) * Math.Sqrt(-Math.Log(epsilon));
        var rule = new Rule(
            new int[weights.Length],
            (j, k) => factor * (weights[j].L1 + weights[k].L1),
            Fallback: null
        );
        var choices = Selector.Choose(observation, domain.Values, weights, rule, plan, Fill, work);
        if (IsLiteral)
        {
            Truncate(choices, Math.Log(-Math.Log(epsilon)));
        }

        bool thin = weight.Zone == Zone.P1 ? weight.V[0] > weight.U[0] : weight.V[^1] >= 2 * weight.U[^1];
        double share = observation.Sigma > 0 ? choices.UnacceptableShare() : 0;
        var fit = choices.ToFit(weight.Lambda, directed: rank > 1 && net.Count > 1 && thin);
        return share <= WarningShare ? fit : fit with { Warnings = [Misfit(share, weight.Lambda)] };
    }

    private static string Misfit(double share, double lambda) =>
        FormattableString.Invariant($"No direction was acceptable at {100 * share:F0}% of the cells, ")
        + FormattableString.Invariant($"so features may be smeared. Try a λ below {lambda:G2}, or a lower γ or β.");

    /// <summary>
    /// C₁ for data of range 1 and effective smoothness 1: a compromise between the least sup error and RMSE.
    /// </summary>
    private static double BiasLevel(Zone zone) =>
        zone switch
        {
            Zone.P1 => 1.4,
            Zone.P2 => 1.0,
            Zone.P3 => 0.7,
            _ => 1.2,
        };

    /// <summary>(18) and (19).</summary>
    private static void Truncate(Choices choices, double bound)
    {
        double[] estimates = choices.Estimates;
        for (int cell = 0; cell < estimates.Length; cell++)
        {
            estimates[cell] =
                choices.IsAcceptable(cell) || double.IsNaN(estimates[cell])
                    ? Math.Clamp(estimates[cell], -bound, bound)
                    : 0;
        }
    }

    private Weight WeightFor(int rank, double epsilon)
    {
        double c1 = BiasConstant ?? DefaultBiasConstant(rank, Smoothness);
        return PaperWeight
            ? Weight.Create(rank, Smoothness, Lambda ?? Balance.Paper(rank, Smoothness, epsilon, c1))
            : Weight.Lightest(rank, Smoothness, Lambda ?? Balance.Lightest(rank, Smoothness, epsilon, c1));
    }

    private DirectionNet NetFor(Weight weight, double epsilon, double cell)
    {
        int rank = weight.Dimension;
        if (Net is not null)
        {
            Require.That(
                Net.Dimension == rank,
                "net",
                $"of dimension {rank}, like the data",
                $"of dimension {Net.Dimension}"
            );
            return Net;
        }

        if (Directions is null && EpsilonNet)
        {
            double count = DirectionNet.CoveringCount(rank, epsilon);
            Require.That(
                count <= WeightFamily.MaxCount,
                "net",
                $"at most {WeightFamily.MaxCount} directions (give a smaller net or a number of directions)",
                FormattableString.Invariant($"an ε-net of {count:G6} for ε = {epsilon:G3}")
            );
            return DirectionNet.Covering(rank, epsilon);
        }

        // From one direction to the next, the weight's far end moves by half its half-width, or a quarter of a cell.
        // The cube needs no direction (Lemma 1).
        double onCircle = weight.Zone == Zone.P4 ? 0 : 2 * Math.PI * weight.V[0] / Math.Max(weight.U[0], cell / 2);
        double needed =
            onCircle <= 1 ? 1
            : rank == 2 ? 2 * Math.Ceiling(onCircle / 2)
            : Math.Ceiling(2 / Math.PI * onCircle * onCircle);
        return DirectionNet.Even(rank, Directions ?? (int)Math.Min(needed, DefaultCap));
    }
}
