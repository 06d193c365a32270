namespace Composite

/// The direction of ∇G at each cell, up to sign: `Components`, one grid per axis, and `Strength`, from 0 to 1.
type DirectionField = Core.DirectionField

/// Which weight a selection rule chose at each cell: the grids `Chosen` and `Unacceptable`, and a label per weight.
type Selection = Core.Selection

/// A gradient or a Hessian in physical units: `Components` and their `StandardErrors`, as grids. A gradient has one
/// for each axis, and a Hessian its upper triangle by rows.
type Derivative = Core.Derivative

/// What an estimator found. Every grid has the shape and spacing of the data.
[<NoComparison; StructuredFormatDisplay("{Text}")>]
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

/// What can be read off a fit. None of it is computed before it is asked for.
[<RequireQualifiedAccess>]
module Fit =
    /// A fit that was made through the C# API.
    val ofCore: fit: Core.Fit -> Fit

    val internal tryCore: fit: Fit -> Core.Fit option

    /// The fit's estimate of its own root mean square error, bias included; or NaN for the paper's estimators.
    val rmse: fit: Fit -> float

    /// The lower and upper bounds of an interval at each cell that allows for bias. It keeps its level on average over
    /// the cells. The paper's estimators have none.
    val interval: level: float -> fit: Fit -> Grid * Grid

    /// The bounds of a band that holds the whole function at once, unless that has jumps or detail below the noise.
    val band: level: float -> fit: Fit -> Grid * Grid

    /// The first derivatives with respect to the coordinates.
    val gradient: fit: Fit -> Derivative

    /// The second derivatives with respect to the coordinates.
    val hessian: fit: Fit -> Derivative

    /// The estimate at any point within the data, given by a coordinate for each axis. A point outside is refused.
    val at: point: float list -> fit: Fit -> float

    /// The bounds of `interval` at any point within the data.
    val intervalAt: level: float -> point: float list -> fit: Fit -> float * float

    /// The fit on a finer grid, with each step between two cells divided into so many parts.
    val refine: factor: int -> fit: Fit -> Fit

    /// The size λ of the weight, if the fit is by the estimator of section 5.
    val lambda: fit: Fit -> float option
