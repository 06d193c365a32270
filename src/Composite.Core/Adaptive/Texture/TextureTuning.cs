namespace Composite.Core.Adaptive.Texture;

/// <summary>The collaborative filter.</summary>
/// <param name="Radius">How far alike patches are looked for, in cells.</param>
/// <param name="Stride">The distance between the patches that lead a group, in cells. A power of two.</param>
/// <param name="Members">The patches in a group. A power of two, at least 4.</param>
/// <param name="Margin">The factor on the noise's variance in a group, whose patches overlap and so share it.</param>
/// <param name="Need">Where it runs.</param>
/// <param name="Blend">How far it is believed.</param>
/// <param name="Tip">The share that it gets for each unit of its change times the estimate's finest detail.</param>
/// <param name="Slack">
/// Over the deviation of its share, the standard deviations that this adds to a cell's tether.
/// </param>
internal sealed record TextureTuning(
    int Radius,
    int Stride,
    int Members,
    double Margin,
    NeedTuning Need,
    BlendTuning Blend,
    double Tip,
    double Slack
)
{
    private static readonly TextureTuning Signal = new(
        Radius: 64, Stride: 8, Members: 8, Margin: 3.3,
        new NeedTuning(Window: 256, Detail: 0, Level: 0.6),
        new BlendTuning(Window: 320, Fit: 0.06, Size: 0.5, Doubt: 2.2, Offset: 0.15, Ridge: 0.05f),
        Tip: 0, Slack: 10);

    private static readonly TextureTuning Image = new(
        Radius: 15, Stride: 4, Members: 16, Margin: 1,
        new NeedTuning(Window: 96, Detail: 2000, Level: 0.22),
        new BlendTuning(Window: 43, Fit: 0.3, Size: 0.9, Doubt: 0.5, Offset: 0.035, Ridge: 0.025f),
        Tip: 200, Slack: 0.15);

    private static readonly TextureTuning Volume = new(
        Radius: 3, Stride: 4, Members: 16, Margin: 1.4,
        new NeedTuning(Window: 10, Detail: 100, Level: 0.22),
        new BlendTuning(Window: 10, Fit: 0.3, Size: 0.9, Doubt: 0.3, Offset: 0.07, Ridge: 0.025f),
        Tip: 10, Slack: 0.3);

    public static TextureTuning For(int rank) => rank switch { <= 1 => Signal, 2 => Image, _ => Volume };
}

/// <summary>
/// Where texture is looked for: where the mean of the squared residual, with two additions, passes 1 + Level.
/// </summary>
/// <param name="Window">The window of the mean.</param>
/// <param name="Detail">The factor on the square of its finest detail.</param>
/// <param name="Level">The excess that noise alone does not reach.</param>
internal sealed record NeedTuning(double Window, double Detail, double Level);
