module Program

open Expecto

/// Ends with a count, and fails if no test ran, which Expecto alone would let pass.
[<EntryPoint>]
let main arguments =
    let counts = ref None

    let keep (summary: Impl.TestRunSummary) =
        counts.Value <- Some(summary.passed.Length, summary.failed.Length + summary.errored.Length)

    let code =
        runTestsInAssemblyWithCLIArgs [ Append_Summary_Handler(SummaryHandler keep); No_Spinner ] arguments

    match counts.Value with
    | Some(passed, failed) ->
        // Expecto has taken over the console, and pads its lines.
        stdout.Flush()
        use plain = new System.IO.StreamWriter(System.Console.OpenStandardOutput())
        plain.WriteLine $"\n%d{passed} passed, %d{failed} failed"
        if passed = 0 then 1 else code
    | None -> code
