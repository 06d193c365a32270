namespace Composite

/// Gives the grids of a file the colours, names and coordinates that it states.
[<RequireQualifiedAccess>]
module internal DatasetExhibits =
    /// An exhibit for each colour image, and for each other grid but alpha. None is made until it is asked for.
    val all: data: Dataset -> fit: IO.DatasetFit -> Lazy<Exhibit> list
