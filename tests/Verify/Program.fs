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
    printfn "\nSlopes of the sup risk, which are reported and not judged"
    printfn "  %-20s %6s %9s %6s  %-16s %8s" "(γ, β)" "Theory" "Isotropic" "Fitted" "95% interval" "u₁/cell"

    for {
            Trial = trial
            Fit = fit
            Thickness = thickness
        } in results do
        let theory, isotropic =
            Rate.exponent 2 trial.Smoothness, Rate.isotropicExponent 2 trial.Smoothness

        let interval = $"{fit.Lower:F3} to {fit.Upper:F3}"

        let cells =
            match thickness with
            | Some cells when cells < 1.0 -> $"%8.2f{cells}  thinner than a cell: too coarse a grid to show the limit"
            | Some cells -> $"%8.2f{cells}"
            | None -> ""

        printfn $"  %-20s{trial.Name} %6.3f{theory} %9.3f{isotropic} %6.3f{fit.Slope}  %-16s{interval} %s{cells}"

    printfn "  u₁ is taken at the least ε. The lightest weight of P2 and P3 is a plain box at these sizes, and no"
    printfn "  practical grid is fine enough to show the staircase's rate. The adaptive estimator has no theorem."

let private simulate (seed: int) : Outcome =
    let results = Simulation.trials |> List.map (Simulation.run seed)
    let findings = results |> List.collect _.Findings

    let outcome =
        {
            Title = "Theorem 2, by simulation"
            Worst = worstByClaim findings
            Failure =
                match findings |> List.filter (fun finding -> not finding.Holds) with
                | [] -> None
                | failed -> Some(String.concat "\n  " ($"seed {seed}" :: List.map string<Finding> failed))
        }

    print outcome
    printSlopes results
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

    let outcomes =
        if options.Quick then
            printfn "\nThe quick run leaves out the simulation of Theorem 2."
            searched
        else
            searched @ [ simulate options.Seed ]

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
