/// Seeded properties and numeric comparisons.
module Check

open Expecto
open FsCheck
open FsCheck.FSharp

/// A property that is tried on the same generated cases in every run.
let property (name: string) (cases: int) (generator: Gen<'Case>) (holds: 'Case -> unit) =
    testCase name (fun () ->
        let config =
            Config.QuickThrowOnFailure.WithMaxTest(cases).WithQuietOnSuccess(true).WithReplay(2009UL, 37UL)

        Check.One(config, Prop.forAll (Arb.fromGen generator) holds))

/// Fails unless |actual − expected| ≤ tolerance; NaN fails.
let within (tolerance: float) (expected: float) (actual: float) (what: string) =
    let excess = abs (actual - expected) - tolerance

    if System.Double.IsNaN excess || excess > 0.0 then
        failtest $"%s{what}: expected %.12g{expected} ± %g{tolerance}, got %.12g{actual}"
