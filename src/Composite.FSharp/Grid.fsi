namespace Composite

open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra

/// Immutable values at the cell centres of a regular grid, in row-major order. NaN marks a missing cell.
type Grid = Composite.Core.Grid

/// A box of cells: its first cell and its number of cells along each axis.
type Region = Composite.Core.Region

/// Scattered observations averaged over the cells of a grid: their `Means`, their `Counts` and their `Noise`.
type BinnedPoints = Composite.Core.BinnedPoints

/// Making, converting and cutting grids. Every conversion copies.
[<RequireQualifiedAccess>]
module Grid =
    /// A grid with the given number of cells along each axis, from values in row-major order.
    val create: shape: int list -> values: float seq -> Grid

    /// A function at the cell centres. The grid is centred on the origin, and its longest axis spans [−1, 1].
    val sample: shape: int list -> f: (float[] -> float) -> Grid

    /// As `sample`, on cells of the given size along each axis: the longest physical axis spans [−1, 1].
    val sampleSpaced: shape: int list -> spacing: float list -> f: (float[] -> float) -> Grid

    /// Averages pairs of a point and a value over cells that divide the points' bounding box.
    val bin: shape: int list -> observations: (float[] * float) seq -> BinnedPoints

    /// A curve.
    val ofArray: values: float[] -> Grid

    /// An image, whose first axis is the row.
    val ofArray2D: values: float[,] -> Grid

    /// A volume.
    val ofArray3D: values: float[,,] -> Grid

    /// A grid of a tensor's shape, from elements of any real type.
    val ofTensor<'T when 'T :> System.Numerics.INumberBase<'T>> : tensor: Tensor<'T> -> Grid

    /// A curve from a Math.NET vector.
    val ofVector: vector: Vector<float> -> Grid

    /// An image from a Math.NET matrix, whose first axis is the row.
    val ofMatrix: matrix: Matrix<float> -> Grid

    /// The values of a grid of any shape, in row-major order.
    val toArray: grid: Grid -> float[]

    /// The values of a grid of two axes.
    val toArray2D: grid: Grid -> float[,]

    /// The values of a grid of three axes.
    val toArray3D: grid: Grid -> float[,,]

    /// A tensor of the grid's shape.
    val toTensor: grid: Grid -> Tensor<float>

    /// A Math.NET vector of a grid of one axis.
    val toVector: grid: Grid -> Vector<float>

    /// A Math.NET matrix of a grid of two axes.
    val toMatrix: grid: Grid -> Matrix<float>

    /// The number of cells along each axis.
    val shape: grid: Grid -> int list

    /// The size of a cell along each axis.
    val spacing: grid: Grid -> float list

    /// The same values on cells of another size, in any one unit. Estimators use only the ratios.
    val withSpacing: spacing: float list -> grid: Grid -> Grid

    /// The coordinates of the first cell's centre. Cutting and fitting keep each cell's coordinates.
    val origin: grid: Grid -> float list

    /// The same values, with the first cell's centre at these coordinates, which rise along every axis.
    val withOrigin: origin: float list -> grid: Grid -> Grid

    /// The coordinates of the cells' centres along an axis.
    val coordinates: axis: int -> grid: Grid -> float[]

    /// Applies a function to each value. Missing cells stay missing.
    val map: f: (float -> float) -> grid: Grid -> Grid

    /// Combines two grids of one shape, cell by cell. A cell that is missing in either stays missing.
    val map2: f: (float -> float -> float) -> first: Grid -> second: Grid -> Grid

    /// Keeps the cells where `keep` is neither 0 nor missing, and marks the others as missing.
    val mask: keep: Grid -> grid: Grid -> Grid

    /// The cells with one index along an axis, as a grid without that axis.
    val slice: axis: int -> index: int -> grid: Grid -> Grid

    /// The box with the given first cell and number of cells along each axis.
    val crop: start: int list -> shape: int list -> grid: Grid -> Grid

    /// Reads an array, image or table file that holds one grid, with its spacing and in its own units.
    /// For colour or a series, or to keep depth and geometry, use `Dataset.load`. Raises `GridFileException`.
    val load: path: string -> Grid

    /// Writes a file whole or not at all, in the format that the extension names. Values are never rescaled: PNG rounds
    /// them to 8 or 16 bits, and the others hold doubles. Warnings go to standard error. Raises `GridFileException`.
    val save: path: string -> grid: Grid -> unit
