namespace Composite

open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module PaperPlot =
    /// The points at which (γ, β) is classified along each axis: about one per pixel.
    let private resolution = 480

    /// Colours the square (0, reach]² by the name that each (γ, β) gets.
    let private classes (title: string) (reach: float) (name: Smoothness -> string) (lines: GenericChart list) =
        let centres =
            Array.init resolution (fun k -> (float k + 0.5) * reach / float resolution)

        let named =
            centres
            |> Array.map (fun beta -> centres |> Array.map (fun gamma -> name (Smoothness.create gamma beta)))

        let names = named |> Seq.concat |> Seq.distinct |> Seq.sort |> Array.ofSeq
        let last = max 1 (names.Length - 1)

        let map =
            Trace2DStyle.Heatmap(
                Z = (named |> Array.map (Array.map (fun name -> System.Array.IndexOf(names, name)))),
                X = centres,
                Y = centres,
                ColorScale = StyleParam.Colorscale.Custom [ for k in 0..last -> float k / float last, Panel.colour k ],
                ShowScale = false,
                Opacity = 0.6,
                HoverInfo = StyleParam.HoverInfo.XY
            )
            |> Trace2D.initHeatmap
            |> GenericChart.ofTraceObject true

        let key (index: int) (name: string) =
            Chart.Point([ nan, nan ], Name = name, MarkerColor = Panel.colour index, Opacity = 0.6)
            |> Chart.withMarkerStyle (Size = 14, Symbol = StyleParam.MarkerSymbol.Square)

        let axis (title: string) =
            Panel.axis title
            |> LinearAxis.style (Range = StyleParam.Range.MinMax(0.0, reach), ShowGrid = false)

        Panel.arrange
            [
                [
                    {
                        Title = title
                        X = axis "γ, the smoothness of f"
                        Y = axis "β, the smoothness of G"
                        Aspect = Some 1.0
                        Draw = fun _ -> [ map; yield! Array.mapi key names; yield! lines ]
                    }
                ]
            ]
        |> Chart.withSize (Width = 820)

    let regimes (dimension: int) =
        if dimension < 1 then
            invalidArg (nameof dimension) $"dimension must be at least 1, but is %d{dimension}."

        let reach = 3.0

        let name (smoothness: Smoothness) =
            match Smoothness.regime smoothness with
            | Regime.Slow -> "slow rate"
            | Regime.Inactive -> "inactive structure"
            | Regime.Improved -> "improved rate"

        let edges =
            Chart.Line(
                [
                    0.0, 1.0
                    1.0, 1.0
                    1.0, 0.0
                    nan, nan
                    1.0, 1.0
                    1.0 + (reach - 1.0) / float dimension, reach
                ],
                Name = "changes of formula in (5)",
                LineColor = Color.fromHex "#000000",
                LineDash = StyleParam.DrawingStyle.Dash
            )

        classes $"Rates for d = %d{dimension}" reach name [ edges ]

    let localModels () =
        let name (smoothness: Smoothness) =
            match Smoothness.localModel smoothness with
            | LocalModel.Unstructured -> "no local structure"
            | LocalModel.SingleIndex -> "single index"
            | LocalModel.IsolatedRoughness -> "isolated roughness"
            | LocalModel.Unknown -> "unknown"

        classes "Local models" 3.0 name []

    let zones (dimension: int) =
        let name (smoothness: Smoothness) =
            match Smoothness.zone dimension smoothness with
            | P1 -> "P1: slab"
            | P2 -> "P2: log-log staircase"
            | P3 -> "P3: finite staircase"
            | P4 -> "P4: cube"

        classes $"Zones for d = %d{dimension}" 2.0 name []

    let weight (weight: Weight) =
        let mirrored (inner: float) (outer: float) =
            if inner = 0.0 then
                [ -outer, outer ]
            else
                [ -outer, -inner; inner, outer ]

        let heights (box: WeightBox) =
            if weight.Dimension = 1 then
                [ 0.0, box.Height ]
            else
                mirrored box.AcrossFrom box.AcrossTo

        let boxesOf (sign: int) (name: string) (symbol: string) (colour: Color) =
            let rectangles =
                [
                    for box in Weight.boxes weight do
                        if box.Sign = sign then
                            yield! List.allPairs (mirrored box.AlongFrom box.AlongTo) (heights box)
                ]

            let outline =
                rectangles
                |> List.collect (fun ((a, b), (c, d)) -> [ a, c; b, c; b, d; a, d; a, c; nan, nan ])

            let centres = [ for (a, b), (c, d) in rectangles -> (a + b) / 2.0, (c + d) / 2.0 ]

            [
                if not rectangles.IsEmpty then
                    Chart.Line(
                        outline,
                        Name = name,
                        ShowLegend = true,
                        LineColor = colour,
                        LineWidth = 1.0,
                        Fill = StyleParam.Fill.ToSelf
                    )

                    Chart.Scatter(centres, StyleParam.Mode.Text, Text = symbol, Name = name, ShowLegend = false)
            ]

        let smoothness = weight.Smoothness

        let title =
            $"γ = %g{smoothness.Gamma}, β = %g{smoothness.Beta}, λ = %.3g{weight.Lambda}, "
            + $"d = %d{weight.Dimension}, r = %d{weight.Steps}"

        let traces =
            boxesOf 1 "positive" "<b>+</b>" (Panel.colour 1)
            @ boxesOf -1 "negative" "<b>−</b>" (Panel.colour 0)

        let panel =
            Panel.create title "y₁, along ϑ" (if weight.Dimension = 1 then "K" else "y₂, across ϑ") traces

        let reach = 1.1 * Seq.max weight.U

        Panel.arrange
            [
                [
                    { panel with
                        X = panel.X |> LinearAxis.style (Range = StyleParam.Range.MinMax(-reach, reach))
                    }
                ]
            ]

    let risk (dimension: int) (smoothness: Smoothness) (experiment: RateFit) =
        let scales = [ for epsilon in experiment.Epsilons -> Rate.scale epsilon ]
        let risks = [ for risk in experiment.Risks -> risk.Root ]

        let errors =
            [
                for risk in experiment.Risks -> 2.0 * risk.Root * risk.StandardError / (risk.Power * risk.Mean)
            ]

        let middle (values: float list) = exp (List.averageBy log values)

        let slope (index: int) (name: string) (exponent: float) =
            Chart.Line(
                [
                    for scale in [ List.min scales; List.max scales ] ->
                        scale, middle risks * (scale / middle scales) ** exponent
                ],
                Name = $"%s{name}: slope %.3f{exponent}",
                LineColor = Panel.colour index,
                LineDash = StyleParam.DrawingStyle.Dash
            )

        let panel =
            Panel.create
                "Risk against noise"
                "ε·√ln(1/ε)"
                "risk in the sup norm, to the power 1/p"
                [
                    Chart.Point(
                        scales,
                        risks,
                        Name =
                            $"simulated: slope %.3f{experiment.Slope}<br>"
                            + $"(95%%: %.3f{experiment.Lower} to %.3f{experiment.Upper})",
                        MarkerColor = Panel.colour 0
                    )
                    |> Chart.withYErrorStyle (Array = errors)
                    slope 1 "rate (5)" (Rate.exponent dimension smoothness)
                    slope 2 "isotropic rate" (Rate.isotropicExponent dimension smoothness)
                ]

        let logarithmic =
            LinearAxis.style (AxisType = StyleParam.AxisType.Log, DTick = "D2", TickFormat = "~g")

        Panel.arrange
            [
                [
                    { panel with
                        X = logarithmic panel.X
                        Y = logarithmic panel.Y
                    }
                ]
            ]
