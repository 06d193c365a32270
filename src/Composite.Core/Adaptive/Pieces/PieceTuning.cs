namespace Composite.Core.Adaptive.Pieces;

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
internal sealed record PieceTuning(
    double Cut,
    double CutPerLog,
    double Cusp,
    double Degree,
    double DegreePerLog,
    double Temperature,
    double Share,
    BlendTuning Blend
)
{
    /// <summary>The constants for a signal. Images and volumes have no pieces.</summary>
    public static PieceTuning? For(int rank) =>
        rank > 1
            ? null
            : new(
                Cut: 4.95, CutPerLog: 0.62, Cusp: 0.5, Degree: 0.6, DegreePerLog: 0.15, Temperature: 2.3, Share: 0.7,
                new BlendTuning(Window: 12, Fit: 0.25, Size: 1, Doubt: 0.13, Offset: 0.2, Ridge: 0.1));
}
