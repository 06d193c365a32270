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
        /// Those of them that run up or to the left instead.
        Flipped: int list
        /// Where the plane lies, to follow a title; empty for an image.
        Place: string
    }

/// Cuts grids down to what a screen can show.
[<RequireQualifiedAccess>]
module internal Sections =
    /// The most cells that a chart shows along a side of an image.
    val imageCells: int

    /// From black to white.
    val greys: range: float * float -> Colours

    /// From dark blue to yellow.
    val viridis: range: float * float -> Colours

    /// The axes longer than 1, or the first of a single cell. More than three are refused.
    val axes: grid: Grid -> int list

    /// One section of an image, three of a volume, none of a curve.
    val all: grid: Grid -> Section list

    /// How far apart neighbours along an axis lie among a grid's values.
    val stride: grid: Grid -> axis: int -> int

    /// Every k-th index of an axis, with the least k that keeps at most so many.
    val thin: most: int -> length: int -> int[]

    /// The title of an axis, which shows the grid's own coordinates.
    val label: axis: int -> grid: Grid -> string

    /// The value in a row and column of a section.
    val valueAt: section: Section -> row: int -> column: int -> grid: Grid -> float

    /// The range of the values, without a share of them at each end.
    val rangeWithout: clipped: float -> grid: Grid -> float * float

    /// The range of the values, without the few most extreme.
    val range: grid: Grid -> float * float

    /// Of the finite values, or 0 if there are none. Their squares need not be within the range of a double.
    val rootMeanSquare: values: float[] -> float

    /// Rounds a value to the digits that a picture of a range can show.
    val shorten: low: float * high: float -> (float -> float)

    /// A picture of a section with at most so many cells a side, and equal physical lengths on both axes.
    val image: most: int -> title: string -> colours: Colours -> section: Section -> grid: Grid -> Panel
