/// The tool gives the library's answers, and takes many inputs.
module Questions.Commands

open System.IO
open Expecto
open Composite
open Scratch
open Tool

let private image =
    Grid.sample [ 30; 40 ] (fun x -> sin (3.0 * x[0] + x[1] * x[1]))
    |> Noise.add (Noise.gaussian 0.1) 1

let private near (expected: float[]) (actual: float[]) (what: string) =
    Array.iter2 (fun one other -> Check.within (1e-9 * (1.0 + abs one)) one other what) expected actual

let private refused (folder: Folder) (cause: string) (arguments: string) =
    let before = folder.Names
    let status, _, errors = finish (start folder None arguments)
    Expect.equal status 2 errors
    Expect.stringContains errors cause "the cause"
    Expect.equal folder.Names before "no file appears"

let private answers =
    [
        for command, estimator in [ "denoise", Estimator.adaptive; "decompose", Core.DecompositionEstimator() ] do
            test $"%s{command} writes bounds and derivatives" {
                use folder = new Folder()
                Grid.save (folder.Path "in.npy") image

                let summary =
                    $"%s{command} in.npy -o out.npy --lower l.npy --upper u.npy --level 0.9 --simultaneous "
                    + "--gradient g.npy --hessian-error h.npy --spacing 2,2"
                    |> succeed folder None

                let fit = Estimator.fit estimator (Grid.withSpacing [ 2.0; 2.0 ] image)
                let load = folder.Path >> Grid.load
                let lower, upper = Fit.band 0.9 fit
                near (Grid.toArray lower) (Grid.toArray (load "l.npy")) "the lower bounds"
                near (Grid.toArray upper) (Grid.toArray (load "u.npy")) "the upper bounds"
                near (Grid.toArray (Fit.gradient fit).Components[1]) (Grid.toArray ((load "g.npy").Slice(2, 1))) "∂₁"

                near
                    (Grid.toArray (Fit.hessian fit).StandardErrors[2])
                    (Grid.toArray ((load "h.npy").Slice(2, 2)))
                    "∂₁₁"

                Expect.stringContains summary $"estimated RMSE {Fit.rmse fit:G2}" "the summary"
            }

        test "reads a fit at the rows of a table, and on a finer grid" {
            use folder = new Folder()
            Grid.save (folder.Path "in.npy") image
            let fit = Estimator.fit Estimator.adaptive image
            folder.Write("at.csv", "name,x,y\nfirst,33.5,2.25\n") |> ignore
            succeed folder None "denoise in.npy -o out.csv --at at.csv" |> ignore
            let table = Table.load (folder.Path "out.csv")
            let lower, upper = Fit.intervalAt 0.95 [ 2.25; 33.5 ] fit

            let row =
                [|
                    for name in [ "estimate"; "lower"; "upper" ] -> (Table.numbers name table)[0]
                |]

            near [| Fit.at [ 2.25; 33.5 ] fit; lower; upper |] row "x is the last axis"
            succeed folder None "denoise in.npy -o fine.npy --refine 2" |> ignore
            near (Grid.toArray (Fit.refine 2 fit).Estimate) (Grid.toArray (Grid.load (folder.Path "fine.npy"))) "finer"

            folder.Write("at.csv", "x,y\n1,1\n2,33\n") |> ignore
            refused folder "row 2" "denoise in.npy -o other.csv --at at.csv"
        }

        test "gives a table further columns, in the units of its own coordinates" {
            use folder = new Folder()

            let rows =
                [
                    for time in 0..11 do
                        for depth in 0..9 -> $"%d{1000 * time};%d{2 * depth};%d{3 * time + depth * depth};ok"
                ]

            folder.Write("in.csv", String.concat "\n" ("# a log" :: "time (s);depth (m);heat;note" :: rows))
            |> ignore

            succeed folder None "denoise in.csv -o out.csv --sigma 0 --level 0.9 --gradient out.csv"
            |> ignore

            let table = Table.load (folder.Path "out.csv")
            let further = [ "heat_lower"; "heat_upper"; "dheat/dtime"; "dheat/ddepth" ]
            Expect.equal (Table.names table) ([ "time (s)"; "depth (m)"; "heat"; "note" ] @ further) "the columns"
            near (Array.create 120 0.003) (Table.numbers "dheat/dtime" table) "per second"
            near (Table.numbers "depth" table |> Array.map ((*) 0.5)) (Table.numbers "dheat/ddepth" table) "per metre"
            Expect.stringStarts (File.ReadAllText(folder.Path "out.csv")) "# a log" "the comment"

            let exact = Estimator.withNoise (Noise.gaussian 0.0) Estimator.adaptive

            let own =
                (Table.load (folder.Path "in.csv") |> Table.fit exact).WithGradient().Estimate

            near (Table.numbers "dheat/dtime" table) (Table.numbers "dheat/dtime" own) "the library's"
        }

        test "refuses what cannot be answered" {
            use folder = new Folder()
            Grid.save (folder.Path "in.npy") image

            for cause, options in
                [
                    "needs --lower", "--level 0.9"
                    "between 0 and 1", "--lower l.npy --level 95"
                    "named twice", "--lower l.npy --upper l.npy"
                    "named twice", "--gradient out.npy"
                    "no intervals", "--lower l.npy --gamma 1 --beta 2"
                    "--uper", "--uper u.npy"
                ] do
                refused folder cause $"denoise in.npy -o out.npy %s{options}"
        }
    ]

let private many =
    [
        test "goes on past a bad input, and names it" {
            use folder = new Folder()
            Grid.save (folder.Path "a.npy") image
            Grid.save (folder.Path "c.tif") (Grid.map (~-) image)
            folder.Write("b.npy", "no array") |> ignore

            let status, output, errors =
                finish (start folder None "denoise a.npy b.npy c.tif -o clean")

            Expect.equal status 1 errors
            Expect.stringContains errors "1 of 3 inputs failed: b.npy" "the last word"
            Expect.equal (output.Trim().Split('\n').Length) 2 "a summary for each that was done"

            let written =
                Directory.GetFiles(folder.Path "clean")
                |> Array.map Path.GetFileName
                |> Array.sort

            Expect.equal written [| "a.npy"; "c.tif" |] "the files"
            let expected = (Estimator.fit Estimator.adaptive image).Estimate
            Expect.equal (Grid.load (folder.Path "clean/a.npy")) expected "the estimate"
        }

        test "never lets one of many inputs or outputs replace another" {
            use folder = new Folder()
            Directory.CreateDirectory(folder.Path "sub") |> ignore
            Directory.CreateSymbolicLink(folder.Path "link", folder.Path "sub") |> ignore

            for name in [ "a.npy"; "b.npy"; "sub/a.npy" ] do
                Grid.save (folder.Path name) image

            refused folder "both be written" "denoise a.npy sub/a.npy -o clean"
            refused folder "holds inputs" "denoise b.npy sub/a.npy -o link"
            refused folder "must be a folder" "denoise a.npy b.npy -o clean.npy"
            refused folder "one file" "denoise a.npy b.npy -o clean --lower l.npy"
        }
    ]

[<Tests>]
let tests = testList "the tool's answers" (answers @ many)
