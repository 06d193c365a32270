/// Tries a group of claims on generated cases, and shrinks the first case that fails.
module Search

open FsCheck
open FsCheck.FSharp
open Composite
open Zones

/// What a group of claims came to.
type Outcome =
    {
        Title: string
        /// Each claim's worst finding, and the number of findings that it is the worst of.
        Worst: (Finding * int) list
        /// The simplest case that fails, and how it fails.
        Failure: string option
    }

/// How far a finding is beyond its limits; negative if it holds.
let private excess (finding: Finding) : float =
    if System.Double.IsNaN finding.Measured then
        infinity
    else
        max (finding.Measured - finding.Most) (finding.Least - finding.Measured)

let worstByClaim (findings: Finding seq) : (Finding * int) list =
    findings
    |> Seq.groupBy _.Claim
    |> Seq.map (fun (_, same) -> Seq.maxBy excess same, Seq.length same)
    |> Seq.toList

/// FsCheck's generator takes an odd increment beside its seed.
let private increment = 37UL

let run (seed: int) (cases: int) (group: Claims.Group) : Outcome =
    let findings = ResizeArray<Finding>()
    let failure = ref None

    let holds (case: Case) : bool =
        let faults =
            try
                let measured = group.Measure case
                findings.AddRange measured

                [
                    for finding in measured do
                        if not finding.Holds then
                            string<Finding> finding
                ]
            with :? System.ArgumentException as refusal ->
                findings.Add(Finding.AtMost("Every case is accepted: refusals", 1.0, 0.0))
                [ refusal.Message ]

        // Shrinking ends on its simplest failure, so the last one stands.
        if not faults.IsEmpty then
            failure.Value <- Some(String.concat "\n  " ($"{case}" :: faults))

        faults.IsEmpty

    let runner =
        { new IRunner with
            member _.OnStartFixture _ = ()
            member _.OnArguments(_, _, _) = ()
            member _.OnShrink(_, _) = ()

            member _.OnFinished(name, result) =
                match result, failure.Value with
                | TestResult.Passed _, _
                | _, Some _ -> ()
                | _, None -> failure.Value <- Some(Runner.onFinishedToString name result)
        }

    let generated =
        Arb.fromGenShrink (Gen.filter group.Applies any, shrink >> Seq.filter group.Applies)

    let config =
        Config.Default.WithMaxTest(cases * group.Depth).WithReplay(uint64 seed, increment).WithRunner runner

    Check.One(config, Prop.forAll generated holds)

    {
        Title = group.Title
        Worst = worstByClaim findings |> List.sortBy (fun (finding, _) -> finding.Claim)
        Failure = failure.Value
    }
