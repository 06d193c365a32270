module Plots.Reports

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Expecto
open Composite

let private ring =
    Grid.sample [ 64; 64 ] (fun x -> sqrt (abs (x[0] * x[0] + x[1] * x[1] - 0.45)))

let private noisy = Noise.add (Noise.gaussian 0.1) 1 ring

let private report (data: Grid) (fit: Fit) = Report.Html("data", [], data, fit)

let private chromium =
    Environment.GetEnvironmentVariable("PATH").Split Path.PathSeparator
    |> Seq.allPairs [ "chromium"; "chromium-browser" ]
    |> Seq.map (fun (name, folder) -> Path.Combine(folder, name))
    |> Seq.tryFind File.Exists

/// The page after its scripts have run, without those scripts.
let private rendered (browser: string) (write: string -> unit) =
    let folder = Directory.CreateTempSubdirectory()

    try
        let page = Path.Combine(folder.FullName, "page.html")
        write page

        let arguments =
            [
                yield! "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking".Split()
                yield! "--disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom".Split()
                if Environment.IsPrivilegedProcess then
                    "--no-sandbox" // Chromium does not start as root without it.
                $"""--user-data-dir={Path.Combine(folder.FullName, "profile")}"""
                Uri(page).AbsoluteUri
            ]

        use run =
            Process.Start(
                ProcessStartInfo(browser, arguments, RedirectStandardOutput = true, RedirectStandardError = true)
            )

        let output, errors =
            run.StandardOutput.ReadToEndAsync(), run.StandardError.ReadToEndAsync()

        if not (run.WaitForExit(TimeSpan.FromMinutes 2.0)) then
            run.Kill true

        Expect.equal run.ExitCode 0 errors.Result
        Regex.Replace(output.Result, "(?s)(<script[^>]*>).*?</script>", "$1")
    finally
        folder.Delete true

let private inBrowser (name: string) (write: string -> unit) (check: string -> unit) =
    test name {
        match chromium with
        | None -> skiptest "There is no chromium on PATH."
        | Some browser -> check (rendered browser write)
    }

[<Tests>]
let tests =
    testList
        "the report"
        [
            test "passes a good fit and doubts bad ones" {
                let fit = Estimator.fit Estimator.adaptive noisy
                Expect.stringContains (report noisy fit) "The residual looks like noise." "a good fit"

                for name, estimate in [ "no smoothing", noisy; "lost detail", Grid.map (max 0.6) ring ] do
                    Expect.stringContains (report noisy { fit with Estimate = estimate }) "does not look like" name
            }

            test "is made for data without noise, and for a single cell" {
                for data in [ Grid.map (fun _ -> 3.0) ring; Grid.ofArray [| 1.0 |] ] do
                    Expect.stringContains
                        (report data (Estimator.fit Estimator.adaptive data))
                        "no residual to check"
                        $"%O{data}"
            }

            let name = "</script><i>a & b</i> [DATA].tif"

            let write (path: string) =
                let weight =
                    DiscreteWeight.ofGrid name (Grid.create [ 3; 3 ] (Seq.replicate 9 (1.0 / 9.0)))

                let selected = (Estimator.select (Family.ofWeights [ weight ])).Fit noisy
                let data = Grid.map2 (fun g y -> if g > 1.2 then infinity else y) ring noisy

                let parts =
                    [
                        struct (name, noisy, selected)
                        struct ("second", data, Estimator.adaptive.Fit data)
                    ]

                File.WriteAllText(path, Report.Html(name, dict [ name, name ], parts))

            inBrowser "draws every chart from one file, and keeps names as text" write (fun page ->
                let count (pattern: string) = Regex.Count(page, pattern)
                Expect.equal (count "class=\"js-plotly-plot\"") (count "<figure>") "every figure is a chart"
                Expect.equal (count "<image [^>]*data:image/png") (count "class=\"hm\"") "every heat map is painted"
                Expect.isGreaterThanOrEqual (count "class=\"hm\"") 8 "two triples, a selection and a direction field"
                Expect.equal (count "<(script|link|img|iframe)[^>]*(src|href)=") 0 "nothing is fetched"
                Expect.equal (count "<i>") 0 "no name became markup"

                Expect.equal
                    (count (">" + Regex.Escape "&lt;/script&gt;&lt;i&gt;a &amp; b&lt;/i&gt; [DATA].tif"))
                    7
                    "each name is shown"

                Expect.stringContains page "infinite values count as missing" "the warning")

            inBrowser
                "a saved chart keeps its symbols"
                (fun path -> Plot.save path (Plot.grid (Grid.ofArray [| -2; 2 |])))
                (fun page -> Expect.stringContains page ">−2<" "the minus sign of a tick")
        ]
