// Builds the libraries that the notebooks load, and runs each notebook twice: in dotnet-repl, and as a script that is
// made from it. Scripts, charts and executed notebooks go to artifacts/notebooks. A bad cell fails the run.

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions

let root: string = Path.GetDirectoryName __SOURCE_DIRECTORY__
let notebooks: string = Path.Combine(root, "notebooks")
let output: string = Path.Combine(root, "artifacts", "notebooks")

/// The time after which a step counts as hung.
let patience: TimeSpan = TimeSpan.FromMinutes 10.0

/// Runs dotnet in the notebooks' folder, and says whether it succeeded. Only a failure shows its output.
let dotnet (step: string) (arguments: string list) : bool =
    let start = ProcessStartInfo("dotnet", arguments, WorkingDirectory = notebooks)
    start.RedirectStandardOutput <- true
    start.RedirectStandardError <- true
    let clock = Stopwatch.StartNew()
    use run = Process.Start start

    let printed, errors =
        run.StandardOutput.ReadToEndAsync(), run.StandardError.ReadToEndAsync()

    if not (run.WaitForExit patience) then
        run.Kill true
        run.WaitForExit()

    if run.ExitCode = 0 then
        Console.WriteLine $"ok      %s{step} (%.0f{clock.Elapsed.TotalSeconds} s)"
    else
        // The output holds the data of charts, in very long lines.
        let shortened = Regex.Replace(printed.Result + errors.Result, "(.{300}).+", "$1…")
        Console.Error.WriteLine $"FAILED  %s{step}\n%s{shortened}"

    run.ExitCode = 0

/// The kind and the text of each cell of a .dib file.
let cells (notebook: string) : (string * string) list =
    Regex.Split(File.ReadAllText(notebook).ReplaceLineEndings "\n", "(?m)^#!(\\w+)$")
    |> List.ofArray
    |> List.tail
    |> List.chunkBySize 2
    |> List.map (fun cell -> cell[0], cell[1].Trim())

/// A cell's value is its last paragraph, unless that declares something. The script shows it under a name.
let showing (name: string) (code: string) : string =
    let last = Regex.Matches(code, "(?<=^|\n\n)\\S") |> Seq.last

    match code[.. last.Index - 1], code[last.Index ..] with
    | _, paragraph when Regex.IsMatch(paragraph, "(?m)^(#|(let|open|type|module|do)\\b)") -> code
    | before, value -> $"""%s{before}showCell "%s{name}" (%s{"\n"}%s{Regex.Replace(value, "(?m)^", "    ")}%s{"\n"})"""

let prelude: string =
    """// Made from the notebook of the same name by build/Notebooks.fsx.
#I "../../notebooks"
#load "Setup.fsx"

let showCell (name: string) (value: obj) : unit =
    match Composite.Notebook.tryPicture value with
    | Some(caption, chart) ->
        Composite.Plot.save (System.IO.Path.Combine(__SOURCE_DIRECTORY__, name + ".html")) chart
        printfn "%s.html %s" name caption
    | None -> if not (isNull value) then printfn "%A" value"""

let script (notebook: string) : string =
    let name = Path.GetFileNameWithoutExtension notebook

    let convert (number: int) (kind: string, text: string) : string option =
        match kind with
        | "meta" -> None
        | "markdown" -> Some(Regex.Replace(text, "(?m)^", "// "))
        | "fsharp" when text = "" -> None
        | "fsharp" -> Some(showing $"%s{name}-%02d{number}" (text.Replace("#load \"Setup.fsx\"", "")))
        | other -> failwith $"%s{notebook} has a cell of kind %s{other}, which a script cannot run."

    prelude :: (cells notebook |> List.mapi convert |> List.choose id)
    |> String.concat "\n\n"

let runs (notebook: string) : Async<bool> list =
    let name = Path.GetFileNameWithoutExtension notebook
    let made (extension: string) : string = Path.Combine(output, name + extension)
    File.WriteAllText(made ".fsx", script notebook + "\n")

    [
        async {
            return
                dotnet
                    $"%s{name} in dotnet-repl"
                    [
                        "repl"
                        "--run"
                        notebook
                        "--exit-after-run"
                        "--output-path"
                        made ".ipynb"
                    ]
        }
        async { return dotnet $"%s{name} in dotnet fsi" [ "fsi"; made ".fsx" ] }
    ]

let runAll () : bool =
    for stale in Directory.CreateDirectory(output).GetFiles() do
        stale.Delete()

    let all =
        Directory.GetFiles(notebooks, "*.dib")
        |> Seq.sort
        |> Seq.collect runs
        |> List.ofSeq

    not all.IsEmpty
    && Async.Parallel(all, Environment.ProcessorCount)
       |> Async.RunSynchronously
       |> Array.forall id

let succeeded: bool =
    dotnet "tools" [ "tool"; "restore" ]
    && dotnet
        "libraries"
        [
            "publish"
            Path.Combine(root, "src", "Composite.Plots")
            "--output"
            Path.Combine(output, "lib")
            "--disable-build-servers"
        ]
    && runAll ()

if succeeded then
    printfn $"The charts are in %s{output}."
else
    eprintfn $"A notebook that failed in dotnet-repl has the error in its .ipynb file, in %s{output}."
    exit 1
