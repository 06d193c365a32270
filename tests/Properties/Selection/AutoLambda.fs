/// The choice of λ from the data, for the estimator of section 5.
module Selection.AutoLambda

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open Composite

let private balanced =
    Estimator.minimax (Smoothness.create 1.0 2.0) |> Estimator.withDirections 12

let private auto = Estimator.withAutoLambda balanced

let private observe (seed: int) (truth: Grid) =
    Noise.add (Noise.gaussian 0.05) seed truth

let private front (shape: int list) =
    Grid.sample shape (fun x -> 0.5 * tanh ((Array.last x - 0.3 * sin (2.0 * x[0]) - 0.1) / 0.04))

let private spots =
    Grid.sample [ 96; 96 ] (fun x -> (sin (9.0 * x[0]) * sin (11.0 * x[1])) ** 8.0)

let private lambda (estimator: Estimator) (data: Grid) =
    (data |> Estimator.fit estimator |> Fit.lambda).Value

let private error (truth: Grid) (data: Grid) (estimator: Estimator) =
    Risk.supInside (List.min (Grid.shape truth) / 8) truth (Estimator.fit estimator data).Estimate

let private withHole (data: Grid) =
    Grid.mask (Grid.sample (Grid.shape data) (fun x -> if abs (x[0] + 0.5) < 0.1 then 0.0 else 1.0)) data

let private anyZone =
    gen {
        let! case = Zones.any |> Gen.filter (fun case -> case.Dimension <= 3)

        let! shapes =
            Gen.elements [ [ [ 301 ]; [ 43; 37 ]; [ 13; 17; 11 ] ]; [ [ 5 ]; [ 2; 9 ]; [ 3; 2; 4 ] ] ]

        let! weight = Gen.elements [ id; Estimator.withPaperWeight ]

        return
            Estimator.minimax case.Smoothness |> Estimator.withDirections 4 |> weight,
            front shapes[case.Dimension - 1] |> observe 1 |> withHole
    }

let private accuracy =
    [
        for name, truth in
            [
                "a curve with peaks", Grid.sample [ 2048 ] (fun x -> sin (20.0 * x[0]) ** 40.0)
                "a front", front [ 128; 128 ]
                "spots", spots
                "a gentle hill", Grid.sample [ 96; 96 ] (fun x -> exp (-x[0] * x[0] - x[1] * x[1]))
                "a sheet in a volume", front [ 24; 24; 24 ]
            ] do
            test $"comes near the best λ of a scan on %s{name}" {
                let data = observe 2 truth

                let least =
                    [ 3..14 ]
                    |> List.map (fun k -> balanced |> Estimator.withLambda (0.5 ** float k) |> error truth data)
                    |> List.min

                // The sup error wavers by a fifth between neighbouring λ, and the scan takes the luckiest.
                Expect.isLessThan (error truth data auto) (1.4 * least) "sup error"
            }

        test "keeps spots that the balance (17) smears" {
            let data = observe 3 spots
            Expect.isLessThan (error spots data auto) (0.5 * error spots data balanced) "sup error"
        }

        test "smooths more than the balance (17) where nothing is lost by it" {
            let data = Grid.sample [ 96; 96 ] (fun x -> 0.5 * x[0]) |> observe 4
            Expect.isGreaterThan (lambda auto data) (lambda balanced data) "λ"
        }

        test "warns if it can remove little noise" {
            let data = Grid.sample [ 400 ] (fun x -> 5.0 * float (sign x[0])) |> observe 5
            Expect.exists (Estimator.fit auto data).Warnings (fun text -> text.Contains "little noise") "a jump"
        }
    ]

let private behaviour =
    [
        Check.property "is the fit of the λ that it reports, whatever the threads" 30 anyZone (fun (estimator, data) ->
            let fit threads =
                Estimator.fit (estimator |> Estimator.withAutoLambda |> Estimator.withThreads threads) data

            let one = fit 1
            let given = estimator |> Estimator.withLambda (Fit.lambda one).Value
            Expect.equal (fit 3).Estimate one.Estimate "threads"
            Expect.equal (Estimator.fit given data).Estimate one.Estimate "the same λ")

        test "is moved little by a hole, and not by the data's units" {
            let data = front [ 96; 96 ] |> observe 6
            let whole = log (lambda auto data)
            Check.within (log 1.5) whole (log (lambda auto (withHole data))) "a hole"
            Check.within 0.01 whole (log (lambda auto (data |> Grid.map (fun y -> 1e40 * (3.0 - y))))) "units"
        }

        test "uses the border if the data lie there" {
            let rim = Grid.sample [ 4000 ] (fun x -> if x[0] > 0.9 then 1.0 else 0.0)
            let data = Grid.sample [ 4000 ] (fun x -> sin (300.0 * x[0])) |> observe 7
            Expect.isLessThan (lambda auto (Grid.mask rim data)) (0.5 * Math.PI / 300.0) "under a quarter of a period"
        }

        test "leaves data without noise as they are" {
            let fit = spots |> Estimator.fit (auto |> Estimator.withNoise (Noise.gaussian 0.0))
            Check.within 1e-12 0.0 (Risk.sup spots fit.Estimate) "sup error"
        }

        test "reports progress in order, and stops at any stage" {
            let data = observe 8 spots
            let shares = ResizeArray<float>()
            Estimator.fitWith shares.Add CancellationToken.None auto data |> ignore
            Expect.isAscending shares "in order"
            Expect.equal (Seq.last shares) 1.0 "the end"

            for stop in [ 0.05; 0.3; 0.8 ] do
                use source = new CancellationTokenSource()

                let report share =
                    if share > stop then
                        source.Cancel()

                Expect.throwsT<OperationCanceledException>
                    (fun () -> Estimator.fitWith report source.Token auto data |> ignore)
                    $"at %g{stop}"
        }

        test "gives way to a later option, and hides no error" {
            Expect.equal (Estimator.withLambda 0.1 auto) (Estimator.withLambda 0.1 balanced) "a given λ"
            Expect.equal (balanced |> Estimator.withLambda 0.1 |> Estimator.withAutoLambda) auto "and back"
            Expect.stringContains (string auto) "λ from the data" "the text"
            Expect.throwsT<ArgumentException> (fun () -> Estimator.withAutoLambda Estimator.adaptive |> ignore) "owner"
            let wrongNet = auto |> Estimator.withNet (DirectionNet.even 3 4)
            Expect.throwsT<ArgumentException> (fun () -> Estimator.fit wrongNet (observe 9 spots) |> ignore) "the net"
        }
    ]

[<Tests>]
let tests = testList "λ from the data" (accuracy @ behaviour)
