namespace Composite

/// A box of rows and columns.
type internal Box =
    {
        Top: int
        Left: int
        Height: int
        Width: int
    }

/// Finds where to look closely.
[<RequireQualifiedAccess>]
module internal Detail =
    /// The box of a height and a width in which the fit changed most, given the cell at each of some rows and columns.
    /// A change that the signal around it would hide counts for less. Of boxes that changed about as much, it is the
    /// one whose estimate shows most.
    val find:
        channels: Channel list ->
        cell: (int -> int -> int) ->
        rows: int * columns: int ->
            height: int * width: int ->
                Box
