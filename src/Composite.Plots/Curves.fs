namespace Composite

open System
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module internal Curves =
    let mostPoints = 8192

    /// The most passes that a legend names.
    let private mostNamed = 12

    /// Up to so many points, each is drawn large.
    let private fewPoints = 400

    /// In seconds.
    let private week = TimeSpan.FromDays(7).TotalSeconds

    let thin (most: int) (channel: Channel) (passes: Pass list) =
        let count = passes |> List.sumBy _.Cells.Length

        let extremes (stretch: int[]) =
            let known =
                stretch
                |> Array.filter (fun cell -> not (Double.IsNaN channel.Estimate.Values[cell]))

            if known.Length = 0 then
                [| stretch[0] |]
            else
                let estimate (cell: int) = channel.Estimate.Values[cell]
                let least, greatest = Array.minBy estimate known, Array.maxBy estimate known
                known |> Array.filter (fun cell -> cell = least || cell = greatest)

        if count <= most then
            passes
        else
            [
                for pass in passes ->
                    { pass with
                        Cells =
                            pass.Cells
                            |> Array.chunkBySize ((count - 1) / (most / 2) + 1)
                            |> Array.collect extremes
                    }
            ]

    let axis (coordinate: Coordinate) =
        let plain = Panel.axis (Panel.text coordinate.Name)

        if coordinate.IsTime then
            // Times of day without a date count from the start of 1970, which is no date to show.
            let isClock =
                coordinate.Places
                |> Array.forall (fun time -> Double.IsNaN time || abs time < week)

            let format = if isClock then Some "%H:%M:%S" else None

            plain
            |> LinearAxis.style (AxisType = StyleParam.AxisType.Date, ?TickFormat = format, ?HoverFormat = format)
        else
            plain

    // Plotly reads a number on an axis of dates in the browser's time zone, but takes text as it stands.
    let place (coordinate: Coordinate) (cell: int) : IConvertible =
        let place = coordinate.Places[cell]

        if coordinate.IsTime && Double.IsFinite place then
            DateTime.UnixEpoch
                .AddSeconds(place)
                .ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", Globalization.CultureInfo.InvariantCulture)
        else
            place

    let private interval (channel: Channel) =
        let name, (lower, upper) =
            match Exhibit.rmse channel with
            | Some _ -> "95% interval", Fit.interval 0.95 channel.Fit
            | None ->
                let away (errors: float) =
                    Grid.map2 (fun value error -> value + errors * error) channel.Estimate channel.Fit.StandardError

                "± 2 standard errors", (away -2.0, away 2.0)

        let whereShown = Grid.map2 (fun _ bound -> bound) channel.Estimate
        name, (whereShown lower, whereShown upper)

    /// One closed outline per stretch of cells that have bounds, so that the band does not span holes.
    let private outline (lower: Grid, upper: Grid) (cells: int[]) =
        let known (k: int) =
            k >= 0
            && k < cells.Length
            && Double.IsFinite(lower.Values[cells[k]] + upper.Values[cells[k]])

        let ends (step: int) =
            [ 0 .. cells.Length - 1 ]
            |> List.filter (fun k -> known k && not (known (k + step)))

        [|
            for first, last in List.zip (ends -1) (ends 1) do
                for k in first..last -> cells[k], upper.Values[cells[k]]
                for k in last .. -1 .. first -> cells[k], lower.Values[cells[k]]
                yield cells[first], nan
        |]

    let panels (shorten: float -> float) (exhibit: Exhibit) (x: Coordinate) (passes: Pass list) =
        let channel = exhibit.Channels.Head

        let name, bounds = interval channel
        let all = passes |> Seq.collect _.Cells |> Array.ofSeq
        let alone = passes.Length = 1

        let along (cells: int[]) (grid: Grid) =
            cells |> Array.map (fun cell -> place x cell, shorten grid.Values[cell])

        let dots (title: string) (grid: Grid) =
            Chart.Point(along all grid, Name = title, MarkerColor = Panel.grey)
            |> Chart.withMarkerStyle (Size = if all.Length <= fewPoints then 5 else 3)

        let band (index: int) (pass: Pass) =
            Chart.Line(
                outline bounds pass.Cells
                |> Array.map (fun (cell, bound) -> place x cell, shorten bound),
                Name = name,
                ShowLegend = (index = 0),
                LineWidth = 0.0,
                Fill = StyleParam.Fill.ToSelf,
                FillColor = Panel.tint index
            )

        let line (index: int) (pass: Pass) =
            Chart.Line(
                along pass.Cells channel.Estimate,
                Name = (if alone then "estimate" else Panel.text pass.Label),
                ShowLegend = (index < mostNamed),
                LineColor = Panel.colour index,
                LineWidth = 1.5,
                ShowMarkers = (pass.Cells.Length = 1)
            )

        [
            for quantity, traces in
                [
                    exhibit.Quantity, dots "noisy" channel.Data :: List.mapi band passes @ List.mapi line passes
                    "removed", [ dots "removed" channel.Residual |> Chart.withTraceInfo (ShowLegend = false) ]
                ] ->
                { Panel.create "" "" (Panel.text quantity) traces with
                    X = axis x
                }
        ]
