// The one entry to the build: dotnet fsi build.fsx TARGET [ARGUMENTS]

#load "build/Packages.fsx"

open System
open System.IO
open Shell

let run (project: string) (arguments: string list) : unit =
    dotnet ([ "run"; "--project"; project; "--configuration"; "Release"; "--" ] @ arguments)

let sources: string list = [ "src"; "tests"; "build"; "notebooks"; "build.fsx" ]

let lint () : unit =
    dotnet [ "tool"; "restore" ]
    dotnet [ "build"; "Composite.sln" ]
    dotnet [ "format"; "Composite.sln"; "--verify-no-changes"; "--no-restore" ]
    dotnet ([ "fantomas"; "--check" ] @ sources)
    dotnet [ "dotnet-fsharplint"; "lint"; "Composite.sln" ]

    for script in Directory.GetFiles(root, "*.fsx", SearchOption.AllDirectories) do
        if not (script.StartsWith(Path.Combine(root, "artifacts"), StringComparison.Ordinal)) then
            dotnet [ "dotnet-fsharplint"; "lint"; script ]

let format () : unit =
    dotnet [ "tool"; "restore" ]
    dotnet [ "format"; "Composite.sln" ]
    dotnet ("fantomas" :: sources)

/// The tests of the kernels, with the runtime told to act as a processor with narrower vectors, and as one with none.
let narrow () : unit =
    dotnet [ "build"; "tests/Properties" ]

    for switch in [ "DOTNET_EnableAVX512"; "DOTNET_EnableAVX"; "DOTNET_EnableHWIntrinsic" ] do
        runIn
            root
            [ (switch, "0") ]
            "dotnet"
            [
                "run"
                "--project"
                "tests/Properties"
                "--no-build"
                "--"
                "--filter"
                "kernels"
            ]

let demo () : unit =
    dotnet
        [
            "publish"
            "src/Composite.FSharp"
            "--output"
            "artifacts/demo/lib"
            "--verbosity"
            "quiet"
        ]

    dotnet [ "fsi"; "build/Demo.fsx" ]

/// Compiles the programs of each release against today's source, and runs them.
let released () : unit =
    dotnet [ "build"; "src/Composite.Cli" ]
    let tool = Path.Combine(root, "src/Composite.Cli/bin/Release/net10.0/composite.dll")

    for release in Directory.GetDirectories(Path.Combine(root, "tests/Released")) do
        for project in Directory.GetDirectories release do
            run project []

        runIn root [] "bash" [ Path.Combine(release, "tool.sh"); "dotnet"; tool ]

let targets: (string * string * (string list -> unit)) list =
    [
        "build", "compiles everything", fun _ -> dotnet [ "build"; "Composite.sln" ]
        "test", "runs the tests; takes Expecto's options, such as --filter", run "tests/Properties"
        "narrow", "runs the kernels' tests as on processors with narrower vectors", fun _ -> narrow ()
        "released", "runs the programs that were written against each release", fun _ -> released ()
        "lint", "checks types, analyzers and layout", fun _ -> lint ()
        "format", "mends layout", fun _ -> format ()
        "demo", "denoises an image, and writes pictures to artifacts/demo", fun _ -> demo ()
        "verify", "checks the paper's claims; takes --seed N, --cases N and --quick", run "tests/Verify"
        "score",
        "scores the default estimator; takes --data DIR, --only TEXT and --cases",
        fun options -> run "bench/Accuracy" ("score" :: options)
        "tune",
        "searches its constants, and tells what each is worth; see docs/tuning.md",
        fun options -> run "bench/Accuracy" ("tune" :: options)
        "cover",
        "checks its intervals, bands and estimated RMSE; takes the options of score, --decompose and --tune",
        fun options -> run "bench/Accuracy" ("cover" :: options)
        "bench", "runs the benchmarks; takes BenchmarkDotNet's options, such as --filter", run "bench/Speed"
        "notebooks",
        "runs the notebooks, and writes their charts to artifacts/notebooks",
        fun _ -> dotnet [ "fsi"; "build/Notebooks.fsx" ]
        "pack", "makes the packages in artifacts/packages", fun _ -> Packages.pack ()
        "samples",
        "installs the packages elsewhere, and runs the manual's code and the tool",
        fun _ -> Packages.tryOut ()
    ]

let arguments: string list = List.tail (List.ofArray fsi.CommandLineArgs)

match targets |> List.tryFind (fun (name, _, _) -> List.tryHead arguments = Some name) with
| Some(_, _, action) ->
    try
        action (List.tail arguments)
    with BuildException message ->
        Console.Error.WriteLine message
        exit 1
| None ->
    Console.Error.WriteLine "Usage: dotnet fsi build.fsx TARGET [ARGUMENTS]"

    for name, purpose, _ in targets do
        Console.Error.WriteLine $"  %-10s{name} %s{purpose}"

    exit 2
