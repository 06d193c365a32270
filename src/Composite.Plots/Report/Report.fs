namespace Composite

open System.Collections.Generic
open Giraffe.ViewEngine

module private ReportPage =
    /// The most curves, and the most images or volumes, that a page shows of a file.
    let mostCurves, mostRasters = 12, 4

    let render
        (title: string)
        (subject: string)
        (warnings: string seq)
        (settings: KeyValuePair<string, string> seq)
        (exhibits: Exhibit list)
        =
        let anchor (index: int) = $"part-%d{index + 1}"

        let models =
            [
                for exhibit in exhibits do
                    for channel in exhibit.Channels do
                        let name = [ "Noise model"; exhibit.Name; channel.Name ] |> List.filter ((<>) "")
                        KeyValuePair(String.concat ", " name, string<NoiseModel> channel.Fit.Noise)
            ]

        [
            if exhibits.Length > 1 then
                nav
                    []
                    [
                        for index, exhibit in List.indexed exhibits ->
                            a [ _href $"#%s{anchor index}" ] [ str exhibit.Name ]
                    ]

            for index, exhibit in List.indexed exhibits do
                article
                    [ _id (anchor index) ]
                    [
                        if exhibit.Name <> "" then
                            h2 [ _class "name" ] [ str exhibit.Name ]
                        yield! Opening.pictures exhibits.Length exhibit
                        yield! Article.findings exhibit
                    ]
        ]
        |> Markup.page title subject warnings (Seq.append settings models)

    let ofParts (title: string) (settings: KeyValuePair<string, string> seq) (parts: (string * Grid * Fit) list) =
        let warnings =
            [
                for name, _, fit in parts do
                    for warning in fit.Warnings -> if name = "" then warning else $"%s{name}: %s{warning}"
            ]

        let subject =
            match parts with
            | [ _, data, _ ] -> string<Grid> data
            | _ -> $"%d{parts.Length} grids"

        render title subject warnings settings [ for name, data, fit in parts -> Exhibit.ofFit name data fit ]

[<AbstractClass; Sealed>]
type Report =
    static member Html(title: string, settings: KeyValuePair<string, string> seq, data: Grid, fit: Fit) =
        ReportPage.ofParts title settings [ "", data, fit ]

    static member Html
        (title: string, settings: KeyValuePair<string, string> seq, parts: struct (string * Grid * Core.Fit) seq)
        =
        ReportPage.ofParts title settings [ for struct (name, data, fit) in parts -> name, data, Fit.ofCore fit ]

    static member Html
        (
            title: string,
            settings: KeyValuePair<string, string> seq,
            data: Dataset,
            fit: IO.DatasetFit,
            warnings: string seq
        ) =
        let all = DatasetExhibits.all data fit

        let most =
            match all.Head.Value.Geometry with
            | Raster _ -> ReportPage.mostRasters
            | _ -> ReportPage.mostCurves

        let shown =
            if all.Length > most then
                $". This page shows the first %d{most} of %d{all.Length}."
            else
                ""

        [ for exhibit in List.truncate most all -> exhibit.Value ]
        |> ReportPage.render title $"%O{data}%s{shown}" (Seq.append fit.Warnings warnings) settings
