namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// What a fit keeps of its model, from which a <see cref="Decomposition"/> is made in the data's units.
/// </summary>
/// <param name="Basis">The basis of G on all cells.</param>
/// <param name="Index">G's coefficients.</param>
/// <param name="Lighting">Those of the offset and the gain, or null.</param>
/// <param name="Share">The model's share of the estimate in each cell.</param>
/// <param name="Widening">The σ that a mean over many cells feels, over that of one cell: 1 for white noise.</param>
internal sealed record GridModel(
    GridBasis Basis,
    double[] Index,
    (double[] Offset, double[] Gain)? Lighting,
    double[] Share,
    double Widening = 1
);
