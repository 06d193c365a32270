/// What fits share: plans and scratch memory.
module Adaptive.Sharing

open System
open Expecto
open Composite.Core
open Composite.Core.Kernels

let private curve (count: int) (seed: int) =
    let random = Random seed
    Grid.Wrap([| count |], Array.init count (fun i -> sin (0.02 * float i) + 0.3 * random.NextDouble()))

let private estimate (grid: Grid) =
    AdaptiveEstimator(Threads = 1).Fit(grid).Estimate.Values.ToArray()

[<Tests>]
let tests =
    testList
        "sharing"
        [
            test "a fit does not depend on those before it or beside it" {
                let curves = Array.init 24 (fun seed -> curve (300 + 37 * (seed % 6)) seed)
                let inTurn = Array.map estimate curves
                let atOnce = Array.rev curves |> Array.Parallel.map estimate |> Array.rev
                Expect.isTrue (inTurn = atOnce) "the same bits"
            }

            test "plans stay within their budget however many shapes there are" {
                for length in 2000..2100 do
                    let filter = LocalPolynomial.Quadratic(length, 300.0)
                    Expect.equal filter.Outputs length "the plan that was asked for"
                    Expect.isLessThanOrEqual Plans.Bytes Plans.Budget "the bytes kept"
            }
        ]
