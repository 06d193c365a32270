module Files.ToolTests

open System
open System.Diagnostics
open System.IO
open System.Text.Json
open Composite
open Expecto
open Scratch
open Tool

let private truth shape =
    Grid.sample shape (fun x -> 5.0 + sin (4.0 * x[0] + 3.0 * x[1] * x[1]))

let private noisy shape =
    truth shape |> Noise.add (Noise.gaussian 0.1) 1

let private rms (first: Grid) (second: Grid) =
    Grid.map2 (fun a b -> (a - b) ** 2.0) first second
    |> Grid.toArray
    |> Array.average
    |> sqrt

[<Tests>]
let tests =
    testList
        "Tool"
        [
            testCase "weight prints the reference figures" (fun () ->
                use folder = new Folder()

                use json =
                    JsonDocument.Parse(succeed folder None "weight --gamma 1.25 --beta 2 --dim 3 --lambda 1e-40")

                let weight = json.RootElement
                let keys = "gamma beta dim lambda zone exponent steps u v l1 l2 lightest"
                Expect.equal (String.concat " " [ for entry in weight.EnumerateObject() -> entry.Name ]) keys "keys"
                Check.within 1e23 5.602090660733766e32 (weight.GetProperty("l2").GetDouble()) "l2"
                Expect.equal (weight.GetProperty("lightest").GetProperty("steps").GetInt32()) 3 "steps")

            testCase "denoise gives the library's fit, also over its input" (fun () ->
                use folder = new Folder()
                let data = noisy [ 30; 20 ]
                let keep = Grid.create [ 30; 20 ] [ for cell in 1..600 -> float (cell % 7) ]
                let sigma = Grid.sample [ 30; 20 ] (fun x -> 0.2 + 0.1 * x[0])
                Grid.save (folder.Path "keep.csv") keep
                Grid.save (folder.Path "sigma.tif") sigma
                let minimax = Estimator.minimax (Smoothness.create 1.0 2.0)

                for options, estimator, input in
                    [
                        "--spacing 1,2", Estimator.adaptive, Grid.withSpacing [ 1.0; 2.0 ] data
                        "--gain 0.01 --offset 1 --sigma 0.05",
                        Estimator.adaptive |> Estimator.withNoise (Noise.poissonGaussian 0.01 1.0 0.05),
                        data
                        "--sigma-map sigma.tif --mask keep.csv --fill",
                        Estimator.adaptive
                        |> Estimator.withNoise (Noise.varying sigma)
                        |> Estimator.withFill,
                        Grid.mask keep data
                        "--noise auto --strength 1.5 --spikes remove --stripes columns",
                        Estimator.adaptive
                        |> Estimator.withStrength 1.5
                        |> Estimator.withSpikesRemoved
                        |> Estimator.withStripes Stripes.Columns,
                        data
                        "--noise rician", Estimator.withNoise Noise.unknownRician Estimator.adaptive, data
                        "--wrap 1.5", Estimator.withPeriod 1.5 Estimator.adaptive, data
                        "--gamma 1 --beta 2 --lambda auto", Estimator.withAutoLambda minimax, data
                        "--gamma 1 --beta 2 --lambda 0.1 --directions 4",
                        minimax |> Estimator.withLambda 0.1 |> Estimator.withDirections 4,
                        data
                    ] do
                    Grid.save (folder.Path "a.npy") data

                    let output =
                        succeed
                            folder
                            None
                            $"denoise a.npy -o a.npy --standard-error e.npy --direction d.npy --quiet %s{options}"

                    let fit = Estimator.fit estimator input
                    let read name = Grid.load (folder.Path name)
                    Expect.equal output "" "quiet"
                    Check.within 1e-6 0.0 (rms fit.Estimate (read "a.npy")) options
                    Check.within 1e-6 0.0 (rms fit.StandardError (read "e.npy")) options

                    Check.within
                        1e-4
                        0.0
                        (rms fit.Direction.Value.Components[1] (Grid.slice 2 1 (read "d.npy")))
                        options)

            testCase "the summary tells the noise and what was removed" (fun () ->
                use folder = new Folder()
                let model = Noise.gaussian 0.1 |> Noise.withNeighbours [ 0.0; 0.6 ]
                let data = truth [ 120; 120 ] |> Noise.add model 1
                Grid.save (folder.Path "a.npy") data
                let output = succeed folder None "denoise a.npy -o b.npy"
                let removed = rms data (Grid.load (folder.Path "b.npy"))
                Expect.stringContains output $"%O{Noise.resolve Noise.auto data}; removed %.3g{removed} RMS" "a fit"
                Expect.stringContains output "neighbours correlate" "what it found"
                Expect.stringContains (succeed folder None "denoise a.npy -o b.npy --sigma 0") "nothing removed" "none")

            testCase "a mask of one frame serves a movie that is fitted together, at the depth asked for" (fun () ->
                use folder = new Folder()
                let keep = Grid.create [ 4; 5 ] [ for cell in 0..19 -> float (cell % 7) ]
                Grid.save (folder.Path "keep.npz") keep
                folder.Write("a.tif", File.ReadAllBytes(fixture "movie.tif")) |> ignore

                let output =
                    succeed
                        folder
                        None
                        "denoise a.tif -o b.tif --time together --mask keep.npz:data --depth float64 --spacing 2,1,1"

                let back = Dataset.load (folder.Path "b.tif")
                let holes = Grid.toArray >> Array.map Double.IsNaN
                Expect.stringContains output "3 × 4 × 5 cells, spacing 2 × 1 × 1" "the summary"
                Expect.equal (back.Depth, back.Grids.Length) (SampleType.Float64, 6) "the movie"
                Expect.allEqual (Seq.map holes back.Grids) (holes (Grid.mask keep keep)) "the holes")

            testCase "a failure names its cause in one line, and leaves no file" (fun () ->
                use folder = new Folder()
                Grid.save (folder.Path "a.npy") (noisy [ 8; 8 ])

                for arguments, cause in
                    [
                        "absent.npy -o b.npy", "absent.npy: there is no such file"
                        "absent.npy -o nowhere/b.npy", "Cannot write nowhere/b.npy"
                        "a.npy -o b.npy --standard-error e.png", "whole numbers"
                        "a.npy -o b.npy --direction a.npy", "named twice"
                        "a.npy -o b.npy --sigma -1", "sigma must be a finite number, 0 or above"
                        "a.npy -o b.npy --gamma 1", "--beta"
                        "a.npy -o b.npy --lambda auto", "need --gamma and --beta"
                        "a.npy -o b.npy --threads many", "--threads must be a whole number"
                        "a.npy -o b.npy --sigmo 1", "--sigmo"
                        "a.npy -o b.npy --header yes", "--header does not apply to a.npy"
                        "a.npy -o b.npy --time together", "no frames"
                        "a.npy -o b.png --depth float32", "PNG does not store Float32"
                        "a.npy", "--output"
                    ] do
                    let status, output, errors = finish (start folder None $"denoise %s{arguments}")
                    Expect.stringContains errors cause arguments

                    Expect.equal
                        (status > 0, output, errors.Trim().Contains '\n', folder.Names)
                        (true, "", false, [ "a.npy" ])
                        arguments)

            testCase "a file that does not fit in memory is streamed, and agrees with the whole fit" (fun () ->
                use folder = new Folder()
                let data = noisy [ 700; 500 ]
                Grid.save (folder.Path "a.npy") data

                let output =
                    succeed folder (Some 80_000_000) "denoise a.npy -o b.npy --standard-error e.npy"

                let whole = Estimator.fit Estimator.adaptive data
                let error = rms whole.Estimate (truth [ 700; 500 ])
                Expect.stringContains output "streamed" "the summary"
                Check.within (0.2 * error) 0.0 (rms whole.Estimate (Grid.load (folder.Path "b.npy"))) "the estimate"
                Check.within (0.2 * error) 0.0 (rms whole.StandardError (Grid.load (folder.Path "e.npy"))) "the error")

            testCase "a volume whose halos would swamp a heap limit takes its scratch memory besides" (fun () ->
                use folder = new Folder()
                let shape = [ 32; 260; 200 ]
                let data = noisy shape
                Grid.save (folder.Path "a.npy") data

                let status, output, errors =
                    finish (start folder (Some 100_000_000) "denoise a.npy -o b.npy --sigma 0.1")

                let whole =
                    data
                    |> Estimator.fit (Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 0.1))

                let error = rms whole.Estimate (truth shape)
                Expect.equal status 0 errors
                Expect.stringContains output "streamed in 2 regions" "the summary"
                Expect.stringContains errors "only the heap was kept within" "the warning"
                Check.within (0.2 * error) 0.0 (rms whole.Estimate (Grid.load (folder.Path "b.npy"))) "the estimate")

            testCase "a streamed file in Fortran order keeps its axes, its spacing and its holes" (fun () ->
                use folder = new Folder()

                // The values of a row-major array are those of its transpose in column-major order.
                let saveTransposed name grid =
                    Grid.save (folder.Path name) grid
                    let text = File.ReadAllText(folder.Path name, Text.Encoding.Latin1)
                    let swapped = text.Replace("False, 'shape': (600, 450", "True , 'shape': (450, 600")
                    File.WriteAllText(folder.Path name, swapped, Text.Encoding.Latin1)

                saveTransposed "a.npy" (noisy [ 600; 450 ])

                saveTransposed
                    "keep.npy"
                    (Grid.sample [ 600; 450 ] (fun x -> if abs (x[0] - x[1]) < 0.01 then 0.0 else 1.0))

                let output =
                    succeed folder (Some 80_000_000) "denoise a.npy -o b.npy --mask keep.npy --spacing 1,3 --sigma 0.1"

                let read name = Grid.load (folder.Path name)

                let data =
                    read "a.npy" |> Grid.mask (read "keep.npy") |> Grid.withSpacing [ 1.0; 3.0 ]

                let whole =
                    data
                    |> Estimator.fit (Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 0.1))

                let holes = Grid.toArray >> Array.map Double.IsNaN

                let close =
                    Grid.toArray
                    >> Array.map (fun value -> if Double.IsNaN value then 0.0 else value)
                    >> Grid.ofArray

                Expect.stringContains output "450 × 600 cells, streamed" "the summary"
                Expect.equal (holes (read "b.npy")) (holes data) "the holes"
                Check.within 0.003 0.0 (rms (close whole.Estimate) (close (read "b.npy"))) "the estimate")

            testCase "a signal in the middle of writing leaves no file" (fun () ->
                if OperatingSystem.IsWindows() then
                    skiptest "Windows has no kill."

                use folder = new Folder()
                Grid.save (folder.Path "a.npy") (noisy [ 1500; 1500 ])

                let tool =
                    start folder (Some 80_000_000) "denoise a.npy -o b.npy --sigma 0.1 --threads 1"

                let begun (file: FileInfo) =
                    file.Refresh()
                    file.Exists && file.Length > 0L

                while not (
                    tool.HasExited
                    || DirectoryInfo(folder.Root).GetFiles "*.tmp" |> Array.exists begun
                ) do
                    Threading.Thread.Sleep 10

                using (Process.Start("sh", [ "-c"; $"kill -TERM %d{tool.Id}" ])) _.WaitForExit()
                let status, _, _ = finish tool
                Expect.equal (status, folder.Names) (143, [ "a.npy" ]) "ended by the signal")
        ]
