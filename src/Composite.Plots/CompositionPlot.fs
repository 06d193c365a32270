namespace Composite

open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.TraceObjects

[<RequireQualifiedAccess>]
module CompositionPlot =
    let private mostDots = 4000

    /// G is smooth, so its contours need only so many cells a side.
    let private contourCells = 128

    let private contourLevels = 16

    /// By the golden ratio, since a fixed stride can fall in step with a grid's rows.
    let private some (count: int) =
        if count <= mostDots then
            [| 0 .. count - 1 |]
        else
            Array.init mostDots (fun k -> int (float count * (float k * 0.6180339887498949 % 1.0)))

    let private dots (pairs: (float * float)[]) =
        Chart.Point(pairs, Name = "data", ShowLegend = false, MarkerColor = Panel.grey)
        |> Chart.withMarkerStyle (Size = 3)

    let private linkPanel (quantity: string) (link: Core.Link) (pairs: (float * float)[]) =
        let places = link.Places()

        let curve (errors: float) =
            places
            |> Array.map (fun index -> index, link.At index + errors * link.StandardError index)

        let band =
            Chart.Line(
                Array.append (curve 2.0) (Array.rev (curve -2.0)),
                Name = "± 2 standard errors",
                ShowLegend = false,
                LineWidth = 0.0,
                Fill = StyleParam.Fill.ToSelf,
                FillColor = Panel.tint 0
            )

        let line =
            Chart.Line(curve 0.0, Name = "f", ShowLegend = false, LineColor = Panel.colour 0, LineWidth = 1.5)

        let panel =
            Panel.create "The link f, with two standard errors" "G" quantity [ dots pairs; band; line ]

        // The dots set the range, since the band is very wide where the link rests on a cell or two.
        let low, high =
            Sections.range (Grid([| pairs.Length |], System.ReadOnlySpan(Array.map snd pairs)))

        let margin = 0.1 * (high - low)

        { panel with
            Y =
                panel.Y
                |> LinearAxis.style (Range = StyleParam.Range.ofMinMax (low - margin, high + margin))
        }

    let private contours (parts: Decomposition) (section: Section) =
        let index = parts.Index

        let cells (axis: int) =
            Array.append (Sections.thin contourCells index.Shape[axis]) [| 0; index.Shape[axis] - 1 |]
            |> Array.distinct
            |> Array.sort

        let coordinates (axis: int) =
            cells axis |> Array.map (fun cell -> index.Coordinate(axis, float cell))

        let step = (parts.Link.High - parts.Link.Low) / float contourLevels

        Trace2DStyle.Contour(
            Z =
                [|
                    for row in cells section.Down ->
                        cells section.Across
                        |> Array.map (fun column -> float32 (Sections.valueAt section row column index))
                |],
            X = coordinates section.Across,
            Y = coordinates section.Down,
            Name = "G",
            ShowScale = false,
            ShowLegend = false,
            AutoContour = false,
            Contours =
                Contours.init (
                    Coloring = StyleParam.ContourColoring.NoColoring,
                    Start = parts.Link.Low + step / 2.0,
                    End = parts.Link.High,
                    Size = step
                ),
            Line = Line.init (Color = Panel.colour 3, Width = 1.3)
        )
        |> Trace2D.initContour
        |> GenericChart.ofTraceObject true

    let decomposition (data: Grid) (parts: Decomposition) =
        if Grid.shape data <> Grid.shape parts.Index then
            invalidArg
                (nameof data)
                $"The data must have the index's shape, %A{Grid.shape parts.Index}, but have %A{Grid.shape data}."

        let colours = Sections.greys (Sections.range data)

        let picture (section: Section) =
            let image = Sections.image Sections.imageCells "Contours of G" colours section data

            { image with
                Draw = fun bar -> image.Draw bar @ [ contours parts section ]
            }

        let unlit (cell: int) =
            match parts.Lighting with
            | Some(offset, gain) -> (data.Values[cell] - offset.Values[cell]) / gain.Values[cell]
            | None -> data.Values[cell]

        let link =
            some data.Count
            |> Array.map (fun cell -> parts.Index.Values[cell], unlit cell)
            |> linkPanel (if parts.Lighting.IsSome then "(value − a) / b" else "value") parts.Link

        Panel.arrange (List.chunkBySize 2 (List.map picture (Sections.all data) @ [ link ]))

    let private predictions (points: float[][]) (responses: float[]) (model: Regression) =
        if points.Length <> responses.Length then
            invalidArg
                (nameof responses)
                $"There must be %d{points.Length} responses, but there are %d{responses.Length}."

        let rows = some points.Length

        Array.zip
            (Regression.predictAll model [ for row in rows -> points[row] ])
            [| for row in rows -> responses[row] |]

    let regression (points: float[][]) (responses: float[]) (model: Regression) =
        let pairs =
            predictions points responses model
            |> Array.map (fun (at, response) -> at.Index, response)

        let names, shares =
            Regression.importance model |> List.sortByDescending snd |> List.unzip

        let places = [ 1 .. names.Length ]

        let bars =
            Panel.create
                "Importance"
                ""
                "share"
                [
                    Chart.Column(
                        shares,
                        Keys = places,
                        Name = "share",
                        ShowLegend = false,
                        MarkerColor = Panel.colour 0
                    )
                ]

        Panel.arrange
            [
                [
                    linkPanel (Panel.text model.Response) model.Link pairs
                    { bars with
                        X =
                            bars.X
                            |> LinearAxis.style (
                                TickVals = places,
                                TickText = List.map Panel.text names,
                                AutoMargin = StyleParam.TickAutoMargin.All
                            )
                    }
                ]
            ]

    let residuals (points: float[][]) (responses: float[]) (model: Regression) =
        let pairs =
            predictions points responses model
            |> Array.map (fun (at, response) -> at.Estimate, response)

        Panel.arrange
            [
                [
                    Panel.create "Response" "estimate" (Panel.text model.Response) [ dots pairs ]
                    Panel.create
                        "Residual"
                        "estimate"
                        "response − estimate"
                        [ dots [| for estimate, response in pairs -> estimate, response - estimate |] ]
                ]
            ]
