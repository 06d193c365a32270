namespace Composite.Core;

// What the default estimator's constants mean. Their values are in Presets.cs.
// A length is a half-width in cells of the finest axis; a value or a variance is in units of the noise.

/// <summary>The constants for one number of dimensions.</summary>
/// <param name="Weights">The candidates.</param>
/// <param name="Risk">How they are judged.</param>
/// <param name="Tensor">How their directions are found.</param>
/// <param name="Pieces">The one-sided weights of a signal, or null.</param>
/// <param name="Texture">The filter for texture.</param>
/// <param name="Spread">The standard error.</param>
/// <param name="Halo">The cells beyond a tile that it reads along each axis.</param>
/// <param name="TileSide">The most cells that a tile delivers along each axis.</param>
internal sealed record Tuning(
    WeightTuning Weights,
    RiskTuning Risk,
    TensorTuning Tensor,
    SegmentTuning? Pieces,
    TextureTuning Texture,
    SpreadTuning Spread,
    int Halo,
    int TileSide
)
{
    /// <summary>
    /// Tiles start at multiples of this, so that their coarser lattices and blocks are those of the whole grid.
    /// </summary>
    public int Alignment => Math.Max(1 << Weights.Halvings, Texture.Stride);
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

/// <summary>
/// The share of a rival estimate: the mean of the evidence for it, over that of its squared change plus a ridge.
/// </summary>
/// <param name="Window">The window of both means.</param>
/// <param name="Fit">The evidence's factor on the change times the residual.</param>
/// <param name="Size">Its factor on the squared change.</param>
/// <param name="Doubt">Its factor on the variance of the estimate so far.</param>
/// <param name="Offset">What noise alone contributes to it.</param>
/// <param name="Ridge">The squared change below which the share fades.</param>
internal sealed record BlendTuning(double Window, double Fit, double Size, double Doubt, double Offset, double Ridge);

/// <summary>The piecewise polynomials of a signal. Costs are natural logarithms of prior weights.</summary>
/// <param name="Cut">The cost of a piece of one cell.</param>
/// <param name="CutPerLog">What each unit of the logarithm of its length adds.</param>
/// <param name="Cusp">What a cusp at one end adds.</param>
/// <param name="Degree">The cost of each power beyond the constant.</param>
/// <param name="DegreePerLog">What each unit of the logarithm of the length adds.</param>
/// <param name="Temperature">
/// The factor on the noise's variance. Above 1, more cuttings take part in the average.
/// </param>
/// <param name="Share">The least share of this average in the estimate.</param>
/// <param name="Blend">Where it gets more.</param>
internal sealed record SegmentTuning(
    double Cut,
    double CutPerLog,
    double Cusp,
    double Degree,
    double DegreePerLog,
    double Temperature,
    double Share,
    BlendTuning Blend
);

/// <summary>
/// Where texture is looked for: where the mean of the squared residual, with two additions, passes 1 + Level.
/// </summary>
/// <param name="Window">The window of the mean.</param>
/// <param name="Doubt">The factor on the variance of the estimate so far.</param>
/// <param name="Detail">The factor on the square of its finest detail.</param>
/// <param name="Level">The excess that noise alone does not reach.</param>
internal sealed record NeedTuning(double Window, double Doubt, double Detail, double Level);

/// <summary>The collaborative filter.</summary>
/// <param name="Radius">How far alike blocks are looked for, in cells.</param>
/// <param name="Stride">The distance between the blocks that lead a group, in cells. A power of two.</param>
/// <param name="Members">The blocks in a group. A power of two, at least 4.</param>
/// <param name="Need">Where it runs.</param>
/// <param name="Blend">How far it is believed.</param>
/// <param name="Tip">The share that it gets for each unit of its change times the estimate's finest detail.</param>
/// <param name="Slack">
/// Over the deviation of its share, the standard deviations that this adds to a cell's tether.
/// </param>
/// <param name="Spread">The factor on its deviation, for gains that the noise has helped to choose.</param>
internal sealed record TextureTuning(
    int Radius,
    int Stride,
    int Members,
    NeedTuning Need,
    BlendTuning Blend,
    double Tip,
    double Slack,
    double Spread
);

/// <summary>
/// The standard error, from the deviation s of the mixed weights: Linear·s + Root·√s, as simulations give it.
/// </summary>
/// <param name="Linear">The factor on the deviation.</param>
/// <param name="Root">
/// The factor on its root. The choice of weights adds most, in proportion, where they are widest.
/// </param>
internal sealed record SpreadTuning(double Linear, double Root);
