namespace Composite

/// The columns of a text file or a workbook, with all that stood around them.
type Table = Composite.IO.Table

/// What a column is for: `ColumnRole.Coordinate`, `Value`, `Error` or `Other`.
type ColumnRole = Composite.IO.ColumnRole

/// What an estimator found in a table: `Estimate` and `StandardError` are tables, and `Fits` has one per column.
/// `WithInterval`, `WithBand`, `WithGradient` and `WithHessian` add further columns to the estimate.
type TableFit = Composite.IO.TableFit

/// Tables that come back as they went, with better values. A column goes by its name, or by its number from "1".
[<RequireQualifiedAccess>]
module Table =
    /// Reads a .xlsx workbook, or text under any extension. Warnings go to standard error. Raises `GridFileException`.
    val load: path: string -> Table

    /// As `load`, for a file that is ambiguous.
    val loadWith: options: ReadOption list -> path: string -> Table

    /// Writes a workbook or text, whole or not at all. Only the columns that were replaced or added differ from the
    /// file that was read. Warnings go to standard error. Raises `GridFileException`.
    val save: path: string -> table: Table -> unit

    /// A new table from named columns of one length.
    val ofColumns: columns: (string * float[]) list -> Table

    /// The name of each column. One that has none goes by its number.
    val names: table: Table -> string list

    /// Each column with its role: as given, or else as found from the names and the order of the rows.
    val roles: table: Table -> (string * ColumnRole) list

    /// The numbers of a column, with NaN where one is missing. Dates are seconds since 1970.
    val numbers: column: string -> table: Table -> float[]

    /// The cells of a column as text.
    val text: column: string -> table: Table -> string[]

    /// The same table with other numbers in a column.
    val withNumbers: column: string -> numbers: float[] -> table: Table -> Table

    /// The same table with one more column, after the last.
    val append: name: string -> numbers: float[] -> table: Table -> Table

    /// Names the one to three columns of coordinates.
    val withCoordinates: columns: string list -> table: Table -> Table

    /// Names the columns of values. All others stay as they are.
    val withValues: columns: string list -> table: Table -> Table

    /// Names the standard deviations: one column for all values, or one for each.
    val withErrors: columns: string list -> table: Table -> Table

    /// Fits each column of values with its own noise, at the coordinates of its own rows.
    val fit: estimator: Estimator -> table: Table -> TableFit

    /// The estimate of `fit`. Its warnings go to standard error.
    val denoise: estimator: Estimator -> table: Table -> Table
