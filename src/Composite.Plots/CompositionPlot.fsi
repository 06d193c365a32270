namespace Composite

open Plotly.NET

/// Charts of f and G. Of many cells or points, an even sample of 4000 is drawn.
[<RequireQualifiedAccess>]
module CompositionPlot =
    /// G's contours over the data, beside f over the points (G(x), y). Lighting is taken out of y first.
    /// A volume is shown by its three middle slices.
    val decomposition: data: Grid -> parts: Decomposition -> GenericChart

    /// f over the points (G(x), y), beside how much each variable matters.
    val regression: points: float[][] -> responses: float[] -> model: Regression -> GenericChart

    /// The response and the residual against the estimate.
    val residuals: points: float[][] -> responses: float[] -> model: Regression -> GenericChart
