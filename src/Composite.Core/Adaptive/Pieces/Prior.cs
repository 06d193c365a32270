using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>What a kind of piece costs before it is fitted, in binary logarithms of weights.</summary>
/// <param name="kind">A kind that is fitted.</param>
/// <param name="variance">That of a cell of precision 1.</param>
/// <param name="tuning">The costs.</param>
internal readonly struct Prior(PieceKind kind, double variance, PieceTuning tuning)
{
    /// <summary>What a cusp at one end adds to the cost of a piece, as a natural logarithm.</summary>
    private const double CuspCost = 1.3;

    public float Cut { get; } =
        Bits(
            tuning.Cut
                + (tuning.CutPerLog * Math.Log(kind.Length))
                - Math.Log(kind.Lengths)
                + (kind.IsCusp ? CuspCost : 0)
        );

    /// <summary>The cost of each power beyond the constant.</summary>
    public float Degree { get; } = Bits(tuning.Degree + (tuning.DegreePerLog * Math.Log(kind.Length)));

    /// <summary>The cost of each unit of the sum of squared residuals.</summary>
    public float Misfit { get; } = Bits(0.5 / (tuning.Temperature * variance));

    /// <summary>The standard deviation of a cell of precision 1.</summary>
    public float Deviation { get; } = (float)Math.Sqrt(variance);

    private static float Bits(double nats) => (float)(nats * BaseTwo.PerNat);
}
