namespace Composite

/// A coordinate: along an axis of a grid, or of each of some points.
type internal Coordinate =
    {
        Name: string
        Places: float[]
        /// Whether the places are seconds since 1970.
        IsTime: bool
    }

/// Cells of a curve that one line joins, in that order.
type internal Pass = { Label: string; Cells: int[] }

/// Where the cells lie.
type internal Geometry =
    | Curve of x: Coordinate * passes: Pass list
    /// An image or a volume, with a coordinate for each axis of the grid, and the section to show first.
    | Raster of axes: Coordinate list * section: Section
    | Scattered of coordinates: Coordinate list

/// One grid and its fit. All its grids are missing where a cell holds no measurement and got no estimate.
type internal Channel =
    {
        Name: string
        Data: Grid
        Estimate: Grid
        /// Data minus estimate.
        Residual: Grid
        Fit: Fit
    }

/// What one picture shows: a grid, or the red, green and blue of one image.
type internal Exhibit =
    {
        /// Tells it from the others on a page, and may be empty.
        Name: string
        /// What the values are.
        Quantity: string
        Channels: Channel list
        Geometry: Geometry
        /// The unit of the spacing, or the empty string.
        Unit: string
        /// The values of black and of full colour, where the file fixes them.
        Range: (float * float) option
        /// A full turn, if the values are angles.
        Period: float option
    }

[<RequireQualifiedAccess>]
module internal Exhibit =
    /// Infinite data become missing, and angles differ by at most half a period. Refuses data of another shape.
    val channel: period: float option -> name: string -> data: Grid -> estimate: Grid -> fit: Fit -> Channel

    /// Channels of one shape at their grid's own coordinates, whose unit may be empty.
    val create: name: string -> unit: string -> channels: Channel list -> Exhibit

    /// The exhibit of one grid.
    val ofFit: name: string -> data: Grid -> fit: Fit -> Exhibit

    /// The fit's estimate of its own error. One by the paper's estimators, or whose estimate was replaced, has none,
    /// and no intervals either.
    val rmse: channel: Channel -> float option
