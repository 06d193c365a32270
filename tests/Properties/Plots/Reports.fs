module Plots.Reports

open System.IO
open System.Text.RegularExpressions
open Expecto
open Composite

let private ring =
    Grid.sample [ 64; 64 ] (fun x -> sqrt (abs (x[0] * x[0] + x[1] * x[1] - 0.45)))

let private noisy = Noise.add (Noise.gaussian 0.1) 1 ring

let private report (data: Grid) (fit: Fit) = Report.Html("data", [], data, fit)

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

            test "is made for values whose squares no double holds" {
                for unit in [ 1e-200; 1e200 ] do
                    let data = Grid.map ((*) unit) noisy
                    let page = report data (Estimator.fit Estimator.adaptive data)
                    Expect.stringContains page "The residual looks like noise." $"%g{unit}"
            }

            test "tells its findings in order, and ends with the direction field" {
                let page = report noisy (Estimator.fit Estimator.adaptive noisy)

                Expect.equal
                    [
                        for heading in Regex.Matches(page, "<h2>(.*?)</h2>") -> heading.Groups[1].Value
                    ]
                    [
                        "Where most changed"
                        "The noise"
                        "How much was removed"
                        "Was it only noise?"
                        "The direction field"
                        "Settings"
                    ]
                    "the headings"
            }

            test "gives the fit's own estimate of its error" {
                let fit = Estimator.fit Estimator.adaptive noisy

                let shown =
                    Regex.Match(report noisy fit, "<b>([^<]*)</b><span>error left").Groups[1].Value

                Check.within 1e-4 (Fit.rmse fit) (float shown) "the figure"
            }

            test "puts the noise into words" {
                let camera =
                    Noise.gaussian 0.1
                    |> Noise.withNeighbours [ 0.3; 0.0 ]
                    |> Noise.withLevels [ 0.0, 0.5; 1.0, 2.0 ]

                let data = Noise.add camera 1 ring

                let page =
                    report data (Estimator.fit (Estimator.withNoise camera Estimator.adaptive) data)

                Expect.stringContains page "It grows with the signal" "the growth"
                Expect.stringContains page "a correlation of 0.30 along y." "the correlation"
            }

            test "lists each warning once, whoever raised it" {
                let data =
                    Dataset.ofGrid (Grid.map2 (fun g y -> if g > 1.2 then infinity else y) ring noisy)

                let fit = data.Fit Estimator.adaptive

                let page =
                    Report.Html("data", [], data, fit, [ yield! fit.Warnings; "The disk is nearly full." ])

                for text, times in [ "count as missing", 1; "nearly full", 1; "No warnings", 0 ] do
                    Expect.equal (Regex.Count(page, text)) times text
            }

            test "takes the difference of angles the short way round" {
                let turned =
                    Grid.map
                        (fun value -> (4.0 * value + 6.0) % 2.0)
                        (Noise.add (Noise.gaussian 0.02) 1 (Grid.sample [ 400 ] Array.sum))

                let data = Dataset.ofGrid turned

                let page =
                    Report.Html("data", [], data, data.Fit(Estimator.withPeriod 2.0 Estimator.adaptive), [])

                Expect.stringContains page "The residual looks like noise." "the verdict"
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

            Browser.shows "draws every chart from one file, and keeps names as text" write (fun page ->
                let count (pattern: string) = Regex.Count(page, pattern)

                Expect.equal
                    (count "class=\"js-plotly-plot\"")
                    (count "<figure class=\"chart\"")
                    "every chart is drawn"

                Expect.equal (count "<image [^>]*data:image/png") (count "class=\"hm\"") "every heat map is painted"
                Expect.isGreaterThanOrEqual (count "class=\"hm\"") 2 "a selection and a direction field"
                Expect.equal (count "<canvas") 12 "twice a pair, a detail in three, and what was removed"
                Expect.equal (count "<(script|link|img|iframe)[^>]*(src|href)=") 0 "nothing is fetched"
                Expect.equal (count "<i>") 0 "no name became markup"

                Expect.equal
                    (count (">" + Regex.Escape "&lt;/script&gt;&lt;i&gt;a &amp; b&lt;/i&gt; [DATA].tif"))
                    7
                    "each name is shown"

                Expect.stringContains page "infinite values count as missing" "the warning")

            Browser.shows
                "a saved chart keeps its symbols"
                (fun path -> Plot.save path (Plot.grid (Grid.ofArray [| -2; 2 |])))
                (fun page -> Expect.stringContains page ">−2<" "the minus sign of a tick")
        ]
