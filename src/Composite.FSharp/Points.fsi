namespace Composite

/// Curves at any x.
[<RequireQualifiedAccess>]
module Curve =
    /// Fits a curve at its own x, which may be uneven, unsorted or repeated. Where x sweeps to and fro, each pass is a
    /// curve of its own. The grids of the fit, and a σ per cell, have a cell for each point in the order given.
    val fit: estimator: Estimator -> x: float[] -> y: float[] -> Fit

    /// The default estimator's value at each x. Warnings go to standard error.
    val denoise: x: float[] -> y: float[] -> float[]

/// Values at scattered points.
[<RequireQualifiedAccess>]
module Points =
    /// Fits values at points of one to three coordinates in one unit, and gives each point its own estimate.
    val fit: estimator: Estimator -> points: float[][] -> values: float[] -> Fit
