module Theory.Weights

open System
open Expecto
open FsCheck.FSharp
open Composite
open Zones

let private both (case: Case) =
    [
        for make in [ Weight.create; Weight.lightest ] -> make case.Dimension case.Smoothness
    ]

let private oblique (case: Case) =
    Direction.ofVector
        [
            for axis in 1 .. case.Dimension -> sin (float axis * (1.0 + 5.0 * case.Share))
        ]

let private s = Smoothness.create 1.5 2.0

let private refuses (words: string list) (make: unit -> 'T) =
    let message =
        Expect.throwsC (make >> ignore) (fun error -> (error :?> ArgumentException).Message)

    for word in words do
        Expect.stringContains message word "the refusal"

[<Tests>]
let tests =
    testList
        "Weights"
        [
            Check.property "the identities hold in every zone, by integrating the values" 400 any (fun case ->
                for weights in both case do
                    for finding in Checks.identities (weights case.Lambda) do
                        Expect.isTrue finding.Holds $"{finding}")

            test "a rotated staircase has its norms and second moments on a fine grid" {
                let theta = 0.6
                let weight = Weight.create 2 s 0.05 |> Weight.rotate (Direction.ofAngle theta)
                let n, reach = 900, 0.45
                let area = (2.0 * reach / float n) ** 2.0

                let values =
                    [|
                        for i in 0 .. n * n - 1 do
                            let at k =
                                reach * ((2.0 * float k + 1.0) / float n - 1.0)

                            let x, y = at (i / n), at (i % n)

                            x * cos theta + y * sin theta,
                            y * cos theta - x * sin theta,
                            Weight.valueAt [| x; y |] weight
                    |]

                let integral f = area * Array.sumBy f values
                Check.within 2e-3 1.0 (integral (fun (_, _, k) -> k)) "integral"
                Check.within 2e-3 3.0 (integral (fun (_, _, k) -> abs k)) "L1"
                Check.within 1e-2 (Weight.l2 weight) (sqrt (integral (fun (_, _, k) -> k * k))) "L2"
                Check.within 1e-4 (0.05 ** (2.0 / 1.5) / 3.0) (integral (fun (a, _, k) -> a * a * k)) "along"
                Check.within 1e-4 (0.05 / 12.0) (integral (fun (_, b, k) -> b * b * k)) "across"
            }

            Check.property "quadrature gives the second moments of the uniform marginals" 40 any (fun case ->
                let direction = oblique case

                let weight =
                    Weight.lightest case.Dimension case.Smoothness (0.3 + 0.6 * case.Share)
                    |> Weight.rotate direction

                let centre = Array.init case.Dimension float

                Direction.frame direction
                |> List.iteri (fun column axis ->
                    let square (t: float[]) =
                        (axis |> List.mapi (fun i c -> c * (t[i] - centre[i])) |> List.sum) ** 2.0

                    let half =
                        if column = 0 then
                            List.head (Weight.u weight)
                        else
                            List.last (Weight.v weight)

                    Check.within 1e-12 (half * half / 3.0) (Weight.apply square centre weight) $"column {column}"))

            Check.property "the lightest weight is no heavier than the paper's, or than a box" 300 any (fun case ->
                let lightest = Weight.lightest case.Dimension case.Smoothness case.Lambda
                let paper = Weight.create case.Dimension case.Smoothness case.Lambda
                Expect.isLessThanOrEqual (Weight.l2 lightest) (Weight.l2 paper) "paper's"

                if case.Zone = P2 || case.Zone = P3 then
                    let u, v = case.Lambda ** (1.0 / case.Gamma), case.Lambda ** (1.0 / case.Beta) / 2.0
                    let box = Weight.ofSteps case.Dimension case.Smoothness case.Lambda [ u ] [ v ]
                    Expect.isLessThanOrEqual (Weight.l2 lightest) (Weight.l2 box * (1.0 + 1e-9)) "box")

            Check.property
                "the balance gives the least λ that meets (17)"
                200
                (Gen.zip any (between -2.0 1.0))
                (fun (case, c1) ->
                    let c1, epsilon = 10.0 ** c1, 0.9 * case.Lambda

                    for balance, weights in List.zip [ Balance.paper; Balance.lightest ] (both case) do
                        let lambda = balance case.Dimension case.Smoothness epsilon c1

                        let surplus size =
                            c1 * size / (Rate.scale epsilon * Weight.l2 (weights size))

                        Expect.isTrue (lambda = 1.0 || surplus lambda > 1.0 - 1e-6) $"λ = {lambda} meets it"

                        for step in 0..40 do
                            let below = lambda * (1.0 - 1e-5) * 0.9 ** float step
                            Expect.isLessThan (surplus below) 1.0 $"{below} is below λ = {lambda}")

            test "weights are values" {
                let k = Weight.create 2 s 0.05

                let turned () =
                    Weight.create 2 s 0.05 |> Weight.rotate (Direction.ofAngle 0.6)

                Expect.equal (turned (), hash (turned ())) (turned (), hash (turned ())) "same parameters"
                Expect.notEqual (turned ()) k "rotated"
                Expect.notEqual (Weight.lightest 2 s 0.05) k "lightest"
                Expect.equal (Weight.ofSteps 2 s 0.05 (Weight.u k) (Weight.v k)) k "from its steps"
                Expect.equal [ for box in Weight.boxes k -> box.Sign, sign box.Height ] [ 1, 1; -1, -1; 1, 1 ] "signs"
                Expect.stringStarts $"{k}" "2 steps in P2 (γ = 1.5, β = 2), λ = 0.05, u = [0.1357; 0.2236]" "text"
            }

            test "bad input is refused by name" {
                refuses [ "gamma"; "above 0" ] (fun () -> Smoothness.create 0.0 1.0)
                refuses [ "beta"; "above 0" ] (fun () -> Smoothness.create 1.0 nan)
                refuses [ "gamma"; "at most 2" ] (fun () -> Weight.create 2 (Smoothness.create 2.5 2.0) 0.1)
                refuses [ "beta"; "at most 2" ] (fun () -> Balance.paper 2 (Smoothness.create 1.0 3.0) 0.1 1.0)
                refuses [ "dimension"; "at least 1" ] (fun () -> Weight.create 0 s 0.1)
                refuses [ "lambda"; "at most 1" ] (fun () -> Weight.create 2 s 1.5)
                refuses [ "lambda"; "half-widths" ] (fun () -> Weight.create 2 (Smoothness.create 0.01 0.01) 0.1)
                refuses [ "lambda"; "L2 norm" ] (fun () -> Weight.create 5 (Smoothness.create 0.1 0.1) 0.01)

                refuses [ "lambda"; "values" ] (fun () ->
                    Weight.create 5 (Smoothness.create 0.1 0.1) 0.1 |> Weight.boxes)

                refuses [ "lambda"; "steps apart" ] (fun () ->
                    Weight.create 2 (Smoothness.create (2.0 - 1e-15) 2.0) 0.999)

                refuses [ "epsilon"; "below 1" ] (fun () -> Balance.lightest 2 s 1.0 1.0)
                refuses [ "c1" ] (fun () -> Balance.lightest 2 s 0.1 0.0)
                refuses [ "direction" ] (fun () -> Weight.create 3 s 0.1 |> Weight.rotate (Direction.ofAngle 1.0))
                refuses [ "point" ] (fun () -> Weight.create 2 s 0.1 |> Weight.valueAt [ 0.0 ])
                refuses [ "v must"; "decreasing" ] (fun () -> Weight.ofSteps 2 s 0.1 [ 0.1; 0.2 ] [ 0.1; 0.2 ])
                refuses [ "vector"; "zero" ] (fun () -> Direction.ofVector [ 0.0; 0.0 ])
                refuses [ "epsilon"; "100000" ] (fun () -> DirectionNet.covering 3 1e-3)
                refuses [ "local model" ] (fun () -> Window.create (Smoothness.create 2.0 2.0) 0.1 (Direction.axis 2 0))
            }
        ]
