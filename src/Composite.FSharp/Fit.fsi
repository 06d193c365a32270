namespace Composite

/// The direction of ∇G at each cell, up to sign: `Components`, one grid per axis, and `Strength`, from 0 to 1.
type DirectionField = Core.DirectionField

/// Which weight a selection rule chose at each cell: the grids `Chosen` and `Unacceptable`, and a label per weight.
type Selection = Core.Selection

/// What an estimator found. Every grid has the shape and spacing of the data.
[<NoComparison>]
type Fit =
    {
        /// The estimate, in the data's units.
        Estimate: Grid
        /// The spread of the estimate that is due to noise, in the data's units. It leaves out bias.
        StandardError: Grid
        /// The direction of ∇G, if the estimator's weights reveal it.
        Direction: DirectionField option
        /// The noise model that was given or estimated. It is valid input to another fit.
        Noise: NoiseModel
        /// How a selection rule chose. The adaptive estimator mixes its weights, and has none.
        Selection: Selection option
        /// Doubts about the data or the model, as sentences.
        Warnings: string list
    }

/// Fits.
[<RequireQualifiedAccess>]
module Fit =
    /// A fit that was made through the C# API.
    val ofCore: fit: Core.Fit -> Fit

    /// The size λ of the weight, if the fit is by the estimator of section 5.
    val lambda: fit: Fit -> float option
