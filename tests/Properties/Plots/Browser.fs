/// Opens pages in Chromium. Without it, the tests that need it are skipped.
module Plots.Browser

open System
open System.Diagnostics
open System.IO
open System.Net
open System.Text.RegularExpressions
open Expecto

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

/// A test of the page that is written to a path, once its scripts have run.
let shows (name: string) (write: string -> unit) (check: string -> unit) =
    test name {
        match chromium with
        | None -> skiptest "There is no chromium on PATH."
        | Some browser -> check (rendered browser write)
    }

/// Waits for the pictures, and gives a script `pixel(canvas, across, down)` and `say(value)`.
let private probe (script: string) =
    """<script>
const say = value => document.body.append(Object.assign(document.createElement("samp"), { textContent: value }));
const pixel = (index, across, down) => {
    const canvas = document.querySelectorAll(".pane canvas")[index];
    return canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1).data.join(" ");
};
Promise.all(cellsOf.values()).then(() => {"""
    + script
    + "});</script>"

/// A test of what a script says about a report.
let says (name: string) (page: unit -> string) (script: string) (expected: string list) =
    shows name (fun path -> File.WriteAllText(path, page () + probe script)) (fun page ->
        let said =
            [
                for one in Regex.Matches(page, "<samp>(.*?)</samp>") -> WebUtility.HtmlDecode one.Groups[1].Value
            ]

        Expect.equal said expected "what the page shows")
