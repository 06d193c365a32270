namespace Composite

open Plotly.NET
open Plotly.NET.LayoutObjects

type internal Panel =
    {
        Title: string
        X: LinearAxis
        Y: LinearAxis
        Aspect: float option
        Draw: ColorBar -> GenericChart list
    }

[<RequireQualifiedAccess>]
module internal Panel =
    // Lengths in pixels. The gap between columns holds a colour bar and the next panel's labels.
    let private columnGap, rowGap, stackGap = 125.0, 95.0, 20.0
    let private left, right, top, bottom = 70.0, 80.0, 45.0, 55.0

    let private palette =
        [| "#0072B2"; "#D55E00"; "#009E73"; "#E69F00"; "#CC79A7"; "#56B4E9" |]

    let colour (index: int) =
        Color.fromHex palette[index % palette.Length]

    let tint (index: int) =
        Color.fromString (palette[index % palette.Length] + "4D")

    let grey = Color.fromHex "#A0A0A0"

    let text (raw: string) =
        raw.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("[", "&#91;")

    let axis (title: string) =
        LinearAxis.init (
            Title = Title.init (Text = title, Standoff = 6),
            ZeroLine = false,
            ShowLine = true,
            LineColor = grey,
            GridColor = Color.fromHex "#EEEEEE",
            MinExponent = 6.0,
            ExponentFormat = StyleParam.ExponentFormat.E
        )

    let create (title: string) (x: string) (y: string) (traces: GenericChart list) =
        {
            Title = title
            X = axis x
            Y = axis y
            Aspect = None
            Draw = fun _ -> traces
        }

    /// Puts a panel, numbered from 1, between shares of the chart's width and height.
    let private place (number: int) (x0: float, x1: float) (y0: float, y1: float) (panel: Panel) =
        let bar =
            ColorBar.init (
                X = x1,
                Y = (y0 + y1) / 2.0,
                Len = y1 - y0,
                Thickness = 12.0,
                YPad = 0.0,
                OutlineWidth = 0.0,
                ExponentFormat = StyleParam.ExponentFormat.E
            )

        let anchor (domain: float * float) (other: StyleParam.LinearAxisId) =
            LinearAxis.style (
                Domain = StyleParam.Range.ofMinMax domain,
                Anchor = other,
                Constrain = StyleParam.AxisConstraint.Domain
            )

        let scale =
            match panel.Aspect with
            | Some _ -> LinearAxis.style (ScaleAnchor = StyleParam.ScaleAnchor.X number)
            | None -> id

        let title =
            Annotation.init (
                Text = panel.Title,
                X = (x0 + x1) / 2.0,
                Y = y1,
                XRef = "paper",
                YRef = "paper",
                XAnchor = StyleParam.XAnchorPosition.Center,
                YAnchor = StyleParam.YAnchorPosition.Bottom,
                ShowArrow = false,
                Font = Font.init (Size = 14.0)
            )

        Chart.combine (panel.Draw bar)
        |> Chart.withAxisAnchor (number, number)
        |> Chart.withXAxis (
            panel.X |> anchor (x0, x1) (StyleParam.LinearAxisId.Y number),
            StyleParam.SubPlotId.XAxis number
        )
        |> Chart.withYAxis (
            panel.Y |> anchor (y0, y1) (StyleParam.LinearAxisId.X number) |> scale,
            StyleParam.SubPlotId.YAxis number
        )
        |> Chart.withAnnotation title

    let private frame (right: float) (width: float) (height: float) (panels: GenericChart list) =
        Chart.combine panels
        |> Chart.withLayoutStyle (PlotBGColor = Color.fromHex "#FFFFFF")
        |> Chart.withMarginSize (left, right, top, bottom)
        |> Chart.withSize (left + width + right, top + height + bottom)

    let stack (width: float) (panels: (Panel * float) list) =
        let starts =
            panels |> List.scan (fun start (_, tall) -> start + tall + stackGap) 0.0

        let height = List.last starts - stackGap

        let tied (row: int) (x: LinearAxis) =
            let last = row = panels.Length - 1

            x
            |> LinearAxis.style (
                ?Matches = (if row > 0 then Some(StyleParam.LinearAxisId.X 1) else None),
                ?Title = (if last then None else Some(Title.init (Text = ""))),
                ShowTickLabels = last
            )

        [
            for row, (panel, tall) in List.indexed panels ->
                { panel with X = tied row panel.X }
                |> place
                    (row + 1)
                    (0.0, 1.0)
                    (max 0.0 (1.0 - (starts[row] + tall) / height), 1.0 - starts[row] / height)
        ]
        |> frame stackGap width height
        |> Chart.withLegendStyle (
            Orientation = StyleParam.Orientation.Horizontal,
            X = 0.0,
            Y = 1.0,
            YAnchor = StyleParam.YAnchorPosition.Bottom
        )

    let arrange (rows: Panel list list) =
        let columns = rows |> List.map List.length |> List.max

        let panelWidth =
            match columns with
            | 1 -> if rows.Head.Head.Aspect.IsSome then 500.0 else 680.0
            | 2 -> 400.0
            | _ -> 280.0

        let heightOf (panel: Panel) =
            let stretched = if rows.Length = 1 then 0.6 else 0.35
            panelWidth * (defaultArg panel.Aspect stretched |> max 0.3 |> min 1.4)

        let heights = rows |> List.map (List.map heightOf >> List.max)
        let starts = heights |> List.scan (fun start height -> start + height + rowGap) 0.0
        let width = float columns * (panelWidth + columnGap) - columnGap
        let height = List.last starts - rowGap

        [
            for row, panels in List.indexed rows do
                for column, panel in List.indexed panels do
                    let x = float column * (panelWidth + columnGap)
                    let across = x / width, (x + panelWidth) / width

                    let up =
                        max 0.0 (1.0 - (starts[row] + heightOf panel) / height), 1.0 - starts[row] / height

                    place (row * columns + column + 1) across up panel
        ]
        |> frame right width height
