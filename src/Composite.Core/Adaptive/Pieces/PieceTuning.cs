namespace Composite.Core.Adaptive.Pieces;

/// <summary>The piecewise polynomials of a signal. Costs are natural logarithms of prior weights.</summary>
/// <param name="Cut">The cost of a piece of one cell.</param>
/// <param name="CutPerLog">What each unit of the logarithm of its length adds.</param>
/// <param name="Degree">The cost of each power beyond the constant.</param>
/// <param name="DegreePerLog">What each unit of the logarithm of the length adds.</param>
/// <param name="Temperature">
/// The factor on the noise's variance. Above 1, more cuttings take part in the average.
/// </param>
/// <param name="Share">The least share of this average in the estimate.</param>
internal sealed record PieceTuning(
    double Cut,
    double CutPerLog,
    double Degree,
    double DegreePerLog,
    double Temperature,
    double Share
)
{
    /// <summary>The constants for a signal. Images and volumes have no pieces.</summary>
    public static PieceTuning? For(int rank) =>
        rank > 1
            ? null
            : new(Cut: 4.95, CutPerLog: 0.62, Degree: 0.6, DegreePerLog: 0.15, Temperature: 2.3, Share: 0.7);
}
