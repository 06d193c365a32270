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

printfn $"The pictures are in %s{output}."
