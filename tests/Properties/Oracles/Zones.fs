/// Generators of a dimension, a smoothness and a size that reach every zone and the edges between zones.
module Zones

open System
open FsCheck
open FsCheck.FSharp
open Composite

/// Where a claim is tried.
type Case =
    {
        Dimension: int
        Gamma: float
        Beta: float
        /// λ is 10^−Decades.
        Decades: float
        /// A number in [0, 1], for whatever else a claim varies.
        Share: float
    }

    member case.Smoothness: Smoothness = Smoothness.create case.Gamma case.Beta

    member case.Zone: Zone = Smoothness.zone case.Dimension case.Smoothness

    member case.Lambda: float = 10.0 ** -case.Decades

    override case.ToString() : string =
        $"d = {case.Dimension}, γ = {case.Gamma}, β = {case.Beta}, λ = 10^-{case.Decades}, share = {case.Share}"

/// Uniform on an interval, with each end drawn one time in eight.
let between (low: float) (high: float) : Gen<float> =
    let ticks = 1_000_000

    let inside =
        Gen.choose (0, ticks)
        |> Gen.map (fun tick -> low + (high - low) * float tick / float ticks)

    Gen.frequency [ 6, inside; 2, Gen.elements [ low; high ] ]

/// The least γ or β. Far below it, a double cannot hold a weight of any useful size.
let private least = 0.1

/// How near 1 an exponent above 1 comes.
let private justAboveOne = 1.02

let private exponents (dimension: int) : Gen<float * float> =
    let withBeta (low: float) (gamma: float -> Gen<float>) : Gen<float * float> =
        between low 2.0
        |> Gen.bind (fun beta -> gamma beta |> Gen.map (fun drawn -> drawn, beta))

    // The γ between P2 and P3. In one dimension it is the edge γ = β.
    let edge (beta: float) : float = 1.0 + (beta - 1.0) / float dimension
    let inP3 (beta: float) (share: float) : float = edge beta + share * (beta - edge beta)

    Gen.frequency
        [
            3, withBeta justAboveOne (fun _ -> between least 1.0)
            4, withBeta 1.2 (fun beta -> between justAboveOne (edge beta))
            3, withBeta 1.2 (fun beta -> between 0.01 0.99 |> Gen.map (inP3 beta))
            1, withBeta 1.2 (fun beta -> between 2.0 6.0 |> Gen.map (fun digits -> inP3 beta (10.0 ** -digits)))
            2, Gen.two (between least 1.0)
            1, Gen.zip (between 1.0 2.0) (between least 1.0)
            1, withBeta 1.0 (fun beta -> between beta 2.0)
        ]

/// Cases in 1 to 5 dimensions, with λ from 1 down to where the weight's values approach a double's range.
let any: Gen<Case> =
    gen {
        let! dimension = Gen.choose (1, 5)
        let! gamma, beta = exponents dimension
        let deepest = 250.0 / float dimension * min gamma 1.0 * min beta 1.0
        let! decades = Gen.oneof [ between 0.0 (min 3.0 deepest); between 0.0 deepest ]
        let! share = between 0.0 1.0

        return
            {
                Dimension = dimension
                Gamma = gamma
                Beta = beta
                Decades = decades
                Share = share
            }
    }

/// Simpler cases: fewer dimensions, and numbers with fewer digits.
let shrink (case: Case) : Case seq =
    let rounder (value: float) : float list =
        [ for digits in 0..3 -> Math.Round(value, digits) ]
        |> List.takeWhile (fun rounded -> rounded <> value)

    seq {
        for dimension in 1 .. case.Dimension - 1 -> { case with Dimension = dimension }
        for gamma in rounder case.Gamma -> { case with Gamma = max least gamma }
        for beta in rounder case.Beta -> { case with Beta = max least beta }
        for decades in rounder case.Decades -> { case with Decades = decades }
        for share in rounder case.Share -> { case with Share = share }
    }
    |> Seq.filter (fun simpler -> simpler <> case)
