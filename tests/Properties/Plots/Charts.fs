module Plots.Charts

open System
open System.Text.Json.Nodes
open Expecto
open Plotly.NET
open Composite

let private figure (chart: GenericChart) =
    JsonNode.Parse(GenericChart.toFigureJson chart)

let private traces (chart: GenericChart) =
    List.ofSeq ((figure chart).["data"].AsArray())

let private numbers (node: JsonNode) =
    [| for item in node.AsArray() -> float (item.ToString()) |]

let private named (name: string) (chart: GenericChart) =
    traces chart |> List.find (fun trace -> string trace["name"] = name)

let private noisy (shape: int list) (f: float[] -> float) =
    Grid.sample shape f |> Noise.add (Noise.gaussian 0.05) 1

[<Tests>]
let tests =
    testList
        "charts"
        [
            test "an image keeps its rows, its spacing and its holes" {
                let chart =
                    Grid.create [ 2; 3 ] [ 1; 2; 3; 4; nan; 6 ]
                    |> Grid.withSpacing [ 5; 2 ]
                    |> Plot.grid

                let trace, layout = (traces chart).Head, (figure chart).["layout"]
                Expect.equal (numbers (trace["z"][0])) [| 1; 2; 3 |] "the first row"
                Expect.isTrue (Double.IsNaN (numbers (trace["z"][1])).[1]) "the hole"
                Expect.equal (numbers trace["x"]) [| 0; 2; 4 |] "the columns' places"
                Expect.equal (numbers (layout["yaxis"]["range"])) [| 7.5; -2.5 |] "row 0 on top"
                Expect.equal (string (layout["yaxis"]["scaleanchor"])) "x" "square cells"
            }

            test "a map and a curve are drawn at their coordinates" {
                let map = Grid.create [ 2; 3 ] [ 1; 2; 3; 4; 5; 6 ] |> Grid.withSpacing [ 4; 2 ]
                let chart = Plot.grid (map.WithOrigin([ 500.0; 71.0 ], [ true; false ]))
                Expect.equal (numbers (traces chart).Head.["x"]) [| 71; 73; 75 |] "easting"
                Expect.equal (numbers ((figure chart).["layout"].["yaxis"].["range"])) [| 494; 502 |] "north is up"
                let curve = Grid.ofArray [| 1; 2 |] |> Grid.withOrigin [ 400.0 ] |> Plot.grid
                Expect.equal (numbers (traces curve).Head.["x"]) [| 400; 401 |] "wavenumbers"
            }

            test "a large image is thinned" {
                let trace = (Grid.sample [ 1500; 40 ] (fun x -> x[0]) |> Plot.grid |> traces).Head
                Expect.equal (trace["z"].AsArray().Count, (trace["z"][0]).AsArray().Count) (500, 40) "every third row"
                Expect.equal (numbers trace["y"]).[..1] [| 1; 4 |] "at its own place"
            }

            test "a volume is shown by its middle slices" {
                let volume =
                    Array3D.init 3 4 5 (fun i j k -> float (100 * i + 10 * j + k)) |> Grid.ofArray3D

                let lastRows =
                    [
                        for trace in traces (Plot.grid volume) -> Array.last (numbers (Seq.last (trace["z"].AsArray())))
                    ]

                Expect.equal lastRows [ 134; 224; 232 ] "the last cell of each"
            }

            test "noisy data and estimate share a colour scale, and the residual's is centred" {
                let data = noisy [ 40; 40 ] Array.sum
                let chart = Plot.fit data (Estimator.fit Estimator.adaptive data)

                let range name =
                    float (string (named name chart).["zmin"]), float (string (named name chart).["zmax"])

                Expect.equal (range "Estimate") (range "Noisy") "one scale"
                Expect.equal (fst (range "Residual")) -(snd (range "Residual")) "around 0"
            }

            test "a curve's band is its 95% interval, and parts at a hole" {
                let data = noisy [ 200 ] (fun x -> if abs x[0] < 0.1 then nan else x[0])
                let fit = Estimator.fit Estimator.adaptive data
                let lower, upper = Fit.interval 0.95 fit
                let band = numbers (Plot.fit data fit |> named "95% interval").["y"]
                Expect.equal (band[0], band[179]) (upper[0], lower[0]) "above and below"
                Expect.isTrue (Double.IsNaN band[180]) "the hole"
            }

            test "a long curve keeps a narrow peak" {
                let data =
                    Grid.ofArray (Array.init 50000 (fun cell -> if cell = 30001 then 7.0 else 0.0))

                let fit =
                    Estimator.fit (Estimator.withNoise (Noise.gaussian 0.0) Estimator.adaptive) data

                let line = numbers (Plot.fit data fit |> named "estimate").["y"]
                Expect.isLessThanOrEqual line.Length 8192 "the points"
                Check.within 1e-3 7.0 (Array.max line) "the peak"
            }

            test "without intervals, a curve's band spans two standard errors" {
                let data = noisy [ 200 ] (fun x -> x[0])
                let fit = Estimator.fit (Estimator.select (Family.bandwidths [ 2.0 ])) data
                let band = numbers (Plot.fit data fit |> named "± 2 standard errors").["y"]
                Check.within 1e-12 (fit.Estimate[0] + 2.0 * fit.StandardError[0]) band[0] "above"
                Check.within 1e-12 (fit.Estimate[0] - 2.0 * fit.StandardError[0]) band[399] "below"
            }

            test "strokes follow the gradient" {
                let strokes =
                    noisy [ 64; 64 ] (fun x -> sin (2.0 * x[0] + 4.0 * x[1]))
                    |> Estimator.fit Estimator.adaptive
                    |> Plot.directions
                    |> named "∇G"

                let x, y = numbers strokes["x"], numbers strokes["y"]

                let slopes =
                    Array.sort [| for k in 0..3 .. x.Length - 3 -> (y[k + 1] - y[k]) / (x[k + 1] - x[k]) |]

                Check.within 0.03 0.5 slopes[slopes.Length / 2] "rows per column"
            }

            test "the zones have the areas of (15)" {
                let classes =
                    (PaperPlot.zones 3 |> traces).Head.["z"].AsArray()
                    |> Seq.collect numbers
                    |> Array.ofSeq

                for zone, area in List.indexed [ 1.0; 1.0 / 6.0; 1.0 / 3.0; 2.5 ] do
                    Check.within
                        0.01
                        area
                        (4.0 * Array.averageBy (fun c -> if c = float zone then 1.0 else 0.0) classes)
                        $"P{zone + 1}"
            }

            test "a weight has the sign that its picture shows" {
                let weight = Weight.create 2 (Smoothness.create 1.5 2.0) 0.05

                for trace in traces (PaperPlot.weight weight) do
                    if string trace["mode"] = "text" then
                        Expect.equal (numbers trace["x"]).Length 4 "boxes of one sign"

                        for x, y in Array.zip (numbers trace["x"]) (numbers trace["y"]) do
                            Expect.equal
                                (Weight.valueAt [ x; y ] weight > 0.0)
                                (string trace["name"] = "positive")
                                $"at {x}, {y}"
            }

            test "what cannot be drawn is refused by name" {
                let curve = noisy [ 50 ] Array.sum
                let fit = Estimator.fit Estimator.adaptive curve

                for cause, action in
                    [
                        "at most 3 axes", (fun () -> Plot.grid (Grid.sample [ 2; 2; 2; 2 ] Array.sum))
                        "direction", (fun () -> Plot.directions fit)
                        "no selection", (fun () -> Plot.selection fit)
                        "shape", (fun () -> Plot.fit (noisy [ 51 ] Array.sum) fit)
                    ] do
                    Expect.stringContains (Expect.throwsC (action >> ignore) _.Message) cause "the cause"
            }
        ]
