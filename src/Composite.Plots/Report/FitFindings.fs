namespace Composite

open System
open Giraffe.ViewEngine
open Plotly.NET

[<RequireQualifiedAccess>]
module internal FitFindings =
    /// The histogram's half-width and the width of its bins, in σ.
    let private reach, binWidth = 5.0, 0.25

    /// Fewer values than these make no histogram worth showing.
    let private fewestValues = 50

    let private holes (channel: Channel) =
        let mutable missing, filled = 0, 0

        for cell in 0 .. channel.Data.Count - 1 do
            if Double.IsNaN channel.Data.Values[cell] then
                missing <- missing + 1
                filled <- filled + (if Double.IsNaN channel.Estimate.Values[cell] then 0 else 1)

        [
            if missing > 0 then
                $"Of the %d{channel.Data.Count} values, %d{missing} were missing."

                if filled = 0 then
                    "They stay so."
                elif filled = missing then
                    "They were filled from their surroundings."
                else
                    $"Of those, %d{filled} were filled from their surroundings."
        ]

    let amounts (residuals: Residual list) =
        let overall (size: Residual -> float) =
            Sections.rootMeanSquare [| for residual in residuals -> size residual |]

        let spread (residual: Residual) =
            let value (removal: Removal) = removal.Level + removal.Amount
            let mean = Array.sumBy value residual.Removals / float residual.Removals.Length
            residual.Removals |> Residual.size (fun removal -> value removal - mean)

        let removed = overall (_.Removals >> Residual.size _.Amount)
        let noise = overall (_.Removals >> Residual.size _.Sigma)
        let error = overall (_.Channel >> Exhibit.rmse >> Option.defaultValue 0.0)

        [
            h2 [] [ str "How much was removed" ]

            if removed > 0.0 then
                Markup.figures
                    [
                        Markup.number removed, "removed from a value"
                        Markup.percent (min 1.0 ((removed / overall spread) ** 2.0)), "of the data's variance"
                        if error > 0.0 then
                            Markup.number error, "error left in the estimate"
                        if error > 0.0 && noise > error then
                            $"%.1f{noise / error} ×", "less error than in the data"
                    ]

            Markup.prose
                [
                    if removed > 0.0 then
                        "Sizes are root mean squares, in the data's units."

                        if error > 0.0 then
                            "The error is the fit's own estimate, with bias, and is only as good as the noise model."
                    else
                        "Nothing: the estimate equals the data."
                    yield! holes residuals.Head.Channel
                ]
        ]

    let private advice (symptom: Symptom) =
        let strength (way: string) (k: string) =
            IO.Remedy.Of($"a %s{way} --strength, such as %s{k}", $"a %s{way} strength, such as %s{k}")

        let lower, higher = strength "lower" "0.7", strength "higher" "1.5"

        match symptom with
        | SignalRemoved ->
            [
                "It is large, or its neighbours agree, so signal may have gone with the noise. Look for shapes in it."
                $"If you need them, %s{lower}."
                "If there are none, the noise is greater or smoother than its model says."
            ]
        | NoiseKept ->
            [
                "It is small, or its neighbours alternate, so the estimate kept some of the noise."
                "That is usual where fine detail is as strong as the noise."
                $"For a smoother result, %s{higher}."
            ]
        | HeavyTails ->
            [
                "Too many values lie far from the estimate. If they are spikes, it is better without them."
                $"If they are peaks that you need, %s{lower}."
            ]
        | Offset ->
            [
                "Its mean is not 0, so on the whole the estimate lies above or below the data."
                "That is right where the noise is one-sided, as spikes and the floor of a magnitude are."
                "Otherwise the noise model does not suit."
            ]
        |> String.concat " "

    let private verdict (symptoms: Symptom list) =
        let doubt (cause: string) =
            Markup.verdict
                false
                $"The residual does not look like the model's noise%s{cause}."
                (List.map advice symptoms)

        match symptoms with
        | [] ->
            [
                "What was removed has the size and the grain that the model expects. There is nothing to do."
            ]
            |> Markup.verdict true "The residual looks like noise."
        | [ NoiseKept ] -> doubt ": the fit was cautious"
        | _ when List.contains SignalRemoved symptoms -> doubt ": it may hold structure"
        | _ -> doubt ""

    let private evidence (checks: (Residual * ResidualTest list) list) =
        let decimals (value: float) =
            $"%.3f{Math.Round(value, 3) + 0.0}".Replace('-', '−')

        let cell (test: ResidualTest) =
            td
                [
                    if test.Symptom.IsSome then
                        _class "doubt"
                ]
                [
                    str (decimals test.Value + (if test.Symptom.IsSome then " ✗" else ""))
                    br []
                    span [ _class "aside" ] [ str $"%s{decimals test.Least} to %s{decimals test.Greatest}" ]
                ]

        let heading (residual: Residual, _) =
            th
                []
                [
                    str (
                        if residual.Channel.Name = "" then
                            "Value"
                        else
                            residual.Channel.Name
                    )
                ]

        figure
            []
            [
                table
                    []
                    [
                        tr [] (th [] [ str "Of what was removed" ] :: List.map heading checks)
                        for tests in checks |> List.map snd |> List.transpose do
                            tr [] (td [] [ str tests.Head.Statistic ] :: List.map cell tests)
                    ]
                figcaption
                    []
                    [
                        str "Under each value is its usual range in a good fit: a rule of thumb, not a test."
                    ]
            ]

    let private histogram (values: float[]) =
        let counts = Array.zeroCreate<float>(int (2.0 * reach / binWidth))

        for value in values do
            let bin =
                int (Math.Clamp((value + reach) / binWidth, 0.0, float counts.Length - 1.0))

            counts[bin] <- counts[bin] + 1.0 / (binWidth * float values.Length)

        let centres =
            Array.init counts.Length (fun bin -> (float bin + 0.5) * binWidth - reach)

        let normal =
            [ for r in -reach .. 0.1 .. reach -> r, exp (-r * r / 2.0) / sqrt Math.Tau ]

        let traces =
            [
                Chart.Column(counts, Keys = centres, Name = "removed", MarkerColor = Panel.grey)
                Chart.Line(normal, Name = "Gaussian noise", LineColor = Panel.colour 0)
            ]

        Markup.small (Panel.create "" "removed, in σ" "density" traces)
        |> Markup.chart [ "The spread of what was removed. The bars at the ends hold all beyond." ]

    let structure (geometry: Geometry) (residuals: Residual list) =
        let checks =
            [ for residual in residuals -> residual, Residual.tests residual ]
            |> List.filter (snd >> List.isEmpty >> not)

        let symptoms = checks |> List.collect snd |> List.choose _.Symptom |> List.distinct
        let values = residuals |> Seq.map _.Standardised |> Array.concat

        let statistics =
            [
                evidence checks
                if values.Length >= fewestValues then
                    histogram values
            ]

        [
            h2 [] [ str "Was it only noise?" ]

            if checks.IsEmpty then
                Markup.prose [ "Without noise, there is no residual to check." ]
            else
                verdict symptoms

                match geometry with
                | Raster _ -> Markup.beside [ Viewer.removed; div [] statistics ]
                | _ -> Markup.beside statistics
        ]
