namespace Composite

open System
open Giraffe.ViewEngine
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module internal Opening =
    /// The most cells of images and volumes on a page, counting each channel, and the most points of curves.
    let private pageCells, pagePoints = 5_000_000, 4 * Curves.mostPoints

    /// The points that a curve keeps, however many share the page.
    let private fewestPoints = 512

    /// A change that spans less than this share of the data's range cannot be seen in a picture of them.
    let private faint = 0.03

    /// The points in a detail of a curve.
    let private detailPoints = 100

    /// In pixels.
    let private width = 1050.0

    let private curve (most: int) (exhibit: Exhibit) (x: Coordinate) (passes: Pass list) =
        let channel = exhibit.Channels.Head
        let shown = Curves.thin most channel passes
        let count (passes: Pass list) = passes |> List.sumBy _.Cells.Length

        // Both panels must keep their digits, though the noise be a tiny part of the range.
        let shorten =
            [ channel.Data; channel.Residual ]
            |> List.map Sections.range
            |> List.minBy (fun (low, high) -> high - low)
            |> Sections.shorten

        let longest = passes |> List.maxBy _.Cells.Length

        [
            Panel.stack width (List.zip (Curves.panels shorten exhibit x shown) [ 400.0; 110.0 ])
            |> Markup.chart
                [
                    if (Exhibit.rmse channel).IsSome then
                        "The band allows for noise and bias. It should hold the true curve at 95 points in 100."
                    else
                        "The band shows the estimate's spread from noise alone, and leaves out bias."
                    "Drag across the chart to zoom, and double-click to return."
                    if count shown < count passes then
                        $"To keep this page small, %d{count shown} of the %d{count passes} points are shown:"
                        "those at which the estimate is least and greatest in each stretch."
                ]

            if longest.Cells.Length > 2 * detailPoints then
                let cell (_: int) (point: int) = longest.Cells[point]

                let box =
                    Detail.find exhibit.Channels cell (1, longest.Cells.Length) (1, detailPoints)

                let stretch =
                    { longest with
                        Cells = Array.sub longest.Cells box.Left box.Width
                    }

                h2 [] [ str "Where most changed" ]

                Panel.stack width [ (Curves.panels shorten exhibit x [ stretch ]).Head, 260.0 ]
                |> Markup.chart [ $"A stretch of %d{detailPoints} points, all of them shown." ]
        ]

    let private scattered (most: int) (exhibit: Exhibit) (coordinates: Coordinate list) =
        let channel = exhibit.Channels.Head
        let points = Sections.thin most channel.Data.Count
        let low, high = Sections.range channel.Data
        let shorten = Sections.shorten (low, high)
        let tie (axis: StyleParam.LinearAxisId) = LinearAxis.style (Matches = axis)

        let panel (title: string) (grid: Grid) (isLast: bool) =
            let known =
                points |> Array.filter (fun point -> not (Double.IsNaN grid.Values[point]))

            let draw (bar: ColorBar) =
                Chart.Point(
                    [|
                        for point in known -> Curves.place coordinates[0] point, Curves.place coordinates[1] point
                    |],
                    Name = title,
                    ShowLegend = false
                )
                |> Chart.withMarkerStyle (
                    Color = Color.fromColorScaleValues [| for point in known -> shorten grid.Values[point] |],
                    Colorscale = StyleParam.Colorscale.Viridis,
                    CMin = low,
                    CMax = high,
                    ShowScale = isLast,
                    ColorBar = bar,
                    Size = Math.Clamp(int (400.0 / sqrt (float points.Length)), 4, 12)
                )

            {
                Title = title
                X =
                    Curves.axis coordinates[0]
                    |> if isLast then tie (StyleParam.LinearAxisId.X 1) else id
                Y =
                    Curves.axis coordinates[1]
                    |> if isLast then tie (StyleParam.LinearAxisId.Y 1) else id
                Aspect = None
                Draw = fun bar -> [ draw bar ]
            }

        Panel.arrange [ [ panel "Noisy" channel.Data false; panel "Estimate" channel.Estimate true ] ]
        |> Chart.withSize (Height = 560)
        |> Markup.chart
            [
                $"Each point is coloured by its %s{exhibit.Quantity}. Drag across either chart to zoom both."
                if coordinates.Length > 2 then
                    $"The view is along %s{coordinates[2].Name}."
                if points.Length < channel.Data.Count then
                    $"To keep this page small, %d{points.Length} of the %d{channel.Data.Count} points are shown."
            ]

    let private isFaint (channel: Channel) =
        let extent (grid: Grid) =
            let low, high = Sections.range grid
            high - low

        extent channel.Residual < faint * extent channel.Data

    let pictures (exhibits: int) (exhibit: Exhibit) =
        let points = Math.Clamp(pagePoints / exhibits, fewestPoints, Curves.mostPoints)

        [
            if List.forall isFaint exhibit.Channels then
                Markup.prose
                    [
                        "The change is tiny beside the range of the values. To see it, look at what was removed."
                    ]

            match exhibit.Geometry with
            | Curve(x, passes) -> yield! curve points exhibit x passes
            | Raster(axes, section) -> yield! Viewer.beforeAndAfter (pageCells / exhibits) exhibit axes section
            | Scattered coordinates -> scattered points exhibit coordinates
        ]
