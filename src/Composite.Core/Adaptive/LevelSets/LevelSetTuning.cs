namespace Composite.Core.Adaptive.LevelSets;

/// <summary>The constants of the weights that bend.</summary>
/// <param name="Weights">The candidates.</param>
/// <param name="Risk">How they are judged.</param>
/// <param name="Tensor">How their directions are found, or null if none is bent.</param>
/// <param name="Farthest">The cells that no weight reaches beyond, and that a tile therefore reads.</param>
internal sealed record LevelSetTuning(WeightTuning Weights, RiskTuning Risk, TensorTuning? Tensor, int Farthest)
{
    private static readonly LevelSetTuning Signal = new(
        new WeightTuning(
            Finest: new(Round: [2.6, 4, 6], Sweeps: []),
            Coarser: new(Round: [6.5, 10], Sweeps: []),
            Halvings: 7, Curvature: 0.006),
        new RiskTuning(
            FirstPilot: 2.8, Caution: [3.4, 2, 1.3, 0.9], Window: 0.5, WindowPerReach: 0,
            CoarseWindow: 16, CoarseDiscount: 0.55, BorderReach: 0, BorderPower: 0),
        Tensor: null,
        Farthest: 4096);

    private static readonly LevelSetTuning Image = new(
        new WeightTuning(
            Finest: new(Round: [4], Sweeps:
            [
                new(Scale: 24, FirstPass: 1,
                    [new(Length: 6, Widths: [5], Bare: true), new(Length: 14, Widths: [3], Bare: true)]),
                new(Scale: 32, FirstPass: 2,
                    [new(Length: 36, Widths: [2.8], Bare: true), new(Length: 72, Widths: [3.3, 5.2], Bare: true)]),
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
            Halvings: 3, Curvature: 0.033),
        new RiskTuning(
            FirstPilot: 2.4, Caution: [4.5, 3.5, 1.1, 1.05], Window: 4.2, WindowPerReach: 0.035,
            CoarseWindow: 13, CoarseDiscount: 0.7, BorderReach: 0.09, BorderPower: 3),
        new TensorTuning(Gradient: 3.7, Residual: 3),
        Farthest: 96);

    private static readonly LevelSetTuning Volume = new(
        new WeightTuning(
            Finest: new(Round: [3.9], Sweeps:
            [
                new(Scale: 11, FirstPass: 0, [new(Length: 6, Widths: [2.3]), new(Length: 12, Widths: [1.5, 2.6, 4])]),
                new(Scale: 17, FirstPass: 1, [new(Length: 30, Widths: [2.8, 4.8])]),
            ]),
            Coarser: new(Round: [5, 13], Sweeps:
            [
                new(Scale: 8.5, FirstPass: 0, [new(Length: 6, Widths: [7.5]), new(Length: 20, Widths: [3.5, 5])]),
            ]),
            Halvings: 2, Curvature: 0.001),
        new RiskTuning(
            FirstPilot: 2.8, Caution: [0.65, 3.5, 1], Window: 9, WindowPerReach: 0.1,
            CoarseWindow: 8, CoarseDiscount: 0.73, BorderReach: 0.25, BorderPower: 3),
        new TensorTuning(Gradient: 3.2, Residual: 4),
        Farthest: 32);

    public static LevelSetTuning For(int rank) => rank switch { <= 1 => Signal, 2 => Image, _ => Volume };
}

/// <summary>
/// Weights that reach so far within the level sets: one for each width of the filter that follows, and if bare, one
/// with no filter.
/// </summary>
internal sealed record Reach(double Length, double[] Widths, bool Bare = false);

/// <summary>Weights that share a field of normals from a window of this scale, and join from this pass on.</summary>
internal sealed record Sweep(double Scale, int FirstPass, Reach[] Reaches);

/// <summary>The widths of the round weights of one lattice, and its bent weights.</summary>
internal sealed record Repertoire(double[] Round, Sweep[] Sweeps);

/// <summary>The candidates.</summary>
/// <param name="Finest">Those on the data's own lattice.</param>
/// <param name="Coarser">Those on each coarser lattice, in its cells.</param>
/// <param name="Halvings">The number of coarser lattices.</param>
/// <param name="Curvature">The ridge penalty on the square term of a filter, relative to its moment.</param>
internal sealed record WeightTuning(Repertoire Finest, Repertoire Coarser, int Halvings, double Curvature);

/// <summary>How a candidate's risk is estimated.</summary>
/// <param name="FirstPilot">The window of the mean that is the first pilot.</param>
/// <param name="Caution">
/// For each pass, the factor on the variance. A noisy pilot overstates bias, and needs a large one.
/// </param>
/// <param name="Window">The least window over which squared bias is averaged.</param>
/// <param name="WindowPerReach">What each cell of reach adds to it.</param>
/// <param name="CoarseWindow">That window for the mixture that comes from the coarser lattice.</param>
/// <param name="CoarseDiscount">
/// The factor on that mixture's deviation: it stands for many candidates, and averages them.
/// </param>
/// <param name="BorderReach">
/// The distance from the border, as a share of a weight's reach, within which it is cut short.
/// </param>
/// <param name="BorderPower">
/// The power of what is left of it that divides its variance. Above 1, as directions are poor there.
/// </param>
internal sealed record RiskTuning(
    double FirstPilot,
    double[] Caution,
    double Window,
    double WindowPerReach,
    double CoarseWindow,
    double CoarseDiscount,
    double BorderReach,
    double BorderPower
);

/// <summary>The structure tensor.</summary>
/// <param name="Gradient">The window of the local line that gives a slope.</param>
/// <param name="Residual">The factor on the residual in one of the tensor's two gradients.</param>
internal sealed record TensorTuning(double Gradient, double Residual);
