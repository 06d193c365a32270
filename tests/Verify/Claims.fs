/// The claims that are tried on generated cases.
module Claims

open Composite
open Zones

/// Claims that are measured together, on the cases where the paper makes them.
type Group =
    {
        Title: string
        Applies: Case -> bool
        /// Cases per case asked for: cheap claims get more.
        Depth: int
        Measure: Case -> Finding list
    }

let private group (title: string) (measure: Case -> Finding list) : Group =
    {
        Title = title
        Applies = (fun _ -> true)
        Depth = 1
        Measure = measure
    }

let private paper (case: Case) : float -> Weight =
    Weight.create case.Dimension case.Smoothness

let private lightest (case: Case) : float -> Weight =
    Weight.lightest case.Dimension case.Smoothness

let private isStaircase (case: Case) : bool =
    case.Dimension >= 2 && (case.Zone = P2 || case.Zone = P3)

/// The least box that holds the staircase's support. Its bias is not O(λ), so the checks must reject it.
let private boxIsRejected (case: Case) : Finding list =
    let box (lambda: float) : Weight =
        let staircase = paper case lambda

        Weight.ofSteps
            case.Dimension
            case.Smoothness
            lambda
            [ List.last (Weight.u staircase) ]
            [ List.head (Weight.v staircase) ]

    [
        for finding in [ Checks.localBias box; Checks.bias box ] ->
            Finding.AtLeast($"A box fails {finding.Claim}", finding.Measured, finding.Most)
    ]

/// Small enough for (44) and (47) at every generated smoothness.
let private amplitude = 0.1

/// From 10⁻⁶ to 10⁻⁹: the ridge is far thinner than the domain, and the hypotheses can still be counted.
let private epsilon (case: Case) : float = 10.0 ** -(6.0 + 3.0 * case.Share)

/// Theorem 1 holds for all γ, β, so every other case doubles both.
let private ridges (case: Case) : Finding list =
    let factor = if int (case.Share * 1000.0) % 2 = 1 then 2.0 else 1.0
    let smoothness = Smoothness.create (factor * case.Gamma) (factor * case.Beta)
    Checks.lowerBound (Hypotheses.ridges case.Dimension smoothness (epsilon case) amplitude)

let private hasTheRate (claim: string) (case: Case) (hypotheses: Hypotheses) : Finding =
    Finding.AtMost(claim, abs (Hypotheses.exponent hypotheses - Rate.exponent case.Dimension case.Smoothness), 1e-12)

let private ridgeRate (case: Case) : Finding list =
    [
        Hypotheses.ridges case.Dimension case.Smoothness (epsilon case) amplitude
        |> hasTheRate "(43) has the rate (5) in P1 and P2: exponent's error" case
    ]

let private bumps (case: Case) : Finding list =
    let hypotheses =
        Hypotheses.bumps case.Dimension case.Smoothness (epsilon case) (amplitude ** (1.0 / case.Gamma))

    Checks.lowerBound hypotheses
    @ [ hasTheRate "(46) has the rate (5): exponent's error" case hypotheses ]

/// The paper's weight in three directions, on cells a few times smaller than its reach.
let private discrete (case: Case) : Finding list =
    let weight = paper case (max case.Lambda 0.02)

    let cell =
        List.replicate case.Dimension (List.max (Weight.u weight @ Weight.v weight) / (6.0 - float case.Dimension))

    [
        for turn in 1..3 ->
            let direction =
                Direction.ofVector [ for axis in 1 .. case.Dimension -> sin (float (turn * axis) + case.Decades) ]

            weight |> Weight.rotate direction |> DiscreteWeight.ofWeight cell
    ]
    |> Family.ofWeights
    |> Checks.family cell

/// Nested quadrature takes 4^d times the square of the boxes.
let private mostDimensionsNested = 3

let groups: Group list =
    let both (check: (float -> Weight) -> Finding) (case: Case) : Finding list =
        [ check (paper case); check (lightest case) ]

    [
        { group "Identities of the weights" (fun case ->
              [ paper; lightest ]
              |> List.collect (fun weights -> Checks.identities (weights case case.Lambda))) with
            Depth = 10
        }
        { group "Weights on a grid, d ≤ 3" discrete with
            Applies = fun case -> case.Dimension <= 3
        }
        group "Bias on the local models" (both Checks.localBias)
        group "Bias on composite functions" (both Checks.bias)
        { group "Bias of the paired estimates, d ≤ 3" (both Checks.pairedBias) with
            Applies = fun case -> case.Dimension <= mostDimensionsNested
        }
        { group "The checks can fail" boxIsRejected with
            Applies = isStaircase
        }
        { group "Moments of order 0 to 4" (fun case -> both (Checks.moment (4.0 * case.Share)) case) with
            Applies = fun case -> case.Zone = P2 || case.Zone = P3
        }
        group "Norms" (fun case -> Checks.norms case.Dimension case.Smoothness)
        group "Balance" (fun case -> Checks.balanceRate case.Dimension case.Smoothness)
        { group "Theorem 1, first family" ridges with
            Applies = fun case -> case.Dimension >= 2
        }
        { group "Theorem 1, rate of the first family" ridgeRate with
            Applies = fun case -> case.Dimension >= 2 && (case.Zone = P1 || case.Zone = P2)
        }
        { group "Theorem 1, second family" bumps with
            Applies = fun case -> case.Gamma <= 1.0 && case.Beta <= 1.0
        }
    ]
