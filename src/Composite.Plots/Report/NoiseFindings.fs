namespace Composite

open Giraffe.ViewEngine
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module internal NoiseFindings =
    /// The most classes of level in the chart of growth, and the fewest cells in each.
    let private mostClasses, fewestCells = 16, 30

    /// The ratio of two standard deviations that is worth a sentence.
    let private notable = 1.15

    let private colour (channel: Channel) =
        match channel.Name with
        | "Red" -> Panel.colour 1
        | "Green" -> Panel.colour 2
        | _ -> Panel.colour 0

    /// Classes of rising level. Half of each cut goes by count and half by value, so that rare bright cells show.
    let private classes (removals: Removal[]) =
        let sorted = removals |> Array.sortBy _.Level
        let low, high = sorted[0].Level, (Array.last sorted).Level
        let count = float (min mostClasses (1 + sorted.Length / (2 * fewestCells)))

        let classOf (rank: int, removal: Removal) =
            let byValue =
                if high > low then
                    (removal.Level - low) / (high - low)
                else
                    0.0

            int (count * (float rank / float sorted.Length + byValue) / 2.0)

        [
            for _, members in sorted |> Seq.indexed |> Seq.groupBy classOf do
                let cells = [| for _, removal in members -> removal |]

                if cells.Length >= fewestCells then
                    cells
        ]

    let private level (cells: Removal[]) = cells |> Array.averageBy _.Level

    let private growth (classes: Removal[] list) =
        let sigmas = classes |> List.map (Residual.size _.Sigma)
        let n = Markup.number

        if sigmas.Length < 2 then
            []
        elif List.max sigmas < notable * List.min sigmas then
            [ "It is about the same at every level of the signal." ]
        elif
            List.last sigmas > notable * sigmas.Head
            && notable * List.last sigmas > List.max sigmas
        then
            [
                $"It grows with the signal, from %s{n sigmas.Head} at low values"
                $"to %s{n (List.last sigmas)} at high ones."
            ]
        else
            [
                $"It changes with the level of the signal, between %s{n (List.min sigmas)} and %s{n (List.max sigmas)}."
            ]

    let private kind (noise: NoiseModel) =
        match noise with
        | :? Core.GaussianNoise as model ->
            [
                if model.Rounding > 0.0 then
                    $"It is nothing but rounding to steps of %s{Markup.number model.Rounding}."
                for places in Option.toList (Option.ofObj model.ByPlace) do
                    let factors = Grid.toArray places
                    $"It changes %.1f{Array.max factors / Array.min factors}-fold from place to place."
                for outliers in Option.toList (Option.ofObj model.Outliers) do
                    $"Outliers, far off on their own, make up %s{Markup.percent outliers.Share} of the values."
                if model.ChannelCorrelation <> 0.0 then
                    $"The colours of a cell share it, with a correlation of %.2f{model.ChannelCorrelation}."
            ]
        | :? Core.VaryingNoise -> [ "Each value has a σ of its own, as from an error bar, a count or its group." ]
        | :? Core.PoissonGaussianNoise -> [ "It is that of counts, such as photons." ]
        | :? Core.RicianNoise -> [ "It is that of a magnitude, as in MRI, and also lifts the darkest values." ]
        | _ -> []

    let private dependence (residual: Residual) =
        match
            residual.Correlograms
            |> List.filter (fun along -> abs along.Expected.Head >= 0.005)
        with
        | [] when (Residual.correlationOf residual.Channel.Fit.Noise).IsSome ->
            [ "Some nearby values share their noise." ]
        | [] -> [ "Each value's noise is independent of its neighbours'." ]
        | shared ->
            let parts =
                [ for along in shared -> $"%.2f{along.Expected.Head} along %s{along.Axis}" ]

            [
                $"""Neighbours share their noise, with a correlation of %s{String.concat " and " parts}."""
            ]

    let private words (residual: Residual) (classes: Removal[] list) =
        let sigma = Residual.size _.Sigma residual.Removals

        let varies =
            residual.Removals
            |> Array.exists (fun removal -> removal.Sigma > notable * sigma)

        let name = residual.Channel.Name

        Markup.prose
            [
                let subject =
                    if name = "" then
                        "The noise"
                    else
                        $"In %s{name.ToLowerInvariant()}, the noise"

                let overall = if varies then " overall" else ""
                $"%s{subject} has a standard deviation σ of %s{Markup.number sigma}%s{overall}."

                match residual.Channel.Fit.Noise with
                | :? Core.GaussianNoise as model when isNull model.ByLevel && not (isNull model.ByPlace) -> ()
                | _ -> yield! growth classes

                yield! kind residual.Channel.Fit.Noise
                yield! dependence residual
            ]

    /// The model as a line, and the residual as dots.
    let private pair (name: string) (colour: Color) (x: float list) (model: float list) (measured: float list) =
        [
            Chart.Line(x, model, Name = Panel.text name, ShowLegend = (name <> ""), LineColor = colour)
            Chart.Point(x, measured, Name = "removed", ShowLegend = false, MarkerColor = colour)
        ]

    let private growthChart (quantity: string) (channels: (Residual * Removal[] list) list) =
        let panel =
            [
                for residual, classes in channels do
                    let sizes (pick: Removal -> float) = List.map (Residual.size pick) classes
                    let channel = residual.Channel
                    yield! pair channel.Name (colour channel) (List.map level classes) (sizes _.Sigma) (sizes _.Amount)
            ]
            |> Panel.create "" (Panel.text quantity) "standard deviation"

        let y = panel.Y |> LinearAxis.style (RangeMode = StyleParam.RangeMode.ToZero)

        Markup.small { panel with Y = y }
        |> Markup.chart
            [
                "The size of the noise at each level. Lines are the model, and dots what was removed."
            ]

    let private correlationChart (residuals: Residual list) =
        let panel =
            [
                for index, channels in residuals |> List.map _.Correlograms |> List.transpose |> List.indexed do
                    let mean (pick: Correlogram -> float list) =
                        1.0 :: (channels |> List.map pick |> List.transpose |> List.map List.average)

                    let lags = [ 0.0 .. float channels.Head.Measured.Length ]
                    let name = $"along %s{channels.Head.Axis}"
                    yield! pair name (Panel.colour (3 + index)) lags (mean _.Expected) (mean _.Measured)
            ]
            |> Panel.create "" "steps apart" "correlation"

        Markup.small panel
        |> Markup.chart
            [
                "How far the noise is shared. Dots well above their line mean that signal was removed too."
            ]

    let section (quantity: string) (residuals: Residual list) =
        let noisy =
            [
                for residual in residuals do
                    if residual.Standardised.Length > 0 then
                        residual, classes residual.Removals
            ]

        [
            h2 [] [ str "The noise" ]

            if noisy.IsEmpty then
                Markup.prose [ "The model has no noise." ]
            else
                for residual, classes in noisy do
                    words residual classes

                Markup.beside
                    [
                        if noisy |> List.exists (fun (_, classes) -> classes.Length > 1) then
                            growthChart quantity noisy
                        if not residuals.Head.Correlograms.IsEmpty then
                            correlationChart (List.map fst noisy)
                    ]
        ]
