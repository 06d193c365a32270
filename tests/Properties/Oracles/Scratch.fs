/// Files for tests: a folder that is removed afterwards, and the fixtures that other libraries wrote.
module Scratch

open System
open System.IO
open Expecto

type Folder() =
    let root = Directory.CreateTempSubdirectory("composite-").FullName

    member _.Root = root

    member _.Path(name: string) = Path.Join(root, name)

    member this.Write(name: string, bytes: byte[]) =
        File.WriteAllBytes(this.Path name, bytes)
        this.Path name

    member this.Write(name: string, text: string) =
        this.Write(name, Text.Encoding.UTF8.GetBytes text)

    member _.Names =
        Directory.GetFileSystemEntries root
        |> Seq.map Path.GetFileName
        |> Seq.sort
        |> List.ofSeq

    interface IDisposable with
        member _.Dispose() = Directory.Delete(root, true)

let fixture (name: string) =
    Path.Join(AppContext.BaseDirectory, "Files", "Fixtures", name)

/// Fails unless the action raises the library's file error, with the path and the cause in its message.
let refused (path: string) (cause: string) (action: string -> 'T) =
    let message =
        try
            action path |> ignore
            "no error"
        with :? Composite.IO.GridFileException as failure ->
            failure.Message

    Expect.stringContains message cause "the cause"
    Expect.stringContains message path "the file"
