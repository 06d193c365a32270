module Composition.Commands

open System
open System.IO
open Expecto
open Composite
open Scratch

/// Runs the tool, checks its status, and returns all that it printed.
let private run (folder: Folder) (status: int) (arguments: string) =
    let found, output, errors = Tool.finish (Tool.start folder None arguments)
    Expect.equal found status errors
    output + errors

let private g (a: float) (b: float) = sin (2.0 * a + b)

let private table =
    let random = Random 1

    String.concat
        "\n"
        [
            "site,<b>a,b,y"
            for row in 1..80 do
                let a, b = random.NextDouble(), random.NextDouble()
                $"s%d{row},%f{a},%f{b},%f{g a b + 0.05 * (random.NextDouble() - 0.5)}"
        ]

[<Tests>]
let tests =
    testList
        "commands of a composition"
        [
            test "decompose writes the estimate, G, f and a report" {
                use folder = new Folder()
                let truth = Grid.sample [ 48; 40 ] (fun x -> sin (6.0 * x[0] + 2.0 * x[1] * x[1]))
                Grid.save (folder.Path "in.npy") (Noise.add (Noise.gaussian 0.1) 1 truth)

                let printed =
                    run folder 0 "decompose in.npy -o out.npy --index g.npy --link f.csv --report r.html"

                Expect.stringContains printed "f(G) explains" "the summary"
                Check.within 0.03 0.0 (Risk.rmse truth (Grid.load (folder.Path "out.npy"))) "the estimate"
                let link = IO.Table.Read(folder.Path "f.csv")

                let curve =
                    MathNet.Numerics.Interpolate.Linear(link.Numbers "index", link.Numbers "link")

                Check.within
                    0.03
                    0.0
                    (Risk.rmse truth (Grid.load (folder.Path "g.npy") |> Grid.map curve.Interpolate))
                    "f(G)"

                Expect.stringContains (File.ReadAllText(folder.Path "r.html")) "Contours of G" "the report"
            }

            test "regress and predict agree, name a column of text, and warn of extrapolation" {
                use folder = new Folder()
                folder.Write("in.csv", table) |> ignore
                folder.Write("at.csv", "b,<b>a,index\n0.5,0.25,1\n0.5,9,2\n,0.5,3\n") |> ignore

                let printed =
                    run folder 0 "regress in.csv --response y --at at.csv -o one.csv --save m.json --report r.html"

                for text in
                    [
                        "'site' holds text"
                        "trusted, in 1 of 3 rows: 2."
                        "missing, in 1 of 3 rows: 3."
                        "'index_2'"
                    ] do
                    Expect.stringContains printed text "a warning"

                run folder 0 "predict m.json at.csv -o two.csv" |> ignore

                Expect.equal
                    (File.ReadAllText(folder.Path "two.csv"))
                    (File.ReadAllText(folder.Path "one.csv"))
                    "the rows"

                Check.within
                    0.03
                    (g 0.25 0.5)
                    (IO.Table.Read(folder.Path "two.csv").Numbers("estimate")[0])
                    "the estimate"

                Expect.isFalse (File.ReadAllText(folder.Path "r.html").Contains "<b>a") "a name stays text"
            }

            test "bad input names its cause, and writes nothing" {
                use folder = new Folder()
                folder.Write("in.csv", table) |> ignore

                Expect.stringContains
                    (run folder 2 "regress in.csv --response y --x site,b -o out.csv")
                    "'site' holds text"
                    "text"

                Expect.stringContains (run folder 1 "predict in.csv in.csv -o out.csv") "not JSON" "no model"
                Expect.equal folder.Names [ "in.csv" ] "the files"
            }
        ]
