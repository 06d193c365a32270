namespace Composite.Core.Fitting.Errors;

/// <summary>
/// The weights of the terms of a cell's mean squared error. <c>build.fsx cover --tune</c> searches them.
/// </summary>
/// <param name="Own">The factor on the cell's variance.</param>
/// <param name="Detail">On the finest detail of the estimate nearby: what is sharp has been rounded.</param>
/// <param name="Border">On the variance nearby, at the border, where weights are one-sided.</param>
/// <param name="Scene">On the mean variance of the grid.</param>
/// <param name="Texture">
/// On that mean, times the share of the grid that has texture: such a scene has faint detail where it seems flat.
/// </param>
/// <param name="Leftover">On that mean, times the share by which the smoothed residual exceeds noise.</param>
internal sealed record ErrorTuning(
    double Own,
    double Detail,
    double Border,
    double Scene,
    double Texture,
    double Leftover
)
{
    private static readonly ErrorTuning[] ByRank =
    [
        new(Own: 1.35, Detail: 8, Border: 0.33, Scene: 0.1, Texture: 10, Leftover: 10),
        new(Own: 1.3, Detail: 1.2, Border: 0.5, Scene: 0.1, Texture: 9, Leftover: 8),
        new(Own: 0.45, Detail: 0.65, Border: 0.42, Scene: 0.5, Texture: 0.8, Leftover: 0.5),
    ];

    public static ErrorTuning For(int rank) => ByRank[rank - 1];
}
