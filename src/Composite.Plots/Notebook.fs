namespace Composite

open System
open System.IO
open System.Net
open Plotly.NET

[<RequireQualifiedAccess>]
module Notebook =
    let tryPicture (value: objnull) =
        match value with
        | :? Grid as grid -> Some(string grid, Plot.grid grid)
        | :? Weight as weight -> Some(string weight, PaperPlot.weight weight)
        | :? DiscreteWeight as weight -> Some(string weight, Plot.grid (DiscreteWeight.values weight))
        | :? Fit as fit ->
            Some(String.Join(" ", [ $"%O{fit.Estimate}. %O{fit.Noise}."; yield! fit.Warnings ]), Plot.grid fit.Estimate)
        | :? GenericChart as chart -> Some("", chart)
        | _ -> None

    let private write (value: objnull) (writer: TextWriter) =
        for caption, chart in Option.toList (tryPicture value) do
            let source =
                PlotlyJSReference.Require $"https://cdn.plot.ly/plotly-%s{Globals.PLOTLYJS_VERSION}.min"

            writer.Write $"<p>%s{WebUtility.HtmlEncode caption}</p>"

            writer.Write(
                chart
                |> Chart.withDisplayOptionsStyle (PlotlyJSReference = source)
                |> GenericChart.toChartHTML
            )

    // By reflection, so that scripts and programs need no package of the notebook kernel.
    let enable () =
        let signature =
            [| typeof<Type>; typeof<Action<objnull, TextWriter>>; typeof<string> |]

        let register =
            AppDomain.CurrentDomain.GetAssemblies()
            |> Seq.choose (fun assembly ->
                Option.ofObj (assembly.GetType "Microsoft.DotNet.Interactive.Formatting.Formatter"))
            |> Seq.tryPick (fun formatter -> Option.ofObj (formatter.GetMethod("Register", signature)))

        for method in Option.toList register do
            for shown in
                [
                    typeof<Grid>
                    typeof<Weight>
                    typeof<DiscreteWeight>
                    typeof<Fit>
                    typeof<GenericChart>
                ] do
                method.Invoke(null, [| shown; Action<objnull, TextWriter> write; "text/html" |])
                |> ignore
