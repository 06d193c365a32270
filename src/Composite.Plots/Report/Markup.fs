namespace Composite

open System
open System.Collections.Generic
open System.Globalization
open System.IO
open System.Reflection
open Giraffe.ViewEngine
open Plotly.NET

[<RequireQualifiedAccess>]
module internal Markup =
    /// More warnings than these are folded away, so that the picture stays in sight.
    let private openWarnings = 3

    let number (value: float) =
        let format =
            if abs value >= 1e7 || (abs value < 1e-4 && value <> 0.0) then
                "0.##e0"
            elif abs value >= 100.0 then
                "F0"
            else
                "G3"

        value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')

    let percent (share: float) =
        if share >= 0.99 && share < 1.0 then
            $"%.1f{floor (1000.0 * share) / 10.0}%%"
        elif share > 0.0 && share < 0.001 then
            "under 0.1%"
        elif share > 0.0 && share < 0.1 then
            $"%.1f{100.0 * share}%%"
        else
            $"%.0f{100.0 * share}%%"

    let prose (sentences: string list) =
        p [] [ str (String.concat " " sentences) ]

    let verdict (good: bool) (judgement: string) (advice: string list) =
        div
            [ _class (if good then "verdict" else "verdict doubt") ]
            [
                p [] [ strong [] [ str judgement ] ]
                yield! List.map (List.singleton >> prose) advice
            ]

    let figures (items: (string * string) list) =
        div
            [ _class "figures" ]
            [
                for value, what in items -> div [] [ b [] [ str value ]; span [] [ str what ] ]
            ]

    let facts (rows: (string * string) seq) =
        table [] [ for name, value in rows -> tr [] [ th [] [ str name ]; td [] [ str value ] ] ]

    let beside (nodes: XmlNode list) = div [ _class "beside" ] nodes

    // In JSON a < can only stand in a string. Escaped, it cannot end the script.
    let json (text: string) =
        script [ _type "application/json" ] [ rawText (text.Replace("<", @"\u003c")) ]

    let chart (caption: string list) (chart: GenericChart) =
        figure
            [ _class "chart" ]
            [
                json (GenericChart.toFigureJson chart)
                figcaption [] [ str (String.concat " " caption) ]
            ]

    let small (panel: Panel) = Panel.stack 440.0 [ panel, 200.0 ]

    let private resource (assembly: Assembly) (ending: string) =
        let name =
            assembly.GetManifestResourceNames()
            |> Array.find (fun name -> name.EndsWith(ending, StringComparison.Ordinal))

        use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
        rawText (reader.ReadToEnd())

    let private warningBox (warnings: string list) =
        let line (warning: string) =
            p [] [ strong [] [ str "Warning: " ]; str warning ]

        let shown =
            if warnings.Length = openWarnings + 1 then
                warnings.Length
            else
                openWarnings

        div
            [ _class "warnings" ]
            [
                yield! warnings |> List.truncate shown |> List.map line

                if warnings.Length > shown then
                    details
                        []
                        (summary [] [ str $"%d{warnings.Length - shown} more warnings" ]
                         :: List.map line warnings[shown..])
            ]

    let page
        (heading: string)
        (subject: string)
        (warnings: string seq)
        (settings: KeyValuePair<string, string> seq)
        (content: XmlNode list)
        =
        let own = Assembly.GetExecutingAssembly()
        let version = (nonNull (own.GetName().Version)).ToString 3

        html
            [ _lang "en" ]
            [
                head
                    []
                    [
                        meta [ _charset "utf-8" ]
                        meta [ _name "viewport"; _content "width=device-width, initial-scale=1" ]
                        title [] [ str heading ]
                        style [] [ resource own "page.css" ]
                    ]
                body
                    []
                    [
                        header [] [ h1 [] [ str heading ]; prose [ subject ] ]
                        noscript
                            []
                            [
                                prose [ "The pictures need scripts. Save this file, and open it in a browser." ]
                            ]

                        if not (Seq.isEmpty warnings) then
                            warningBox (List.ofSeq (Seq.distinct warnings))

                        main [] content

                        footer
                            []
                            [
                                h2 [] [ str "Settings" ]
                                facts
                                    [
                                        for setting in settings -> setting.Key, setting.Value
                                        yield "Made by", $"Composite %s{version}"
                                    ]
                            ]

                        script [] [ for name in [ "cells.js"; "viewer.js"; "controls.js" ] -> resource own name ]
                        script [] [ resource typeof<GenericChart>.Assembly ".min.js" ]
                        script [] [ resource own "charts.js" ]
                    ]
            ]
        |> RenderView.AsString.htmlDocument
