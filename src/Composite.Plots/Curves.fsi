namespace Composite

/// Draws a fitted curve at its own x.
[<RequireQualifiedAccess>]
module internal Curves =
    /// The most points that a chart shows of a curve.
    val mostPoints: int

    /// At most about so many points: of each stretch, those of the least and the greatest estimate, so peaks stay.
    val thin: most: int -> channel: Channel -> passes: Pass list -> Pass list

    /// The axis of a coordinate, with dates if it is a time.
    val axis: coordinate: Coordinate -> Plotly.NET.LayoutObjects.LinearAxis

    /// Where a chart on that axis has a point.
    val place: coordinate: Coordinate -> cell: int -> System.IConvertible

    /// Two panels: the estimate with its band over the data, and the residual. Values go through `shorten`.
    val panels: shorten: (float -> float) -> exhibit: Exhibit -> x: Coordinate -> passes: Pass list -> Panel list
