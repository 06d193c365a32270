namespace Composite

open Plotly.NET

/// How values become colours.
type internal Colours =
    {
        Scale: StyleParam.Colorscale
        Range: float * float
        /// Whether the panel has a colour bar, and if so how to restyle it.
        Bar: (ColorBar -> ColorBar) option
    }

/// A plane through the middle of a grid, or the whole of an image.
type internal Section =
    {
        /// The grid's axes that run down and across the picture.
        Down: int
        Across: int
        /// Where the plane lies, to follow a title; empty for an image.
        Place: string
    }

/// Cuts grids down to what a screen can show.
[<RequireQualifiedAccess>]
module internal Sections =
    /// The axes longer than 1, or the first of a single cell. More than three are refused.
    val axes: grid: Grid -> int list

    /// One section of an image, three of a volume, none of a curve.
    val all: grid: Grid -> Section list

    /// Every k-th index of an axis, with the least k that keeps at most so many.
    val thin: most: int -> length: int -> int[]

    /// The title of an axis, which shows the grid's own coordinates.
    val label: axis: int -> grid: Grid -> string

    /// The value in a row and column of a section.
    val valueAt: section: Section -> row: int -> column: int -> grid: Grid -> float

    /// The thinned coordinates and values of a curve.
    val curve: grid: Grid -> float[] * float[]

    /// The range of the values, without the few most extreme.
    val range: grid: Grid -> float * float

    /// A thinned picture of a section, with row 0 on top and equal physical lengths on both axes.
    val image: title: string -> colours: Colours -> section: Section -> grid: Grid -> Panel
