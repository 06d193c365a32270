using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>The constants of the weights that bend.</summary>
/// <param name="Weights">The candidates.</param>
/// <param name="Risk">How they are judged.</param>
/// <param name="Tensor">How their directions are found.</param>
/// <param name="Farthest">The cells that no weight reaches beyond, and that a tile therefore reads.</param>
internal sealed record LevelSetTuning(WeightTuning Weights, RiskTuning Risk, TensorTuning Tensor, int Farthest)
{
    private static readonly LevelSetTuning Signal = new(
        new WeightTuning(
            Finest: new(Round: [1, 2.6, 4, 6], Sweeps: []),
            Coarser: new(Round: [6.5, 10], Sweeps: []),
            Halvings: 7, Curvature: 0.006, BorderSlope: 0.02, BorderCurvature: 6),
        new RiskTuning(
            FirstPilot: 2.8, Caution: [3.4, 2, 1.3, 0.9], Window: 0.5, WindowPerReach: 0, WindowPerWidth: 0.45,
            CoarseWindow: 16, CoarseDiscount: 0.55, BorderShare: 0.4, BorderReach: 0, BorderPower: 0),
        new TensorTuning(Gradient: 3.7, Residual: 0, Slope: 0.75),
        Farthest: 4096);

    private static readonly LevelSetTuning Image = new(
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
        Farthest: 96);

    private static readonly LevelSetTuning Volume = new(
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
        Farthest: 32);

    public static LevelSetTuning For(int rank) => rank switch { <= 1 => Signal, 2 => Image, _ => Volume };
}

/// <summary>Weights that reach so far within the level sets, one for each width of the filter that follows.</summary>
internal sealed record Reach(double Length, double[] Widths);

/// <summary>Weights that share a field of normals from a window of this scale, and join from this pass on.</summary>
internal sealed record Sweep(double Scale, int FirstPass, Reach[] Reaches);

/// <summary>
/// The widths of the round weights of one lattice, where 1 leaves the data as it is, and its bent weights.
/// </summary>
internal sealed record Repertoire(double[] Round, Sweep[] Sweeps);

/// <summary>The candidates.</summary>
/// <param name="Finest">Those on the data's own lattice.</param>
/// <param name="Coarser">Those on each coarser lattice, in its cells.</param>
/// <param name="Halvings">The number of coarser lattices.</param>
/// <param name="Curvature">The ridge penalty on the square term of a filter, relative to its moment.</param>
/// <param name="BorderSlope">The penalty on the linear term where the border cuts the filter in half.</param>
/// <param name="BorderCurvature">The penalty on the square term there.</param>
internal sealed record WeightTuning(
    Repertoire Finest,
    Repertoire Coarser,
    int Halvings,
    double Curvature,
    double BorderSlope,
    double BorderCurvature
);

/// <summary>How a candidate's risk is estimated.</summary>
/// <param name="FirstPilot">The window of the mean that is the first pilot.</param>
/// <param name="Caution">
/// For each pass, the factor on the variance. A noisy pilot overstates bias, and needs a large one.
/// </param>
/// <param name="Window">The least window over which squared bias is averaged.</param>
/// <param name="WindowPerReach">What each cell of reach adds to it.</param>
/// <param name="WindowPerWidth">What each cell of width adds to it.</param>
/// <param name="CoarseWindow">That window for the mixture that comes from the coarser lattice.</param>
/// <param name="CoarseDiscount">
/// The factor on that mixture's deviation: it stands for many candidates, and averages them.
/// </param>
/// <param name="BorderShare">The power in which a filter's greater variance at the border counts.</param>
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
    double WindowPerWidth,
    double CoarseWindow,
    double CoarseDiscount,
    double BorderShare,
    double BorderReach,
    double BorderPower
);

/// <summary>The structure tensor.</summary>
/// <param name="Gradient">The window of the local line that gives a slope.</param>
/// <param name="Residual">The factor on the residual in one of the tensor's two gradients.</param>
/// <param name="Slope">
/// The ridge penalty on the linear term of the tensor's window, which matters at the border.
/// </param>
internal sealed record TensorTuning(double Gradient, double Residual, double Slope);
