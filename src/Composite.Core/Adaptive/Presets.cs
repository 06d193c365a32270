namespace Composite.Core;

/// <summary>
/// The values of the default estimator's constants. They come from a coordinate search that lowered the geometric mean
/// of the errors on some 150 functions and photographs; docs/accuracy.md also gives cases that it never saw.
/// </summary>
internal static class Presets
{
    private static readonly Tuning Signal = new(
        new WeightTuning(
            Finest: new(Round: [1, 2.6, 4, 6], Sweeps: []),
            Coarser: new(Round: [6.5, 10], Sweeps: []),
            Halvings: 7, Curvature: 0.006, BorderSlope: 0.02, BorderCurvature: 6),
        new RiskTuning(
            FirstPilot: 2.8, Caution: [3.4, 2, 1.3, 0.9], Window: 0.5, WindowPerReach: 0, WindowPerWidth: 0.45,
            CoarseWindow: 16, CoarseDiscount: 0.55, BorderShare: 0.4, BorderReach: 0, BorderPower: 0),
        new TensorTuning(Gradient: 3.7, Residual: 0, Slope: 0.75),
        new SegmentTuning(
            Cut: 4.95, CutPerLog: 0.62, Cusp: 0.5, Degree: 0.6, DegreePerLog: 0.15, Temperature: 2.3, Share: 0.7,
            new BlendTuning(Window: 12, Fit: 0.25, Size: 1, Doubt: 0.13, Offset: 0.2, Ridge: 0.1)),
        new TextureTuning(
            Radius: 64, Stride: 8, Members: 8,
            new NeedTuning(Window: 256, Doubt: 10, Detail: 1, Level: 0.6),
            new BlendTuning(Window: 320, Fit: 0.06, Size: 0.5, Doubt: 1.7, Offset: 0.15, Ridge: 0.05),
            Tip: 0, Slack: 10, Spread: 1),
        new SpreadTuning(Linear: 1.28, Root: 0),
        Halo: 4096,
        TileSide: 32768);

    private static readonly Tuning Image = new(
        new WeightTuning(
            Finest: new(Round: [1, 4], Sweeps:
            [
                new(Scale: 24, FirstPass: 0, [new(Length: 6, Widths: [1, 5]), new(Length: 14, Widths: [1, 3])]),
                new(Scale: 32, FirstPass: 1,
                    [new(Length: 36, Widths: [1, 2.8]), new(Length: 72, Widths: [1, 3.3, 5.2])]),
            ]),
            Coarser: new(Round: [4.5, 13], Sweeps:
            [
                new(Scale: 24, FirstPass: 0,
                [
                    new(Length: 6, Widths: [5.6]),
                    new(Length: 18, Widths: [3.5, 9]),
                    new(Length: 40, Widths: [3.5, 5.5]),
                ]),
            ]),
            Halvings: 3, Curvature: 0.033, BorderSlope: 0.011, BorderCurvature: 0.4),
        new RiskTuning(
            FirstPilot: 2.4, Caution: [9, 5, 1.1, 1.05], Window: 4.2, WindowPerReach: 0.035, WindowPerWidth: 0.21,
            CoarseWindow: 13, CoarseDiscount: 0.7, BorderShare: 0.52, BorderReach: 0.09, BorderPower: 3),
        new TensorTuning(Gradient: 3.7, Residual: 3, Slope: 0.3),
        Pieces: null,
        new TextureTuning(
            Radius: 15, Stride: 4, Members: 16,
            new NeedTuning(Window: 96, Doubt: 12, Detail: 2000, Level: 0.22),
            new BlendTuning(Window: 64, Fit: 0.3, Size: 0.9, Doubt: 0.5, Offset: 0.035, Ridge: 0.025),
            Tip: 200, Slack: 0.15, Spread: 1.45),
        new SpreadTuning(Linear: 0.6, Root: 0.19),
        Halo: 96,
        TileSide: 1344);

    private static readonly Tuning Volume = new(
        new WeightTuning(
            Finest: new(Round: [1, 3.9], Sweeps:
            [
                new(Scale: 11, FirstPass: 0, [new(Length: 6, Widths: [2.3]), new(Length: 14, Widths: [1.5, 2.6, 4])]),
                new(Scale: 17, FirstPass: 1, [new(Length: 32, Widths: [2.6, 3.2, 5.2])]),
            ]),
            Coarser: new(Round: [5, 13], Sweeps:
            [
                new(Scale: 8.5, FirstPass: 0, [new(Length: 6, Widths: [7.5]), new(Length: 20, Widths: [3.5, 5])]),
            ]),
            Halvings: 2, Curvature: 0.001, BorderSlope: 0.035, BorderCurvature: 1),
        new RiskTuning(
            FirstPilot: 2.8, Caution: [0.65, 3.5, 1], Window: 9, WindowPerReach: 0.1, WindowPerWidth: 0.05,
            CoarseWindow: 8, CoarseDiscount: 0.73, BorderShare: 0.35, BorderReach: 0.25, BorderPower: 3),
        new TensorTuning(Gradient: 3.2, Residual: 4, Slope: 16),
        Pieces: null,
        new TextureTuning(
            Radius: 3, Stride: 4, Members: 16,
            new NeedTuning(Window: 10, Doubt: 12, Detail: 100, Level: 0.22),
            new BlendTuning(Window: 10, Fit: 0.3, Size: 0.9, Doubt: 0.3, Offset: 0.07, Ridge: 0.025),
            Tip: 10, Slack: 0.3, Spread: 1),
        new SpreadTuning(Linear: 1.22, Root: 0.024),
        Halo: 32,
        TileSide: 128);

    public static Tuning For(int rank) => rank switch { <= 1 => Signal, 2 => Image, _ => Volume };
}
