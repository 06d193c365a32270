/// Runs the command-line tool in a folder.
module Tool

open System
open System.Diagnostics
open System.IO
open Expecto
open Scratch

let start (folder: Folder) (heapLimit: int option) (arguments: string) =
    let tool = Path.Join(AppContext.BaseDirectory, "composite.dll")

    let info =
        ProcessStartInfo(
            "dotnet",
            tool :: List.ofArray (arguments.Split ' '),
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    heapLimit
    |> Option.iter (fun bytes -> info.Environment["DOTNET_GCHeapHardLimit"] <- $"%x{bytes}")

    Process.Start info

let finish (tool: Process) =
    use tool = tool
    let errors = tool.StandardError.ReadToEndAsync()
    let output = tool.StandardOutput.ReadToEnd()
    tool.WaitForExit()
    tool.ExitCode, output, errors.Result

let succeed folder heapLimit arguments =
    let status, output, errors = finish (start folder heapLimit arguments)
    Expect.equal status 0 errors
    output
