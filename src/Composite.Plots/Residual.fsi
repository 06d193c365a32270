namespace Composite

open Plotly.NET

/// One statistic of a residual, and the range in which that of a good fit lies.
type internal ResidualTest =
    {
        Statistic: string
        Value: float
        Least: float
        Greatest: float
    }

    member Passes: bool

/// Checks whether what a fit removed looks like the noise of its model.
[<RequireQualifiedAccess>]
module internal Residual =
    /// Data minus estimate, over the model's σ. Missing where there is no noise.
    val standardise: data: Grid -> fit: Fit -> Grid

    /// Mean, spread, tails and the correlation of neighbours. Empty if no cell has a value.
    val tests: noise: NoiseModel -> standardised: Grid -> ResidualTest list

    /// The histogram, under the normal density.
    val histogram: standardised: Grid -> GenericChart
