namespace Composite

open Plotly.NET
open Plotly.NET.LayoutObjects

/// One pair of axes in a chart.
type internal Panel =
    {
        Title: string
        X: LinearAxis
        Y: LinearAxis
        /// Height over width, where a unit must be as long on both axes. None lets the axes stretch.
        Aspect: float option
        /// The traces, given the place of the panel's colour bar.
        Draw: ColorBar -> GenericChart list
    }

/// Lays panels out, and holds the colours that all charts share.
[<RequireQualifiedAccess>]
module internal Panel =
    /// Okabe and Ito's colours, which the colour-blind can tell apart.
    val colour: index: int -> Color

    /// The same, to be seen through.
    val tint: index: int -> Color

    /// The colour of raw data.
    val grey: Color

    /// Keeps a user's text from being read as markup, or as a [PLACEHOLDER] of Plotly.NET's page.
    val text: raw: string -> string

    /// A linear axis with a title.
    val axis: title: string -> LinearAxis

    /// A panel whose axes stretch.
    val create: title: string -> x: string -> y: string -> traces: GenericChart list -> Panel

    /// One chart of panels with their heights, which share the x of the last. Lengths are in pixels.
    val stack: width: float -> panels: (Panel * float) list -> GenericChart

    /// One chart of rows of panels, with the title of each above it.
    val arrange: rows: Panel list list -> GenericChart
