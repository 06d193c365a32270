namespace Composite

open System.Collections.Generic

type Table = Composite.IO.Table

type ColumnRole = Composite.IO.ColumnRole

type TableFit = Composite.IO.TableFit

[<RequireQualifiedAccess>]
module Table =
    let loadWith (options: ReadOption list) (path: string) =
        let table = Table.Read(path, Dataset.settle options)
        Dataset.warn table.Warnings
        table

    let load (path: string) = loadWith [] path

    let save (path: string) (table: Table) = Dataset.warn (table.Write path)

    let ofColumns (columns: (string * float[]) list) =
        Table.Of(List.map fst columns, [ for _, numbers in columns -> numbers :> IReadOnlyList<float> ])

    let names (table: Table) = List.ofSeq table.Names

    let roles (table: Table) =
        Seq.zip table.Names (table.FindRoles()) |> List.ofSeq

    let numbers (column: string) (table: Table) = table.Numbers column

    let text (column: string) (table: Table) = table.Text column

    let withNumbers (column: string) (numbers: float[]) (table: Table) = table.WithNumbers(column, numbers)

    let append (name: string) (numbers: float[]) (table: Table) = table.Append(name, numbers)

    let withCoordinates (columns: string list) (table: Table) = table.WithRoles(x = columns)

    let withValues (columns: string list) (table: Table) = table.WithRoles(y = columns)

    let withErrors (columns: string list) (table: Table) = table.WithRoles(errors = columns)

    let fit (estimator: Estimator) (table: Table) = table.Fit estimator

    let denoise (estimator: Estimator) (table: Table) =
        let result = table.Fit estimator
        Dataset.warn (Seq.except table.Warnings result.Warnings)
        result.Estimate
