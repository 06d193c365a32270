/// What the estimators of sections 2 and 5 promise.
module Selection.Rules

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open Composite

let private slab = Smoothness.create 1.0 2.0

let private minimax = Estimator.minimax slab

let private noise = Noise.gaussian 0.1

let private scaled (grid: Grid) =
    let values = Grid.toArray grid
    let low, high = Array.min values, Array.max values
    grid |> Grid.map (fun value -> (value - low) / (high - low))

let private ring (shape: int list) =
    Grid.sample shape (fun x -> sqrt (abs (Array.sumBy (fun t -> t * t) x - 0.45)))
    |> scaled

let private errors (truth: Grid) (estimate: Grid) =
    Grid.map2 (fun a b -> abs (a - b)) truth estimate |> Grid.toArray

let private rmse truth estimate =
    errors truth estimate |> Array.averageBy (fun e -> e * e) |> sqrt

let private inner (margin: int) (grid: Grid) =
    Grid.crop (List.replicate grid.Rank margin) (Grid.shape grid |> List.map (fun n -> n - 2 * margin)) grid

let private refused (cause: string) (action: unit -> 'Result) =
    let error = Expect.throwsC (action >> ignore) id
    Expect.isTrue (error :? ArgumentException) $"%A{error}"
    Expect.stringContains error.Message cause "the cause"

let private anyZone =
    gen {
        let! case = Zones.any |> Gen.filter (fun case -> case.Dimension <= 3)
        let shape = [ [ 301 ]; [ 43; 37 ]; [ 13; 17; 11 ] ][case.Dimension - 1]
        return case.Smoothness, Noise.add noise (int (1000.0 * case.Share)) (ring shape)
    }

let private section5 =
    testList
        "section 5"
        [
            Check.property
                "follows a·y + b in every zone"
                40
                (Gen.zip anyZone (Gen.elements [ -3.0, 7.0; 1e-30, 0.0; 1e30, -1e30 ]))
                (fun ((s, data), (a, b)) ->
                    let fit = Estimator.fit (Estimator.minimax s |> Estimator.withDirections 5)
                    let expected = (fit data).Estimate

                    let actual =
                        (data |> Grid.map (fun y -> a * y + b) |> fit).Estimate
                        |> Grid.map (fun y -> (y - b) / a)

                    Check.within 1e-5 0.0 (Array.max (errors expected actual)) "the greatest difference")

            Check.property "returns noiseless data unchanged in every zone" 40 anyZone (fun (s, data) ->
                let fit =
                    Estimator.fit (Estimator.minimax s |> Estimator.withNoise (Noise.gaussian 0.0)) data

                Expect.equal fit.Estimate data "the estimate")

            test "keeps a constant beside a step, up to the border" {
                let data = Grid.sample [ 64; 64 ] (fun x -> if x[0] > 0.8 then 9.0 else 5.0)

                let fit =
                    Estimator.fit (minimax |> Estimator.withLambda 0.04 |> Estimator.withNoise noise) data

                fit.Estimate
                |> Grid.crop [ 0; 0 ] [ 48; 64 ]
                |> Grid.toArray
                |> Array.iter (fun y -> Check.within 1e-5 5.0 y "a cell")
            }

            test "is identical for any number of threads" {
                for shape in [ [ 330; 301 ]; [ 40; 41; 43 ] ] do
                    let data = Noise.add noise 3 (ring shape)

                    let fit threads =
                        Estimator.fit (minimax |> Estimator.withDirections 6 |> Estimator.withThreads threads) data

                    let one, many = fit 1, fit 5
                    Expect.equal (many.Estimate, many.StandardError) (one.Estimate, one.StandardError) "the fit"
            }

            test "chooses the gradient's direction on a noiseless ridge in P1" {
                for along, side, count, tolerance in
                    [
                        [ cos 0.6; sin 0.6 ], 96, 32, Math.PI / 32.0
                        [ 0.6; 0.48; -0.64 ], 28, 40, 0.35
                    ] do
                    let truth = Direction.ofVector along

                    let data =
                        Grid.sample (List.replicate along.Length side) (fun x -> exp (Seq.sum (Seq.map2 (*) along x)))

                    let estimator =
                        minimax
                        |> Estimator.withLambda 0.04
                        |> Estimator.withDirections count
                        |> Estimator.withNoise (Noise.gaussian 0.0)

                    let field = (Estimator.fit estimator data).Direction.Value

                    for found in
                        field.Components
                        |> Seq.map (inner (side / 3) >> Grid.toArray)
                        |> Array.transpose do
                        Check.within tolerance 0.0 (Direction.angleBetween truth (Direction.ofVector found)) "the angle"
            }

            test "reports no direction for the cube" {
                let fit =
                    Estimator.fit (Estimator.minimax (Smoothness.create 1.0 1.0)) (Noise.add noise 1 (ring [ 48; 48 ]))

                Expect.isNone fit.Direction "the direction"
            }

            test "beats the best Gaussian filter, at 0.117, on a ring with a cusp" {
                let truth = ring [ 256; 256 ]
                let fit = Estimator.fit minimax (Noise.add noise 1 truth)
                Expect.isLessThan (Array.max (errors (inner 40 truth) (inner 40 fit.Estimate))) 0.105 "the sup error"
                Expect.isEmpty fit.Warnings "the warnings"
            }

            test "takes λ from the balance, whether the noise is small or large" {
                for sigma in [ 0.02; 0.2; 0.8 ] do
                    let model = Noise.gaussian sigma

                    let estimator =
                        minimax
                        |> Estimator.withBiasConstant 1.5
                        |> Estimator.withDirections 1
                        |> Estimator.withNoise model

                    let fit = ring [ 256; 256 ] |> Noise.add model 1 |> Estimator.fit estimator
                    let expected = Balance.lightest 2 slab (sigma * 2.0 / 256.0) 1.5
                    // Heavy noise blurs the data's range, which λ depends on.
                    let share = if sigma < 0.5 then 0.2 else 0.35
                    Check.within (share * expected) expected (Fit.lambda fit).Value $"λ at σ = %g{sigma}"
            }

            test "an outlier changes nothing beyond twice the weight's reach" {
                let data = Noise.add noise 1 (ring [ 96; 96 ])

                let fit =
                    Estimator.fit (
                        minimax
                        |> Estimator.withLambda 0.02
                        |> Estimator.withDirections 8
                        |> Estimator.withNoise noise
                    )

                let spoilt =
                    data
                    |> Grid.toArray
                    |> Array.updateAt (20 * 96 + 20) 1e300
                    |> Grid.create [ 96; 96 ]
                    |> fit

                let far = Grid.crop [ 36; 0 ] [ 60; 96 ]

                let changed =
                    errors (far (fit data).Estimate) (far spoilt.Estimate)
                    |> Array.filter (fun e -> e > 1e-4)

                Expect.isLessThan
                    changed.Length
                    6
                    "the far cells that change, because rounding breaks a tie another way"

                let harmed = spoilt.Estimate |> Grid.toArray |> Array.filter (fun y -> abs y > 2.0)
                Expect.isLessThan harmed.Length (15 * 15) "the cells that the outlier reaches"
                Expect.isGreaterThan spoilt.Estimate[20, 20] 1e297 "the outlier's own cell"
            }

            test "flags cells where nothing is acceptable, where the literal estimator gives 0 and clips" {
                let data = Grid.sample [ 64; 64 ] (fun x -> if x[0] * x[1] > 0.0 then 0.5 else 5.0)

                let fit =
                    Estimator.withLambda 0.05
                    >> Estimator.withDirections 4
                    >> Estimator.withNoise (Noise.gaussian 0.001)
                    >> Estimator.fit

                let usual, literal = fit minimax data, fit (Estimator.literal slab) data

                Expect.equal
                    (usual.Selection.Value.Unacceptable[32, 32], usual.Selection.Value.Unacceptable[5, 5])
                    (1.0, 0.0)
                    "the flags"

                Expect.isGreaterThan usual.Estimate[32, 32] 0.49 "the least statistic's value"
                Expect.stringContains (String.concat " " usual.Warnings) "No direction was acceptable" "the warning"
                Expect.equal literal.Estimate[32, 32] 0.0 "(18)"
                Check.within 1e-12 (log (log (32.0 / 0.001))) literal.Estimate[5, 58] "(19)"
                Check.within 1e-5 0.5 literal.Estimate[5, 5] "an ordinary cell"
            }

            test "the literal estimator uses the ε-net, and refuses one that is too large" {
                let fit sigma =
                    ring [ 16; 16 ]
                    |> Estimator.fit (Estimator.literal slab |> Estimator.withNoise (Noise.gaussian sigma))

                Expect.equal
                    (fit 0.4).Selection.Value.Labels.Length
                    (DirectionNet.covering 2 0.05).Count
                    "the directions"

                refused "ε-net" (fun () -> fit 1e-4)
            }

            test "reports progress, and stops when cancelled" {
                use source = new CancellationTokenSource()
                let shares = ResizeArray()

                let progress share =
                    shares.Add share

                    if share > 0.5 then
                        source.Cancel()

                Expect.throwsT<OperationCanceledException>
                    (fun () ->
                        Noise.add noise 1 (ring [ 64; 64 ])
                        |> Estimator.fitWith progress source.Token minimax
                        |> ignore)
                    "the stop"

                Expect.isAscending shares "the progress"
                Expect.isLessThan (Seq.last shares) 0.6 "the last share"
            }
        ]

let private section2 =
    let bandwidths = [ 1.0; 2.0; 4.0; 8.0; 16.0; 32.0 ]

    let error truth data family =
        rmse truth (Estimator.fit (Estimator.select family) data).Estimate

    testList
        "section 2"
        [
            test "beats every single bandwidth on peaks of unlike widths" {
                let peaks (x: float[]) =
                    [ -0.6, 0.01; 0.0, 0.1; 0.5, 0.03 ]
                    |> List.sumBy (fun (c, w) -> 1.0 / (1.0 + ((x[0] - c) / w) ** 2.0))

                let truth = Grid.sample [ 2048 ] peaks
                let error = error truth (Noise.add noise 1 truth)

                let single =
                    bandwidths |> List.map (fun h -> error (Family.bandwidths [ h ])) |> List.min

                Expect.isLessThan (error (Family.bandwidths bandwidths)) (0.9 * single) "the RMSE"
            }

            test "products and ridges gain where the function varies along one direction" {
                let round = Family.bandwidths [ 1.0; 2.0; 4.0 ]

                for angle, family in
                    [
                        0.0, Family.anisotropic [ 1.0; 2.0; 4.0 ]
                        Math.PI / 4.0, Family.ridges [ 1.0; 3.0 ] 16.0 4
                    ] do
                    let truth =
                        Grid.sample [ 128; 128 ] (fun x -> abs (sin (8.0 * (x[0] * cos angle + x[1] * sin angle))))

                    let error = error truth (Noise.add noise 1 truth)
                    Expect.isLessThan (error family) (0.8 * error round) $"%O{family}"
            }

            test "takes the widest weight nearly everywhere in pure noise" {
                let data = Grid.sample [ 96; 96 ] (fun _ -> 0.0) |> Noise.add noise 1

                let fit =
                    Estimator.fit (Estimator.select (Family.bandwidths [ 1.0; 2.0; 4.0 ])) data

                let widest = fit.Selection.Value.Chosen |> Grid.toArray |> Array.filter ((=) 2.0)
                Expect.isGreaterThan (float widest.Length) (0.9 * float data.Count) "the cells"
            }

            test "refuses what does not fit the data" {
                let fit estimator =
                    Estimator.fit estimator (Noise.add noise 1 (ring [ 20; 20 ]))

                let line = DiscreteWeight.ofGrid "line" (Grid.ofArray [| 0.25; 0.5; 0.25 |])
                refused "'line'" (fun () -> fit (Estimator.select (Family.ofWeights [ line ])))

                refused "Fallback" (fun () ->
                    fit (Estimator.select (Family.bandwidths [ 1.0 ]) |> Estimator.withFallback 1))

                refused "wider than memory allows" (fun () -> fit (Estimator.select (Family.bandwidths [ 1e9 ])))
                refused "wider than memory allows" (fun () -> fit (Estimator.select (Family.ridges [ 1.0 ] 2500.0 500)))
            }
        ]

let private descriptors =
    testList
        "descriptors"
        [
            test "are values that print their options" {
                let make () =
                    minimax
                    |> Estimator.withLambda 0.01
                    |> Estimator.withDirections 8
                    |> Estimator.withFill

                Expect.equal (make ()) (make ()) "equality"
                Expect.notEqual (make ()) (make () |> Estimator.withPower 1.0) "another option"

                Expect.equal
                    (string (make ()))
                    "Minimax estimator for γ = 1, β = 2; λ = 0.01; 8 directions; filling missing cells"
                    "the text"
            }

            test "cannot be invalid" {
                refused "gamma" (fun () -> Estimator.minimax (Smoothness.create 2.5 1.0))
                refused "lambda" (fun () -> Estimator.withLambda nan minimax)
                refused "lambda" (fun () -> Estimator.withLambda 1.5 minimax)
                refused "directions" (fun () -> Estimator.withDirections 0 minimax)
                refused "minimax" (fun () -> Estimator.withLambda 0.1 Estimator.adaptive)
                refused "family" (fun () -> Estimator.withThresholdConstant 1.0 minimax)
                refused "adaptive" (fun () -> Estimator.surroundings minimax [ 9 ] (Region([ 0 ], [ 3 ])))
            }
        ]

[<Tests>]
let tests = testList "selection rules" [ section5; section2; descriptors ]
