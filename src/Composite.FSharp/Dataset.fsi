namespace Composite

/// All that a file holds: a grid for each volume and channel, with the depth and geometry to save them by.
type Dataset = Composite.IO.Dataset

/// What an estimator found in a dataset, in forms that can be saved.
[<NoComparison; NoEquality; StructuredFormatDisplay("{Text}")>]
type DatasetFit =
    {
        /// The denoised data, with the alpha, depth and geometry of the input.
        Estimate: Dataset
        /// The standard errors, in floating point and without alpha. They leave out bias.
        StandardError: Dataset
        /// The fit of each grid but alpha, volume by volume and channel by channel.
        Fits: Fit list
        /// Doubts about the file, the data or the model, as sentences.
        Warnings: string list
    }

/// A file could not be read or written. The message names the file and the cause.
type GridFileException = Composite.IO.GridFileException

/// How a file stores one value, such as `SampleType.UInt16`.
type SampleType = Composite.IO.SampleType

/// How the frames of a movie are fitted: `Frames.Apart` or `Frames.Together`.
type Frames = Composite.IO.Frames

/// Settles something that a file leaves open.
[<RequireQualifiedAccess>]
type ReadOption =
    /// The last axis of a .npy array holds channels. Three or four are colour, and the fourth is alpha.
    | LastAxisChannel
    /// The last axis of a .npy array counts separate grids.
    | LastAxisSeries
    /// The rows of a text file are those of a matrix.
    | Matrix
    /// The rows of a text file are coordinates and a value.
    | Points
    /// The rows of a text file are points, to be binned to this many cells along each axis.
    | Bins of shape: int list
    /// The character between the fields of a text file. A space stands for any run of blanks.
    | Delimiter of delimiter: char
    /// The decimal mark of a text file: a point or a comma.
    | DecimalMark of mark: char
    /// Whether the first full row of a text file names the columns.
    | Header of present: bool
    /// Empty rows between the values of a text file mean nothing.
    | SkipEmptyRows
    /// Empty rows between the values of a text file are missing cells.
    | MissingEmptyRows

/// Loading, denoising and saving files with their channels, volumes, depth and geometry.
[<RequireQualifiedAccess>]
module Dataset =
    val internal warn: warnings: string seq -> unit

    val internal settle: options: ReadOption list -> Composite.IO.ReadOptions

    /// Reads an array, image or table file. Raises `GridFileException`.
    val load: path: string -> Dataset

    /// As `load`, for a file that is ambiguous.
    val loadWith: options: ReadOption list -> path: string -> Dataset

    /// As `loadWith`, for the array of this name in an .npz, HDF5 or NetCDF-4 file. Saving to the same format writes
    /// the file's other arrays too.
    val loadVariable: name: string -> options: ReadOption list -> path: string -> Dataset

    /// Writes a file whole or not at all, in the format that the extension names, with the depth and geometry kept
    /// where it allows. Warnings go to standard error. Raises `GridFileException`.
    val save: path: string -> data: Dataset -> unit

    /// One grid of doubles.
    val ofGrid: grid: Grid -> Dataset

    /// A colour image from three grids of one shape.
    val ofColour: red: Grid -> green: Grid -> blue: Grid -> Dataset

    /// Complex numbers from two grids of one shape. Only NumPy's formats can save them.
    val ofComplex: real: Grid -> imaginary: Grid -> Dataset

    /// The grids, volume by volume and, within a volume, channel by channel. Alpha is the last channel.
    val grids: data: Dataset -> Grid list

    /// Replaces each grid but alpha by one of the same shape.
    val map: f: (Grid -> Grid) -> data: Dataset -> Dataset

    /// The same values, to be saved at another depth. They are rounded and clamped then, never rescaled.
    val withDepth: depth: SampleType -> data: Dataset -> Dataset

    /// The same values on cells of another size.
    val withSpacing: spacing: float list -> data: Dataset -> Dataset

    /// The frames of a movie as one volume, or as separate grids. Time is the axis that the file names so, else the
    /// first of a stack.
    val withTime: frames: Frames -> data: Dataset -> Dataset

    /// Fits each volume on its own: colour in decorrelated channels, and binned points with their counts as precision.
    val fit: estimator: Estimator -> data: Dataset -> DatasetFit

    /// The estimate of `fit`. Its warnings go to standard error.
    val denoise: estimator: Estimator -> data: Dataset -> Dataset
