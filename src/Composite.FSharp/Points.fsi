namespace Composite

/// What an estimator found at points that lie on no grid: `Estimate` and `StandardError` for each point in the order
/// given, the `Noise` of one point, and `Warnings`.
type PointFit = Core.PointFit

/// Curves at any x.
[<RequireQualifiedAccess>]
module Curve =
    /// Fits a curve at its own x, which may be uneven, unsorted or repeated. Where x sweeps to and fro, each pass is a
    /// curve of its own. A σ per cell is a grid with a cell for each point.
    val fit: estimator: Estimator -> x: float[] -> y: float[] -> PointFit

    /// The default estimator's value at each x. Warnings go to standard error.
    val denoise: x: float[] -> y: float[] -> float[]

/// Values at scattered points.
[<RequireQualifiedAccess>]
module Points =
    /// Fits values at points of one to three coordinates in one unit, and gives each point its own estimate.
    val fit: estimator: Estimator -> points: float[][] -> values: float[] -> PointFit
