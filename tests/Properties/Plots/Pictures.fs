module Plots.Pictures

open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto
open Composite
open Scratch

/// Leaves the data as they are, so that each pixel is known.
let private faithful =
    Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 0.0)

let private page (estimator: Estimator) (data: Dataset) =
    Report.Html("data", [], data, data.Fit estimator, [])

/// What the page's scripts draw, figure by figure.
let private figures (page: string) =
    [
        for one in Regex.Matches(page, "application/json\">(.*?)</script>") -> JsonNode.Parse one.Groups[1].Value
    ]

let private ofTable (header: string) (rows: string seq) =
    use folder = new Folder()

    let data =
        Dataset.load (folder.Write("table.csv", String.concat "\n" [ header; yield! rows ]))

    page Estimator.adaptive (if isNull data.ByRow then data else data.ByRow)

let private trace (name: string) (axis: string) (figure: JsonNode) =
    let found =
        figure["data"].AsArray() |> Seq.find (fun trace -> string trace["name"] = name)

    [ for value in found[axis].AsArray() -> string value ]

let private wobble (row: int) = 0.1 * sin (float (row * row))

let private images =
    [
        Browser.says
            "a colour image has its own colours"
            (fun () ->
                let halves (left: float) (right: float) =
                    Grid.sample [ 16; 16 ] (fun x -> if x[1] < 0.0 then left else right)

                Dataset.ofColour (halves 200 10) (halves 100 20) (halves 50 90)
                |> Dataset.withDepth SampleType.UInt8
                |> page faithful)
            "say(pixel(0, 0.2, 0.5)); say(pixel(1, 0.8, 0.5));"
            [ "200 100 50 255"; "10 20 90 255" ]

        Browser.says
            "holes are clear, and the pointer reads values"
            (fun () ->
                Grid.create [ 4; 4 ] [ nan; yield! Seq.replicate 4 -5.0; yield! Seq.replicate 11 250.0 ]
                |> Dataset.ofGrid
                |> page faithful)
            """const canvas = document.querySelector("canvas"), box = canvas.getBoundingClientRect();
               say(pixel(1, 0.1, 0.1));
               canvas.dispatchEvent(new MouseEvent("pointermove", { clientX: box.right - 5, clientY: box.top + 5 }));
               say(document.querySelector(".status").lastChild.textContent);"""
            [ "0 0 0 0"; "x = 3, y = 0: noisy −5 · estimate −5" ]

        Browser.says
            "both pictures zoom together, and the wipe parts them"
            (fun () ->
                let data = Grid.sample [ 64; 64 ] (fun x -> if x[1] < -0.5 then 0.0 else 1.0)
                let fit = Estimator.fit faithful data

                Report.Html(
                    "data",
                    [],
                    data,
                    { fit with
                        Estimate = Grid.map ((-) 1.0) data
                    }
                ))
            """const press = label => [...document.querySelectorAll("button")].find(b => b.innerText == label).click();
               const edges = () => say(`${pixel(0, 0.1, 0.5)}, ${pixel(1, 0.1, 0.5)}`);
               edges(); press("+"); edges(); press("Wipe");
               say(`${pixel(0, 0.3, 0.99)}, ${pixel(0, 0.7, 0.99)}`);"""
            [
                "0 0 0 255, 255 255 255 255"
                "255 255 255 255, 0 0 0 255"
                "255 255 255 255, 0 0 0 255"
            ]

        Browser.says
            "a slider moves through a volume, along any axis"
            (fun () ->
                Array3D.init 6 8 8 (fun slice _ _ -> float slice)
                |> Grid.ofArray3D
                |> Dataset.ofGrid
                |> page faithful)
            """const slider = document.querySelector("[type=range]"), axis = document.querySelector("select");
               say(pixel(0, 0.5, 0.5));
               slider.value = 1; slider.oninput(); say(pixel(1, 0.5, 0.5));
               axis.value = 2; axis.onchange(); say(pixel(0, 0.5, 0.99));"""
            [ "153 153 153 255"; "51 51 51 255"; "255 255 255 255" ]

        test "the detail is where most changed" {
            let data = Grid.sample [ 128; 128 ] (fun _ -> 0.0)

            let changed =
                Array2D.init 128 128 (fun row column -> if row / 32 = 3 && column / 32 = 1 then 1.0 else 0.0)

            let fit =
                { Estimator.fit faithful data with
                    Estimate = Grid.ofArray2D changed
                }

            let mark = (figures (Report.Html("data", [], data, fit))).Head["mark"]
            Expect.equal (string mark["top"], string mark["left"]) ("96", "32") "its corner"
        }

        for shape, remark, lengths in
            [
                [ 2400; 2400 ], "one row in 2 and one column in 2", [ 1; 1200; 1200 ]
                [ 150; 200; 200 ], "one slice in 2", [ 75; 200; 200 ]
            ] do
            test $"a grid of %A{shape} cells is reduced, and the page says so" {
                let flat = Grid.create shape (Array.zeroCreate (List.reduce (*) shape))

                let page =
                    Report.Html("data", [], Noise.add (Noise.gaussian 1.0) 1 flat, Estimator.fit faithful flat)

                let axes = (figures page).Head["axes"].AsArray()
                Expect.equal [ for axis in axes -> axis["places"].AsArray().Count ] lengths "the cells shown"
                Expect.stringContains page remark "the remark"
                Expect.isLessThan page.Length 10_000_000 "the size"
            }
    ]

let private tables =
    [
        test "a curve has its own uneven x in order, and its column's name" {
            let figure =
                [ for row in 0..59 -> row * 23 % 60 ]
                |> List.map (fun k -> $"%.3f{float k ** 1.5},%.4f{float k + wobble k}")
                |> ofTable "time (s),<b>height</b>"
                |> figures
                |> List.head

            Expect.equal (trace "estimate" "x" figure |> List.map float).[..2] [ 0.0; 1.0; 2.828 ] "its x"
            Expect.equal (string (figure["layout"].["xaxis2"].["title"].["text"])) "time (s)" "the x's name"
            Expect.equal (string (figure["layout"].["yaxis"].["title"].["text"])) "&lt;b&gt;height&lt;/b&gt;" "as text"
        }

        test "each column is a curve over the dates, without its placeholders" {
            let page =
                [
                    for day in 1..31 ->
                        $"2020-03-%02d{day},%.3f{wobble day},%.3f{if day = 9 then -9999.0 else wobble day}"
                ]
                |> ofTable "date,rain,wind"

            let curves =
                figures page
                |> List.filter (fun figure -> not (isNull figure["layout"].["yaxis2"]))

            Expect.equal
                [ for one in curves -> string (one["layout"].["yaxis"].["title"].["text"]) ]
                [ "rain"; "wind" ]
                "names"

            Expect.equal (trace "noisy" "x" curves[0]).Head "2020-03-01 00:00:00" "the first date"
            Expect.equal (trace "noisy" "y" curves[1]).[8] "NaN" "the placeholder"
        }

        test "each sweep is a line of its own" {
            let figure =
                [
                    for row in 0..79 -> $"%d{min row (79 - row)},%.3f{float (row / 40) + wobble row}"
                ]
                |> ofTable "x,current"
                |> figures
                |> List.head

            for name, level in [ "sweep 1", 0.0; "sweep 2", 1.0 ] do
                Check.within 0.1 level (trace name "y" figure |> List.averageBy float) name
        }

        test "a lattice has its first coordinate across and its second up" {
            let figure =
                [
                    for x, y in List.allPairs [ 1..6 ] [ 11..15 ] -> $"%d{x},%d{y},%.3f{wobble (x + y)}"
                ]
                |> ofTable "x,y,z"
                |> figures
                |> List.head

            Expect.equal
                [
                    for axis in Seq.tail (figure["axes"].AsArray()) -> string axis["name"], string (axis["places"][0])
                ]
                [ "y", "15"; "x", "1" ]
                "the top left corner"
        }
    ]

[<Tests>]
let tests = testList "the report's pictures" (images @ tables)
