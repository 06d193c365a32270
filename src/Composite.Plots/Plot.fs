namespace Composite

open System
open System.IO
open System.Text
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module Plot =
    /// The most weights that are named on an axis or a colour bar.
    let private namedWeights = 12

    let private sequential (grid: Grid) = Sections.viridis (Sections.range grid)

    let private scale (stops: string list) =
        stops
        |> List.mapi (fun k stop -> float k / float (stops.Length - 1), Color.fromHex stop)
        |> Seq.ofList
        |> StyleParam.Colorscale.Custom

    /// For angles, whose two ends are one direction.
    let private cyclic = scale [ "#E2D9E2"; "#6276BA"; "#2F1436"; "#B25652"; "#E2D9E2" ]

    /// Blue to red through white, with equal steps of lightness on both sides of 0.
    let private diverging (grid: Grid) =
        let low, high = Sections.range grid
        let reach = max (abs low) (abs high)

        {
            Scale = scale [ "#2166AC"; "#92C5DE"; "#F7F7F7"; "#F4A582"; "#B2182B" ]
            Range = if reach > 0.0 then -reach, reach else -1.0, 1.0
            Bar = Some id
        }

    let private image = Sections.image Sections.imageCells

    let private thinned (grid: Grid) =
        let axis = (Sections.axes grid).Head

        [|
            for cell in Sections.thin Curves.mostPoints grid.Count ->
                grid.Coordinate(axis, float cell), grid.Values[cell]
        |]

    let private line (name: string) (grid: Grid) =
        Chart.Line(
            thinned grid,
            Name = name,
            LineColor = Panel.colour 0,
            LineWidth = 1.5,
            ShowMarkers = (grid.Count = 1)
        )

    let private dots (name: string) (grid: Grid) =
        Chart.Point(thinned grid, Name = name, MarkerColor = Panel.colour 0)
        |> Chart.withMarkerStyle (Size = 3)

    let private alongCurve (title: string) (quantity: string) (grid: Grid) (traces: GenericChart list) =
        Panel.create title (Sections.label (Sections.axes grid).Head grid) quantity traces

    let grid (grid: Grid) =
        match Sections.all grid with
        | [] -> Panel.arrange [ [ alongCurve "" "value" grid [ line "values" grid ] ] ]
        | sections ->
            let colours = sequential grid
            Panel.arrange [ [ for section in sections -> image "Values" colours section grid ] ]

    let fit (data: Grid) (fit: Fit) =
        let exhibit = Exhibit.ofFit "" data fit

        match exhibit.Geometry with
        | Curve(x, passes) ->
            let shown = Curves.thin Curves.mostPoints exhibit.Channels.Head passes
            Panel.stack 760.0 (List.zip (Curves.panels id exhibit x shown) [ 320.0; 120.0 ])
        | _ ->
            let residual = exhibit.Channels.Head.Residual
            let shared, signed = sequential data, diverging residual

            Panel.arrange
                [
                    for section in Sections.all data ->
                        [
                            image "Noisy" { shared with Bar = None } section data
                            image "Estimate" shared section fit.Estimate
                            image "Residual" signed section residual
                        ]
                ]

    let directions (fit: Fit) =
        match fit.Direction, Sections.all fit.Estimate with
        | None, _ -> invalidArg (nameof fit) "The fit has no directions: its estimator's weights do not reveal them."
        | _, [] -> invalidArg (nameof fit) "A direction field needs two or three axes, but the fit is of a curve."
        | Some field, sections ->
            let colours = sequential fit.Estimate

            Panel.arrange
                [
                    [
                        for section in sections ->
                            image "Direction of ∇G" colours section fit.Estimate
                            |> Strokes.over section field
                    ]
                ]

    let selection (fit: Fit) =
        match fit.Selection with
        | None -> invalidArg (nameof fit) "The fit has no selection: its estimator mixes its weights."
        | Some selection ->
            let count, chosen = selection.Labels.Length, selection.Chosen
            let ticks = Sections.thin namedWeights count
            let names = ticks |> Array.map (fun index -> Panel.text selection.Labels[index])
            let failures = selection.Unacceptable.Values.Contains 1.0
            let failed = "No weight acceptable"

            match Sections.all chosen with
            | [] ->
                let panel = alongCurve "Selected weight" "weight" chosen [ dots "selected" chosen ]

                Panel.arrange
                    [
                        [
                            { panel with
                                Y = panel.Y |> LinearAxis.style (TickVals = ticks, TickText = names)
                            }
                        ]
                        if failures then
                            [
                                alongCurve
                                    failed
                                    "1 where none was"
                                    chosen
                                    [ line "unacceptable" selection.Unacceptable ]
                            ]
                    ]
            | sections ->
                let angles = selection.Lambda.HasValue && sections.Length = 1

                let colours =
                    {
                        Scale = if angles then cyclic else StyleParam.Colorscale.Viridis
                        Range = -0.5, float count - 0.5
                        Bar = Some(ColorBar.style (TickVals = ticks, TickText = names))
                    }

                let marks =
                    {
                        Scale = scale [ "#F0F0F0"; "#000000" ]
                        Range = 0.0, 1.0
                        Bar = None
                    }

                // Names of weights are long, so only the last panel of a row has room for them.
                let coloursOf (section: Section) =
                    if section = List.last sections then
                        colours
                    else
                        { colours with Bar = None }

                Panel.arrange
                    [
                        [
                            for section in sections -> image "Selected weight" (coloursOf section) section chosen
                        ]
                        if failures then
                            [
                                for section in sections ->
                                    image $"%s{failed} (black)" marks section selection.Unacceptable
                            ]
                    ]

    let save (path: string) (chart: GenericChart) =
        let offline =
            chart
            |> Chart.withDisplayOptionsStyle (PlotlyJSReference = PlotlyJSReference.Full)
        // The page names its encoding only after the script, too late for a browser. A byte-order mark comes first.
        File.WriteAllText(path, GenericChart.toEmbeddedHTML offline, Encoding.UTF8)
