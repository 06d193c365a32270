namespace Composite

open Giraffe.ViewEngine
open Plotly.NET
open Plotly.NET.LayoutObjects

[<RequireQualifiedAccess>]
module internal Article =
    /// The most cells along a side of a picture that is smooth, or is only a background.
    let private mapCells = 200

    let map (exhibit: Exhibit) (title: string) (colours: Colours) (grid: Grid) =
        match exhibit.Geometry with
        | Raster(axes, section) ->
            let panel = Sections.image mapCells title colours section grid

            // Where a table's units differ, the grid does not lie at the table's coordinates.
            let titled (axis: int) =
                let isOwn =
                    (axes[axis].Places, Grid.coordinates axis grid)
                    ||> Array.forall2 (fun place own -> abs (place - own) <= grid.Spacing[axis])

                LinearAxis.style (Title = Title.init (Text = Panel.text axes[axis].Name), ShowTickLabels = isOwn)

            { panel with
                X = titled section.Across panel.X
                Y = titled section.Down panel.Y
            }
        | _ -> invalidArg (nameof exhibit) "A map needs an image or a volume."

    let private smoothing (exhibit: Exhibit) =
        let channel = exhibit.Channels[exhibit.Channels.Length / 2]

        [
            if channel.Fit.Selection.IsSome then
                h2 [] [ str "The weights that were chosen" ]

                Plot.selection channel.Fit
                |> Markup.chart
                    [
                        "The estimate at each cell is a weighted mean of the data around it, by this weight."
                    ]

            match exhibit.Geometry, channel.Fit.Direction with
            | Raster(_, section), Some field ->
                h2 [] [ str "The direction field" ]

                Markup.prose
                    [
                        "Each stroke points across the contours, the way in which the signal changes fastest."
                        "The fit averages along the contours, at right angles to the strokes, so edges stay sharp."
                        "A short stroke means that no direction stands out."
                    ]

                let greys = Sections.greys (Sections.range channel.Estimate)
                let picture = map exhibit "" { greys with Bar = None } channel.Estimate

                Panel.arrange [ [ Strokes.over section field { picture with Title = "" } ] ]
                |> Markup.chart
                    [
                        if section.Place = "" then
                            "The strokes lie over a coarse copy of the estimate."
                        else
                            "The strokes lie over a coarse copy of the estimate's middle slice."
                    ]
            | _ -> ()
        ]

    let findings (exhibit: Exhibit) =
        let residuals = exhibit.Channels |> List.map (Residual.measure exhibit.Geometry)

        NoiseFindings.section exhibit.Quantity residuals
        @ FitFindings.amounts residuals
        @ FitFindings.structure exhibit.Geometry residuals
        @ smoothing exhibit
