namespace Composite.Core.Fitting.Errors;

/// <summary>
/// The weights of the terms of a cell's mean squared error. <c>build.fsx cover --tune</c> searches them.
/// </summary>
/// <param name="Own">The factor on the cell's variance.</param>
/// <param name="Detail">On the finest detail of the estimate nearby: what is sharp has been rounded.</param>
/// <param name="Border">On the variance nearby, at the border, where weights are one-sided.</param>
/// <param name="Scene">On the mean variance of the grid: a rough scene has faint detail where it seems flat.</param>
/// <param name="Leftover">On that mean again, times the share by which the smoothed residual exceeds noise.</param>
internal sealed record ErrorTuning(double Own, double Detail, double Border, double Scene, double Leftover)
{
    private static readonly ErrorTuning[] ByRank =
    [
        new(Own: 1.1, Detail: 5, Border: 0.5, Scene: 0.15, Leftover: 2.8),
        new(Own: 1.15, Detail: 2, Border: 0.2, Scene: 0.2, Leftover: 4.2),
        new(Own: 0.6, Detail: 1, Border: 0.7, Scene: 0.2, Leftover: 2),
    ];

    private static readonly ErrorTuning[] OfDecompositions =
    [
        ByRank[0],
        new(Own: 1.15, Detail: 0.2, Border: 0.2, Scene: 0.2, Leftover: 4.2),
        new(Own: 0.6, Detail: 0.2, Border: 0.7, Scene: 0.2, Leftover: 2),
    ];

    public static ErrorTuning For(int rank, bool decomposed) => (decomposed ? OfDecompositions : ByRank)[rank - 1];
}
