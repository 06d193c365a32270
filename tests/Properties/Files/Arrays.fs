/// What the tests of formats share.
module Files.Arrays

open Composite
open Composite.IO
open Scratch

/// The whole array in row-major order, by plain index arithmetic.
let flatten (data: Dataset) =
    let step places (length, kind) =
        [
            for grid, cell in places do
                for i in 0 .. length - 1 ->
                    if kind = AxisKind.Space then
                        grid, cell * length + i
                    else
                        grid * length + i, cell
        ]

    [
        for grid, cell in Seq.fold step [ 0, 0 ] (Seq.zip data.Shape data.Axes) -> data.Grids[grid].Values[cell]
    ]

/// The values of the fixtures.
let ramp count =
    [ for i in 0 .. count - 1 -> float (7 * i % 120) ]

/// The data as they come back from a file of this name, and the warnings of saving them.
let resave (name: string) (data: Dataset) =
    use folder = new Folder()
    let warnings = GridFile.Write(folder.Path name, data)
    GridFile.Read(folder.Path name), String.concat " " warnings

/// The bytes of such a file, as text to search.
let savedText (name: string) (data: Dataset) =
    use folder = new Folder()
    GridFile.Write(folder.Path name, data) |> ignore
    System.IO.File.ReadAllText(folder.Path name, System.Text.Encoding.Latin1)

/// Values in a form in which a missing cell equals a missing cell.
let known (values: float seq) =
    [
        for value in values -> if System.Double.IsNaN value then None else Some value
    ]

let gaussian (sigma: float) =
    Estimator.adaptive |> Estimator.withNoise (Noise.gaussian sigma)
