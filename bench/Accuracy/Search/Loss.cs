using Composite.Accuracy.Scoring;

namespace Composite.Accuracy.Search;

/// <summary>What the search lowers: the mean logarithm of the errors over the yardstick's.</summary>
internal static class Loss
{
    /// <summary>The sup error's share in white noise. In other noise one outlier decides it, so it has none.</summary>
    private const double SupShare = 0.25;

    /// <summary>It is infinite if any fit failed.</summary>
    public static double Of(IEnumerable<Outcome> outcomes) =>
        outcomes.Average(outcome =>
            outcome.Failure is not null ? double.PositiveInfinity
            : outcome.Case.IsWhite ? double.Lerp(Math.Log(outcome.Ratio.Rmse), Math.Log(outcome.Ratio.Sup), SupShare)
            : Math.Log(outcome.Ratio.Rmse)
        );

    /// <summary>The change of the errors, in percent, that a change of the loss stands for.</summary>
    public static double Percent(double change) => 100 * (Math.Exp(change) - 1);
}
