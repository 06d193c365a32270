/// The verification run: a table of the paper's claims, each with its measured value and verdict.
module Program

open System
open Composite
open Search

type private Options =
    {
        Seed: int
        Cases: int option
        Quick: bool
    }

let private usage = "Usage: verify [--seed N] [--cases N] [--quick]"

let private defaults =
    {
        Seed = 2009
        Cases = None
        Quick = false
    }

/// Cases for each group of claims, in the default run and in the quick one.
let private fullCases, quickCases = 500, 50

/// The most cases, so that ten times as many can be counted.
let private mostCases = 100_000_000

let private (|Number|_|) (least: int) (most: int) (text: string) : int option =
    match Int32.TryParse text with
    | true, number when number >= least && number <= most -> Some number
    | _ -> None

[<TailCall>]
let rec private parse (options: Options) (arguments: string list) : Result<Options, string> =
    match arguments with
    | [] -> Ok options
    | "--quick" :: rest -> parse { options with Quick = true } rest
    | "--seed" :: Number 0 Int32.MaxValue seed :: rest -> parse { options with Seed = seed } rest
    | "--cases" :: Number 1 mostCases cases :: rest -> parse { options with Cases = Some cases } rest
    | "--seed" :: _ -> Error $"--seed needs a whole number from 0 to {Int32.MaxValue}."
    | "--cases" :: _ -> Error $"--cases needs a whole number from 1 to {mostCases}."
    | unknown :: _ -> Error $"Unknown argument: {unknown}"

let private printRow (claim: string) (count: string) (measured: string) (limit: string) (verdict: string) : unit =
    printfn $"%-68s{claim} %6s{count} %10s{measured}  %-8s{limit} %s{verdict}"

let private print (outcome: Outcome) : unit =
    printfn $"%s{outcome.Title}"

    for finding, count in outcome.Worst do
        printRow
            $"  {finding.Claim}"
            $"{count}"
            $"{finding.Measured:G3}"
            finding.Limit
            (if finding.Holds then "holds" else "FAILS")

let private printSlopes (results: Simulation.Result list) : unit =
    printfn "\nThe sup risk of each trial. Where no C₁ is given, the estimator has its defaults and is not judged."
    printfn "  (γ, β)                  Theory  Isotropic  Slope  95%% interval    Spread  Over kernel  u₁/cell"

    for result in results do
        let fit, smoothness = result.Fit, result.Trial.Smoothness

        printf
            $"  %-23s{result.Trial.Name} %6.3f{Rate.exponent 2 smoothness} %10.3f{Rate.isotropicExponent 2 smoothness}"

        printf $" %6.3f{fit.Slope} %6.3f{fit.Lower} to %5.3f{fit.Upper} %7.2f{result.Spread} %12.2f{result.OverKernel}"

        match result.Thickness with
        | Some cells when cells < 1.0 -> printfn $" %8.2f{cells}  below a cell: too coarse to show the limit"
        | Some cells -> printfn $" %8.2f{cells}"
        | None -> printfn ""

    printfn "  The last two columns are at the least ε. In P2 and P3 the lightest weight is a plain box at these sizes:"
    printfn "  the grid is too coarse to show the staircase's rate. The adaptive estimator has no theorem."

let private judge (title: string) (seed: int) (findings: Finding list) : Outcome =
    let outcome =
        {
            Title = title
            Worst = worstByClaim findings
            Failure =
                match findings |> List.filter (fun finding -> not finding.Holds) with
                | [] -> None
                | failed -> Some(String.concat "\n  " ($"seed {seed}" :: List.map string<Finding> failed))
        }

    print outcome
    outcome

let private simulate (seed: int) : Outcome =
    let results = Simulation.trials |> List.map (Simulation.run seed)

    let outcome =
        judge "Theorem 2, by simulation" seed (List.collect Simulation.findings results)

    printSlopes results
    outcome

let private addVariables (seed: int) : Outcome =
    let results = Dimension.run seed

    let outcome =
        judge "Regression as the dimension grows: measured, not proved" seed (Dimension.findings results)

    Dimension.print results
    outcome

let private verify (options: Options) : int =
    let cases =
        options.Cases
        |> Option.defaultValue (if options.Quick then quickCases else fullCases)

    printfn $"Seed {options.Seed}, {cases} cases. Each row shows the worst value found.\n"
    printRow "Claim" "Tried" "Measured" "Limit" "Verdict"

    let searched =
        Claims.groups
        |> List.toArray
        |> Array.Parallel.map (run options.Seed cases)
        |> List.ofArray

    List.iter print searched
    let common = searched @ [ addVariables options.Seed ]

    let outcomes =
        if options.Quick then
            printfn "\nThe quick run leaves out the simulation of Theorem 2."
            common
        else
            common @ [ simulate options.Seed ]

    match outcomes |> List.filter _.Failure.IsSome with
    | [] ->
        printfn "\nEvery claim holds."
        0
    | failed ->
        for outcome in failed do
            printfn $"\n{outcome.Title} fails at {outcome.Failure.Value}"

        let quick = if options.Quick then " --quick" else ""
        printfn $"\nTo replay: dotnet fsi build.fsx verify --seed {options.Seed} --cases {cases}{quick}"
        1

[<EntryPoint>]
let main (arguments: string[]) : int =
    Globalization.CultureInfo.DefaultThreadCurrentCulture <- Globalization.CultureInfo.InvariantCulture

    match parse defaults (List.ofArray arguments) with
    | Ok options -> verify options
    | Error message ->
        eprintfn $"{message}\n{usage}"
        2
