namespace Composite

open System.Collections.Generic
open System.IO
open Giraffe.ViewEngine
open Plotly.NET

module internal ReportPage =
    let stylesheet =
        """body { font: 15px/1.5 system-ui, sans-serif; max-width: 1260px; margin: 2em auto; padding: 0 1em }
h1 { overflow-wrap: anywhere }
table { border-collapse: collapse }
th, td { text-align: left; padding: 0.2em 1.5em 0.2em 0; border-bottom: 1px solid #ddd; overflow-wrap: anywhere }
figure { margin: 1em 0; overflow-x: auto }
.doubt { color: #a33a00 }"""

    /// The copy of plotly.js that Plotly.NET carries.
    let plotly () =
        let assembly = typeof<GenericChart>.Assembly

        let name =
            assembly.GetManifestResourceNames()
            |> Array.find (fun name -> name.EndsWith ".min.js")

        use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
        reader.ReadToEnd()

    let picture (chart: GenericChart) =
        let bare =
            chart
            |> Chart.withDisplayOptionsStyle (PlotlyJSReference = PlotlyJSReference.NoReference)

        figure [] [ GenericChart.toChartHTMLNodes bare ]

    let facts (rows: (string * string) seq) =
        table [] [ for name, value in rows -> tr [] [ th [] [ str name ]; td [] [ str value ] ] ]

    let residualCheck (data: Grid) (fit: Fit) =
        let standardised = Residual.standardise data fit

        let row (test: ResidualTest) =
            tr
                [
                    if not test.Passes then
                        _class "doubt"
                ]
                [
                    td [] [ str test.Statistic ]
                    td [] [ str $"%.3f{test.Value}" ]
                    td [] [ str $"%.3f{test.Least} to %.3f{test.Greatest}" ]
                    td [] [ str (if test.Passes then "yes" else "no") ]
                ]

        match Residual.tests fit.Noise standardised with
        | [] -> [ p [] [ str "The model has no noise, so there is no residual to check." ] ]
        | tests ->
            [
                if tests |> List.forall _.Passes then
                    p [] [ str "The residual looks like noise." ]
                else
                    p
                        [ _class "doubt" ]
                        [
                            str "The residual does not look like the model's noise. "
                            str "If it is large or its neighbours agree, detail was lost or the noise is correlated. "
                            str "If it is small, noise remains."
                        ]

                table
                    []
                    [
                        tr
                            []
                            [
                                for heading in [ "Statistic"; "Value"; "Usual range"; "Within it" ] ->
                                    th [] [ str heading ]
                            ]
                        yield! List.map row tests
                    ]

                picture (Residual.histogram standardised)
            ]

    let part (name: string, data: Grid, fit: Fit) =
        let prefix = if name = "" then "" else $"%s{name}: "

        section
            []
            [
                h2 [] [ str $"%s{prefix}Estimate" ]
                facts [ "Data", string data; "Noise model", string fit.Noise ]

                if fit.Warnings.IsEmpty then
                    p [] [ str "No warnings." ]
                else
                    ul [ _class "doubt" ] [ for warning in fit.Warnings -> li [] [ str warning ] ]

                picture (Plot.fit data fit)

                if fit.Direction.IsSome && not (Sections.all data).IsEmpty then
                    picture (Plot.directions fit)

                if fit.Selection.IsSome then
                    picture (Plot.selection fit)

                h2 [] [ str $"%s{prefix}Residual" ]
                yield! residualCheck data fit
            ]

    let page (heading: string) (settings: KeyValuePair<string, string> seq) (content: XmlNode list) =
        html
            [ _lang "en" ]
            [
                head
                    []
                    [
                        meta [ _charset "utf-8" ]
                        title [] [ str heading ]
                        style [] [ rawText stylesheet ]
                        script [] [ rawText (plotly ()) ]
                    ]
                body
                    []
                    [
                        h1 [] [ str heading ]
                        yield! content
                        h2 [] [ str "Settings" ]
                        facts [ for setting in settings -> setting.Key, setting.Value ]
                    ]
            ]
        |> RenderView.AsString.htmlDocument

    let render (heading: string) (settings: KeyValuePair<string, string> seq) (parts: (string * Grid * Fit) list) =
        page heading settings (List.map part parts)

[<AbstractClass; Sealed>]
type Report =
    static member Html(title: string, settings: KeyValuePair<string, string> seq, data: Grid, fit: Fit) =
        ReportPage.render title settings [ "", data, fit ]

    static member Html
        (title: string, settings: KeyValuePair<string, string> seq, parts: struct (string * Grid * Core.Fit) seq)
        =
        ReportPage.render title settings [ for struct (name, data, fit) in parts -> name, data, Fit.ofCore fit ]
