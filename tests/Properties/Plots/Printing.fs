module Plots.Printing

open System
open System.Diagnostics
open System.Reflection
open System.Runtime.CompilerServices
open Expecto
open Composite

/// The public types of which a user can hold a value, but for enumerations and errors.
let private types =
    [ typeof<Grid>; typeof<Dataset> ]
    |> Seq.collect _.Assembly.ExportedTypes
    |> Seq.append [ typeof<Decomposition> ]
    |> Seq.filter (fun one -> not (one.IsAbstract || one.IsEnum || one.IsAssignableTo typeof<exn>))
    |> List.ofSeq

[<Tests>]
let tests =
    testList
        "printing"
        [
            test "every public type has a text of its own" {
                let isBare (one: Type) =
                    let text = one.GetMethod("ToString", Type.EmptyTypes)

                    text.DeclaringType.Assembly <> one.Assembly
                    || text.IsDefined(typeof<CompilerGeneratedAttribute>, false)

                Expect.equal (List.filter isBare types) [] "types that print their name or their fields"
            }

            test "F# Interactive finds no property to list after that text" {
                let listed =
                    [
                        for one in types do
                            for property in one.GetProperties(BindingFlags.Public ||| BindingFlags.Instance) do
                                let hidden = property.IsDefined typeof<DebuggerBrowsableAttribute>

                                if not hidden && Array.isEmpty (property.GetIndexParameters()) then
                                    $"%s{one.Name}.%s{property.Name}"
                    ]

                Expect.equal listed [] "properties without DebuggerBrowsable"
            }

            test "a grid's values cannot be taken for its x" {
                let curve =
                    Grid.ofArray [| 3.0; nan; -1.0 |]
                    |> Grid.withSpacing [ 0.5 ]
                    |> Grid.withOrigin [ 400.0 ]

                Expect.equal
                    (string curve)
                    "Grid of 3 cells, spacing 0.5, origin (400), values from -1 to 3, 1 missing"
                    "the sentence"
            }

            test "F# formats the fit of a dataset as C# does" {
                let data = Dataset.ofGrid (Grid.ofArray [| 1.0; infinity; 2.0; 4.0 |])
                let text = string (data.Fit Estimator.adaptive)
                Expect.stringContains text "\nWarning: " "the warning"
                Expect.equal $"%A{Dataset.fit Estimator.adaptive data}" text "the same"
            }
        ]
