// Makes a noisy image, denoises it, writes the pictures and prints the errors. `dotnet fsi build.fsx demo` runs it.
#I "../artifacts/demo/lib"
#r "Composite.Core.dll"
#r "Composite.IO.dll"
#r "Composite.FSharp.dll"

open System.IO
open Composite

let output: string =
    Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "..", "artifacts", "demo"))

let side: int = 256

/// A composite function: a link with cusps, of an index that bends.
let truth: Grid =
    Grid.sample [ side; side ] (fun x -> abs (sin (5.0 * (x[0] + 0.3 * sin (2.5 * x[1]) + 0.3 * x[1] * x[1]))) ** 0.7)

let noisy: Grid = truth |> Noise.add (Noise.gaussian 0.2) 42
let fit: Fit = noisy |> Estimator.fit Estimator.adaptive

let estimate (estimator: Estimator) : Grid =
    (Estimator.fit estimator noisy).Estimate

let results: (string * Grid) list =
    [
        "noisy", noisy
        "best-kernel",
        [ 1.0; 1.4; 2.0; 2.8; 4.0 ]
        |> List.map (fun bandwidth -> estimate (Estimator.select (Family.bandwidths [ bandwidth ])))
        |> List.minBy (Risk.rmse truth)
        "minimax", estimate (Estimator.minimax (Smoothness.create 0.7 2.0))
        "adaptive", fit.Estimate
    ]

/// Saves images side by side, with 0 black and 1 white.
let picture (name: string) (images: Grid list) : unit =
    let pitch = side + 8

    Array2D.init side (images.Length * pitch - 8) (fun row column ->
        if column % pitch < side then
            255.0 * max 0.0 (min 1.0 images[column / pitch].[row, column % pitch])
        else
            255.0)
    |> Grid.ofArray2D
    |> Grid.save (Path.Combine(output, $"%s{name}.png"))

printfn $"Added σ = 0.2; found %O{fit.Noise}."
printfn $"""%-12s{""} %8s{"sup"} %8s{"RMSE"}"""

for name, image in results do
    picture name [ image ]
    printfn $"%-12s{name} %8.4f{Risk.sup truth image} %8.4f{Risk.rmse truth image}"

picture "before-after" [ noisy; fit.Estimate; truth ]

/// How the estimate answers a nudge to one cell, scaled to a peak of 1: the weight that the cell gets around it.
let weightOf (row: int, column: int) : Grid =
    let known = Estimator.withNoise fit.Noise Estimator.adaptive
    let nudged = Grid.toArray2D noisy
    nudged[row, column] <- nudged[row, column] + 0.01

    let change =
        (Estimator.fit known (Grid.ofArray2D nudged)).Estimate
        |> Grid.map2 (fun before after -> after - before) (estimate known)

    Grid.map (fun value -> value / change[row, column]) change

let weights: Grid =
    [ (40, 60); (75, 190); (128, 110); (165, 40); (205, 170) ]
    |> List.map weightOf
    |> List.reduce (Grid.map2 (+))

picture
    "weights"
    [
        noisy
        Grid.map2 (fun value weight -> 0.3 * value + 2.0 * weight) fit.Estimate weights
    ]

let parts: Decomposition = Decomposition.fit noisy

/// The noisy image, G's contours over it, f over the points (G, y), and the estimate, in colour.
let drawParts () : unit =
    let pitch, contours = side + 8, 14.0
    let canvas = Array.init 3 (fun _ -> Array2D.create side (4 * pitch - 8) 255.0)

    let paint (panel: int) (row: int) (column: int) (colour: float list) =
        if row >= 0 && row < side && column < side then
            List.iteri (fun channel level -> canvas[channel].[row, panel * pitch + column] <- level) colour

    let grey (value: float) =
        List.replicate 3 (255.0 * max 0.0 (min 1.0 value))

    let orange = [ 255.0; 110.0; 0.0 ]

    let across (index: float) =
        (index - parts.Link.Low) / (parts.Link.High - parts.Link.Low)

    let band (row: int) (column: int) =
        floor (contours * across parts.Index[min row (side - 1), min column (side - 1)] + 0.5)

    let plot (index: float) (value: float) (drop: int) =
        paint 2 (int (float side * (0.75 - value / 2.0)) + drop) (int (float side * across index))

    for row, column in List.allPairs [ 0 .. side - 1 ] [ 0 .. side - 1 ] do
        let onContour =
            band row column <> band (row + 2) column
            || band row column <> band row (column + 2)

        paint 0 row column (grey noisy[row, column])
        paint 1 row column (if onContour then orange else grey noisy[row, column])
        paint 3 row column (grey parts.Fit.Estimate[row, column])

        if (row + 3 * column) % 7 = 0 then
            plot parts.Index[row, column] noisy[row, column] 0 (grey 0.65)

    for step, drop in List.allPairs [ 0 .. 16 * side ] [ -1; 0; 1 ] do
        let index =
            parts.Link.Low
            + (parts.Link.High - parts.Link.Low) * float step / float (16 * side)

        plot index (parts.Link.At index) drop orange

    let channels = Array.map Grid.ofArray2D canvas
    let image = Composite.IO.Dataset.OfColour(channels[0], channels[1], channels[2])

    Composite.IO.GridFile.Write(Path.Combine(output, "decomposition.png"), image)
    |> ignore

drawParts ()
printfn $"""%-12s{"decomposed"} %8.4f{Risk.sup truth parts.Fit.Estimate} %8.4f{Risk.rmse truth parts.Fit.Estimate}"""

printfn $"The pictures are in %s{output}."
