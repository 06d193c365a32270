/// Runs the programs that the build is made of.
module Shell

open System
open System.Diagnostics
open System.IO

let root: string = Path.GetDirectoryName __SOURCE_DIRECTORY__

/// A step of the build went wrong, and has said why.
exception BuildException of message: string

/// Runs a program in a folder with more environment variables, and raises BuildException unless it succeeds.
let runIn (folder: string) (environment: (string * string) list) (program: string) (arguments: string list) : unit =
    let command = String.Join(' ', Path.GetFileName program :: arguments)
    Console.WriteLine $"> %s{command}"
    let start = ProcessStartInfo(program, arguments, WorkingDirectory = folder)

    for name, value in environment do
        start.Environment[name] <- value

    use run = Process.Start start
    run.WaitForExit()

    if run.ExitCode <> 0 then
        raise (BuildException $"%s{command} ended with code %d{run.ExitCode}.")

/// Runs dotnet at the root of the repository.
let dotnet (arguments: string list) : unit = runIn root [] "dotnet" arguments

/// Does some work in a new folder outside the repository, which is removed afterwards.
let inScratchFolder (work: string -> unit) : unit =
    let folder = Directory.CreateTempSubdirectory "composite-"

    try
        work folder.FullName
    finally
        folder.Delete true
