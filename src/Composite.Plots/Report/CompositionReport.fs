namespace Composite

open System.Collections.Generic
open Giraffe.ViewEngine

module private CompositionPage =
    let decomposition (data: Grid) (parts: Decomposition) =
        let exhibit = Exhibit.ofFit "" data parts.Fit
        let formula = if parts.Lighting.IsSome then "a + b · f(G)" else "f(G)"

        let map (title: string) (range: float * float) (grid: Grid) =
            Article.map exhibit title (Sections.viridis range) grid

        let maps =
            [
                map "The model's share" (0.0, 1.0) parts.Share

                for offset, gain in Option.toList parts.Lighting do
                    map "The background a" (Sections.range offset) offset
                    map "The contrast b" (Sections.range gain) gain
            ]

        let model =
            [
                h2 [] [ str "The index G and the link f" ]

                Markup.prose
                    [
                        "The model takes the signal for one curve f of one smooth index G,"
                        "so that all cells on a contour of G measure the same value."
                        if parts.Lighting.IsSome then
                            "A slow background a and a slow contrast b allow for uneven lighting."
                    ]

                Markup.verdict
                    parts.Holds
                    (if parts.Holds then
                         $"The model %s{formula} holds."
                     else
                         $"The model %s{formula} does not hold.")
                    [
                        $"It explains %s{Markup.percent parts.Explained} of the signal."
                        if not parts.Holds then
                            "The estimate is sound all the same. Trust f and G only where the model's share is high."
                    ]

                CompositionPlot.decomposition data parts
                |> Markup.chart
                    [
                        "Where the model holds, the contours follow the data, and the dots gather along f."
                    ]

                Panel.arrange [ maps ]
                |> Markup.chart
                    [
                        "Where the model's share is 0, the estimate is that of the default estimator."
                    ]
            ]

        [ article [] (Opening.pictures 1 exhibit @ model @ Article.findings exhibit) ]

    let regression (points: float[][]) (responses: float[]) (model: Regression) =
        let known = Array.filter System.Double.IsFinite responses
        let mean = Array.average known

        let spread = Sections.rootMeanSquare [| for response in known -> response - mean |]

        [
            CompositionPlot.residuals points responses model
            |> Markup.chart
                [
                    "The response should lie along a line, and the residual in a level cloud around 0."
                    "A bend means that the model misses something, and a funnel that the noise grows."
                ]

            h2 [] [ str "How well it predicts" ]

            Markup.figures
                [
                    Markup.number model.CrossValidatedError, "cross-validated error"
                    Markup.number spread, "standard deviation of the response"
                ]

            Markup.prose
                [
                    "The error is the root mean square by which the fit misses points that were left out of it."
                    "It includes their noise."
                ]

            h2 [] [ str "The index G and the link f" ]
            Markup.prose
                [
                    "The model combines the variables into one index G, and takes the response for a curve f of it."
                ]

            Markup.verdict
                (model.Share >= 0.5)
                $"The model f(G) makes up %s{Markup.percent model.Share} of each estimate."
                [
                    if model.Share < 1.0 then
                        "One f of one G does not describe these data fully, so a Gaussian process has the rest."
                    if model.Share < Core.Regressor.LeastShare then
                        "The estimates are sound all the same, but f and G mean little, and are not drawn."
                ]

            if model.Share >= Core.Regressor.LeastShare then
                CompositionPlot.regression points responses model
                |> Markup.chart [ "Where the model holds, the dots gather along f." ]

            h2 [] [ str "How much each variable matters" ]

            table
                []
                [
                    for name, share in List.sortByDescending snd (Regression.importance model) ->
                        tr
                            []
                            [
                                th [] [ str name ]
                                td [] [ meter [ _value $"%.3f{share}" ] [] ]
                                td [] [ str (Markup.percent share) ]
                            ]
                ]
        ]

[<AbstractClass; Sealed>]
type CompositionReport =
    static member Html
        (
            title: string,
            settings: KeyValuePair<string, string> seq,
            data: Grid,
            parts: Core.Decomposition,
            warnings: string seq
        ) =
        let model = KeyValuePair("Noise model", string<NoiseModel> parts.Fit.Noise)

        CompositionPage.decomposition data (Decomposition.ofCore parts)
        |> Markup.page title (string<Grid> data) (Seq.append warnings parts.Warnings) (Seq.append settings [ model ])

    static member Html
        (
            title: string,
            settings: KeyValuePair<string, string> seq,
            points: float[][],
            responses: float[],
            model: Regression,
            warnings: string seq
        ) =
        CompositionPage.regression points responses model
        |> Markup.page title (string<Regression> model) (Seq.append warnings model.Warnings) settings
