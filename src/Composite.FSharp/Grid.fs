namespace Composite

open System
open System.Numerics.Tensors
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open MathNet.Numerics.LinearAlgebra

type Grid = Composite.Core.Grid

type Region = Composite.Core.Region

type BinnedPoints = Composite.Core.BinnedPoints

[<RequireQualifiedAccess>]
module Grid =
    let create (shape: int list) (values: float seq) = Grid.Wrap(shape, Array.ofSeq values)

    let sample (shape: int list) (f: float[] -> float) = Grid.Sample(shape, f)

    let sampleSpaced (shape: int list) (spacing: float list) (f: float[] -> float) = Grid.Sample(shape, f, spacing)

    let bin (shape: int list) (observations: (float[] * float) seq) =
        let points, values = observations |> Array.ofSeq |> Array.unzip
        BinnedPoints(shape, points, values)

    /// The cells of an array of floats of any rank. A span counts cells, where a count of bytes would overflow at 2 GB.
    let private cellsOf (values: Array) : Span<float> =
        MemoryMarshal.CreateSpan(&Unsafe.As<byte, float>(&MemoryMarshal.GetArrayDataReference values), values.Length)

    let private ofRectangular (values: Array) =
        Grid.Wrap(Array.init values.Rank values.GetLength, (cellsOf values).ToArray())

    let ofArray (values: float[]) = create [ values.Length ] values

    let ofArray2D (values: float[,]) = ofRectangular values

    let ofArray3D (values: float[,,]) = ofRectangular values

    let ofTensor<'T when 'T :> Numerics.INumberBase<'T>> (tensor: Tensor<'T>) =
        let shape = tensor.Lengths.ToArray() |> Array.map int
        let flat = Array.zeroCreate<'T>(int tensor.FlattenedLength)
        tensor.FlattenTo(Span flat)
        Grid.Wrap(shape, flat |> Array.map Double.CreateChecked<'T>)

    let ofVector (vector: Vector<float>) =
        Grid.Wrap([ vector.Count ], vector.ToArray())

    let ofMatrix (matrix: Matrix<float>) =
        Grid.Wrap([ matrix.RowCount; matrix.ColumnCount ], matrix.ToRowMajorArray())

    let shape (grid: Grid) = List.ofSeq grid.Shape

    let spacing (grid: Grid) = List.ofSeq grid.Spacing

    let private requireRank (rank: int) (grid: Grid) =
        if grid.Rank <> rank then
            invalidArg (nameof grid) $"The number of axes must be %d{rank}, but is %d{grid.Rank}."

    let toArray (grid: Grid) = grid.Values.ToArray()

    let private toRectangular (rank: int) (grid: Grid) =
        requireRank rank grid
        let values = Array.CreateInstance(typeof<float>, Array.ofSeq grid.Shape)
        grid.Values.CopyTo(cellsOf values)
        values

    let toArray2D (grid: Grid) = toRectangular 2 grid :?> float[,]

    let toArray3D (grid: Grid) = toRectangular 3 grid :?> float[,,]

    let toTensor (grid: Grid) =
        Tensor.Create(toArray grid, ReadOnlySpan [| for length in grid.Shape -> nativeint length |])

    let toVector (grid: Grid) =
        requireRank 1 grid
        CreateVector.Dense(toArray grid)

    let toMatrix (grid: Grid) =
        CreateMatrix.DenseOfArray(toArray2D grid)

    let withSpacing (spacing: float list) (grid: Grid) = grid.WithSpacing spacing

    let origin (grid: Grid) = List.ofSeq grid.Origin

    let withOrigin (origin: float list) (grid: Grid) = grid.WithOrigin origin

    let coordinates (axis: int) (grid: Grid) =
        if axis < 0 || axis >= grid.Rank then
            invalidArg (nameof axis) $"The axis must be from 0 to %d{grid.Rank - 1}, but is %d{axis}."

        Array.init grid.Shape[axis] (fun index -> grid.Coordinate(axis, float index))

    let map (f: float -> float) (grid: Grid) = grid.Map f

    let map2 (f: float -> float -> float) (first: Grid) (second: Grid) = first.Map(second, f)

    let mask (keep: Grid) (grid: Grid) = grid.Mask keep

    let slice (axis: int) (index: int) (grid: Grid) = grid.Slice(axis, index)

    let crop (start: int list) (shape: int list) (grid: Grid) = grid.Crop(Region(start, shape))

    let load (path: string) =
        Composite.IO.GridFile.ReadGrid(path, Composite.IO.ReadOptions(Terms = Composite.IO.Tables.Terms.FSharp))

    let save (path: string) (grid: Grid) =
        for warning in Composite.IO.GridFile.Write(path, grid) do
            eprintfn $"warning: %s{warning}"
