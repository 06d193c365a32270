namespace Composite

open Plotly.NET

/// Charts of grids and fits. Each is an ordinary Plotly.NET chart, which you can restyle.
///
/// An image has row 0 on top and, unless it is a thin strip, equal physical lengths on both axes. A volume is shown by
/// its three middle slices. Beyond 512 cells a side, or 8192 on a curve, only some cells are shown.
[<RequireQualifiedAccess>]
module Plot =
    /// A curve, an image or a volume. Missing cells are blank.
    val grid: grid: Grid -> GenericChart

    /// The noisy data, the estimate on the same colour scale, and the residual.
    /// For a curve: the estimate with its 95% interval, over the data, and the residual below.
    /// A fit that has no intervals gets two standard errors each way.
    val fit: data: Grid -> fit: Fit -> GenericChart

    /// Strokes along ∇G over the estimate of an image or a volume, as long as the direction is pronounced.
    val directions: fit: Fit -> GenericChart

    /// The weight that a selection rule chose at each cell, and where none was acceptable.
    val selection: fit: Fit -> GenericChart

    /// Writes a chart as one HTML file that works offline.
    val save: path: string -> chart: GenericChart -> unit
