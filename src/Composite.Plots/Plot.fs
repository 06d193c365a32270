namespace Composite

open System
open System.IO
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module Plot =
    /// The most strokes along a side of a direction field.
    let private strokes = 28

    /// The most weights that are named on an axis or a colour bar.
    let private namedWeights = 12

    let private sequential (grid: Grid) =
        {
            Scale = StyleParam.Colorscale.Viridis
            Range = Sections.range grid
            Bar = Some id
        }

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

    let private line (name: string) (grid: Grid) =
        let x, y = Sections.curve grid
        Chart.Line(x, y, Name = name, LineColor = Panel.colour 0, LineWidth = 1.5, ShowMarkers = (x.Length = 1))

    let private dots (name: string) (grid: Grid) =
        let x, y = Sections.curve grid

        Chart.Point(x, y, Name = name, MarkerColor = Panel.grey)
        |> Chart.withMarkerStyle (Size = 3)

    let private alongCurve (title: string) (quantity: string) (grid: Grid) (traces: GenericChart list) =
        Panel.create title (Sections.label (Sections.axes grid).Head grid) quantity traces

    let grid (grid: Grid) =
        match Sections.all grid with
        | [] -> Panel.arrange [ [ alongCurve "" "value" grid [ line "values" grid ] ] ]
        | sections ->
            let colours = sequential grid
            Panel.arrange [ [ for section in sections -> Sections.image "Values" colours section grid ] ]

    /// One closed outline per stretch of cells that have an estimate, so that the band does not span holes.
    let private errorBand (fit: Fit) =
        let x, estimate = Sections.curve fit.Estimate
        let _, error = Sections.curve fit.StandardError

        let known (k: int) =
            k >= 0 && k < x.Length && Double.IsFinite(estimate[k] + error[k])

        let firsts =
            [
                for k in 0 .. x.Length - 1 do
                    if known k && not (known (k - 1)) then
                        k
            ]

        let lasts =
            [
                for k in 0 .. x.Length - 1 do
                    if known k && not (known (k + 1)) then
                        k
            ]

        let outline =
            [
                for first, last in List.zip firsts lasts do
                    for k in first..last -> x[k], estimate[k] + 2.0 * error[k]
                    for k in last .. -1 .. first -> x[k], estimate[k] - 2.0 * error[k]
                    yield nan, nan
            ]

        Chart.Line(
            outline,
            Name = "± 2 standard errors",
            LineWidth = 0.0,
            Fill = StyleParam.Fill.ToSelf,
            FillColor = Color.fromString "rgba(0, 114, 178, 0.35)"
        )

    let fit (data: Grid) (fit: Fit) =
        if Grid.shape data <> Grid.shape fit.Estimate then
            invalidArg
                (nameof data)
                $"The data must have the fit's shape, %A{Grid.shape fit.Estimate}, but have %A{Grid.shape data}."

        let residual = Grid.map2 (-) data fit.Estimate

        match Sections.all data with
        | [] ->
            Panel.arrange
                [
                    [
                        alongCurve
                            "Estimate"
                            "value"
                            data
                            [ dots "noisy" data; errorBand fit; line "estimate" fit.Estimate ]
                    ]
                    [
                        alongCurve
                            "Residual"
                            "noisy − estimate"
                            data
                            [ dots "residual" residual |> Chart.withTraceInfo (ShowLegend = false) ]
                    ]
                ]
        | sections ->
            let shared, signed = sequential data, diverging residual

            Panel.arrange
                [
                    for section in sections ->
                        [
                            Sections.image "Noisy" { shared with Bar = None } section data
                            Sections.image "Estimate" shared section fit.Estimate
                            Sections.image "Residual" signed section residual
                        ]
                ]

    let private strokesOn (section: Section) (field: DirectionField) =
        let grid = field.Strength

        let extent (axis: int) =
            float grid.Shape[axis] * grid.Spacing[axis]

        let pitch = max (extent section.Down) (extent section.Across) / float strokes

        let cells (axis: int) =
            Sections.thin (int (ceil (extent axis / pitch))) grid.Shape[axis]

        let points =
            [
                for row in cells section.Down do
                    for column in cells section.Across do
                        let at = Sections.valueAt section row column

                        let x, y =
                            grid.Coordinate(section.Across, float column), grid.Coordinate(section.Down, float row)

                        let reach (axis: int) =
                            let sense = if grid.Descending[axis] then -1.0 else 1.0
                            sense * 0.45 * pitch * at grid * at field.Components[axis]

                        x - reach section.Across, y - reach section.Down
                        x + reach section.Across, y + reach section.Down
                        nan, nan
            ]

        // A dark rim keeps the strokes visible on every colour.
        [
            for colour, width in [ "#000000", 2.8; "#FFFFFF", 1.2 ] ->
                Chart.Line(points, Name = "∇G", ShowLegend = false, LineColor = Color.fromHex colour, LineWidth = width)
        ]

    let directions (fit: Fit) =
        match fit.Direction, Sections.all fit.Estimate with
        | None, _ -> invalidArg (nameof fit) "The fit has no directions: its estimator's weights do not reveal them."
        | _, [] -> invalidArg (nameof fit) "A direction field needs two or three axes, but the fit is of a curve."
        | Some field, sections ->
            let colours = sequential fit.Estimate

            let panel (section: Section) =
                let image = Sections.image "Direction of ∇G" colours section fit.Estimate

                { image with
                    Draw = fun bar -> image.Draw bar @ strokesOn section field
                }

            Panel.arrange [ List.map panel sections ]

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
                let panel =
                    alongCurve
                        "Selected weight"
                        "weight"
                        chosen
                        [ dots "selected" chosen |> Chart.withMarkerStyle (Color = Panel.colour 0) ]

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
                            for section in sections ->
                                Sections.image "Selected weight" (coloursOf section) section chosen
                        ]
                        if failures then
                            [
                                for section in sections ->
                                    Sections.image $"%s{failed} (black)" marks section selection.Unacceptable
                            ]
                    ]

    let save (path: string) (chart: GenericChart) =
        let offline =
            chart
            |> Chart.withDisplayOptionsStyle (PlotlyJSReference = PlotlyJSReference.Full)
        // The page names its encoding only after the script, too late for a browser. A byte-order mark comes first.
        File.WriteAllText(path, GenericChart.toEmbeddedHTML offline, Text.Encoding.UTF8)
