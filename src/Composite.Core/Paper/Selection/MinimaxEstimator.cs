using System.Diagnostics;
using Composite.Core.Paper.Selection;

namespace Composite.Core;

/// <summary>
/// The estimator of section 5, for a known smoothness. It turns one weight of size λ to each direction of a net, and
/// each cell takes the direction J with the least statistic max over J′ of |ĝ_{J′∗J} − ĝ_{J′}| / TH(J′, J).
/// </summary>
public sealed partial record MinimaxEstimator : Estimator
{
    /// <summary>
    /// The typical size of a feature, where the grid spans 2. A Hölder constant of order α, and so C₁, goes as its
    /// power −α.
    /// </summary>
    private const double FeatureSize = 0.1;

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
    /// The weight's size λ in (0, 1], as a share of the data's range, or null to take it from the balance (17)
    /// or, with <see cref="AutoLambda"/>, from the data.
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
    /// Whether to choose λ from the data if none is given: the λ whose fit is nearest to the default estimator's.
    /// Theorem 2 does not cover this choice.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool AutoLambda { get; init; }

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
            Lambda is not null ? $"λ = {Lambda}"
                : AutoLambda ? $"λ from the data"
                : (FormattableString?)null,
            BiasConstant is null ? null : (FormattableString)$"C₁ = {BiasConstant}",
            Net is not null ? $"{Net}"
                : Directions is not null ? $"{Directions} directions"
                : EpsilonNet ? $"ε-net"
                : (FormattableString?)null,
            PaperWeight ? $"the paper's weight" : (FormattableString?)null,
            Power == 2 ? null : (FormattableString)$"p = {Power}"
        );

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
}
