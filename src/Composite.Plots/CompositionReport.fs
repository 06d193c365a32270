namespace Composite

open System.Collections.Generic
open Giraffe.ViewEngine

module private CompositionPage =
    let percent (share: float) =
        $"%.1f{floor (1000.0 * share) / 10.0}%%"

    let doubts (warnings: string seq) =
        ul [ _class "doubt" ] [ for warning in warnings -> li [] [ str warning ] ]

    let decomposition (data: Grid) (parts: Decomposition) =
        [
            h2 [] [ str "Index and link" ]
            ReportPage.facts
                [
                    "Model",
                    (if parts.Lighting.IsSome then
                         "a + b · f(G), with slow lighting a and b"
                     else
                         "f(G)")
                    "Share of the signal that it explains", percent parts.Explained
                    "It holds", (if parts.Holds then "yes" else "no")
                ]
            doubts (List.except parts.Fit.Warnings parts.Warnings)
            ReportPage.picture (CompositionPlot.decomposition data parts)

            for offset, gain in Option.toList parts.Lighting do
                p [] [ str "The background a, and the contrast b:" ]
                ReportPage.picture (Plot.grid offset)
                ReportPage.picture (Plot.grid gain)

            p
                []
                [
                    str "The model's share of the estimate. Where it is 0, the estimate is the default estimator's:"
                ]
            ReportPage.picture (Plot.grid parts.Share)
            ReportPage.part ("", data, parts.Fit)
        ]

    let regression (points: float[][]) (responses: float[]) (model: Regression) =
        [
            h2 [] [ str "Regression" ]
            ReportPage.facts
                [
                    "Response", model.Response
                    "Points", string<int> model.Count
                    "Cross-validated error, with the noise", $"%.4g{model.CrossValidatedError}"
                    "Share of f(G) alone in an estimate", percent model.Share
                ]
            doubts model.Warnings

            if model.Share < 1.0 then
                p
                    []
                    [
                        str "One f of one G does not describe these data fully, so a Gaussian process has a share."
                    ]

            ReportPage.picture (CompositionPlot.regression points responses model)
            h2 [] [ str "Importance" ]
            ReportPage.facts [ for name, share in Regression.importance model -> name, percent share ]
            h2 [] [ str "Residual" ]
            ReportPage.picture (CompositionPlot.residuals points responses model)
        ]

[<AbstractClass; Sealed>]
type CompositionReport =
    static member Html
        (title: string, settings: KeyValuePair<string, string> seq, data: Grid, parts: Core.Decomposition)
        =
        ReportPage.page title settings (CompositionPage.decomposition data (Decomposition.ofCore parts))

    static member Html
        (
            title: string,
            settings: KeyValuePair<string, string> seq,
            points: float[][],
            responses: float[],
            model: Regression
        ) =
        ReportPage.page title settings (CompositionPage.regression points responses model)
