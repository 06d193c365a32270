/// What the default estimator promises, whatever the data.
module Adaptive.Behaviour

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open Composite

let private sigma = 0.1
let private noise = Noise.gaussian sigma
let private known = Estimator.adaptive |> Estimator.withNoise noise
let private fit = Estimator.fit known

let private index (x: float[]) =
    x[0] + 0.4 * Array.sumBy (fun t -> t * t + 0.5 * t) x[1..]

let private folds (shape: int list) =
    Grid.sample shape (index >> (*) 4.0 >> sin >> abs)

/// Folds, with a fine weave on one half, so that every stage has work to do.
let private woven (shape: int list) =
    let weave (x: float[]) =
        x
        |> Array.fold (fun product t -> product * sin (0.55 * float (List.max shape) * t)) 0.4

    Grid.map2 (+) (folds shape) (Grid.sample shape (fun x -> if x[0] > 0.0 then weave x else 0.0))

let private shapes = [ [ 701 ]; [ 150; 131 ]; [ 29; 26; 33 ] ]

let private median (values: float[]) = (Array.sort values).[values.Length / 2]

let private invariance =
    [
        for shape in shapes do
            let noisy = woven shape |> Noise.add noise 1

            test $"gives the same bits for any number of threads on %A{shape}" {
                let holed =
                    noisy
                    |> Grid.mask (Grid.sample shape (fun x -> if abs x[0] < 0.05 then 0.0 else 1.0))

                for data in [ noisy; holed ] do
                    let on threads =
                        Estimator.fit (Estimator.withThreads threads known) data

                    let one = on 1

                    for threads in [ 2; 7 ] do
                        Expect.equal (on threads) one $"{threads} threads"
            }

            test $"agrees across vector widths on %A{shape}" {
                let widest = (fit noisy).Estimate

                for width in Enum.GetValues<Core.Kernels.VectorWidth>() do
                    let narrow = Core.AdaptiveEstimator(Noise = noise, Width = width).Fit noisy
                    Check.within (0.01 * sigma) 0.0 (Risk.rmse widest narrow.Estimate) $"{width}"
            }

            test $"treats flipped and transposed data alike on %A{shape}" {
                let flip (grid: Grid) =
                    grid |> Grid.toArray |> Array.rev |> Grid.create (Grid.shape grid)

                // The last axis becomes the first.
                let turn (grid: Grid) =
                    let last = Seq.last grid.Shape

                    let turned =
                        Grid.toArray grid |> Array.chunkBySize last |> Array.transpose |> Array.concat

                    Grid.create (last :: List.take (grid.Rank - 1) (Grid.shape grid)) turned

                let estimate = (fit noisy).Estimate
                let error = Risk.rmse (woven shape) estimate

                for name, change in [ "flipped", flip; "transposed", turn ] do
                    let other = (fit (change noisy)).Estimate
                    Expect.isLessThan (Risk.rmse (change estimate) other) (0.5 * error) $"{name}: the difference"
                    Check.within (0.06 * error) error (Risk.rmse (change (woven shape)) other) $"{name}: the error"
            }

            test $"returns noiseless data essentially unchanged on %A{shape}" {
                for truth in [ folds shape; Grid.sample shape (index >> sign >> float) ] do
                    Check.within
                        5e-3
                        0.0
                        (Risk.sup truth (Estimator.fit Estimator.adaptive truth).Estimate)
                        "σ estimated"

                    Expect.equal
                        (Estimator.fit (Estimator.withNoise (Noise.gaussian 0.0) known) truth).Estimate
                        truth
                        "σ = 0"
            }

        Check.property
            "improves on the data for any shape and spacing"
            40
            (Gen.choose (1, 3)
             >>= fun rank ->
                 Gen.listOfLength rank (Gen.zip (Gen.choose (1, 60 / rank)) (Gen.elements [ 1.0; 1.0; 2.0; 50.0 ])))
            (fun axes ->
                let shape, spacing = List.unzip axes
                let truth = Grid.sampleSpaced shape spacing (fun x -> 0.3 * Array.sum x)
                let noisy = Noise.add noise 1 truth
                let result = fit noisy

                // A plane leaves half of the noise or less, unless there are too few cells to average.
                Expect.isLessThan
                    (Risk.rmse truth result.Estimate)
                    (sigma * (0.55 + 2.0 / sqrt (float truth.Count)))
                    "the error"

                Expect.all
                    (Grid.toArray result.StandardError)
                    (fun value -> value > 0.0 && value < 1.5 * sigma)
                    "the standard error")
    ]

let private outputs =
    [
        for shape in [ [ 1000 ]; [ 96; 96 ]; [ 32; 32; 32 ] ] do
            for name, truth in
                [
                    "folds", folds shape
                    "a weave", woven shape
                    "a hill", Grid.sample shape (Array.sumBy cos)
                ] do
                test $"has a standard error near the real spread for {name} on %A{shape}" {
                    let runs = 12
                    let fits = [ for seed in 1..runs -> fit (Noise.add noise seed truth) ]

                    let byCell part =
                        fits |> List.map (part >> Grid.toArray) |> Array.transpose

                    let spread (values: float[]) =
                        let mean = Array.average values
                        sqrt (Array.sumBy (fun value -> (value - mean) ** 2.0) values / float (runs - 1))

                    let ratios =
                        Array.map2
                            (fun stated values -> Array.average stated / spread values)
                            (byCell _.StandardError)
                            (byCell _.Estimate)

                    Check.within 0.25 1.0 (median ratios) "the median ratio"
                }

        for shape in [ [ 96; 96 ]; [ 40; 40; 40 ] ] do
            test $"finds the direction of the gradient on %A{shape}" {
                let field = (fit (Noise.add noise 1 (folds shape))).Direction.Value

                let gradient (x: float[]) =
                    Array.mapi (fun axis t -> if axis = 0 then 1.0 else 0.8 * t + 0.2) x

                let part axis =
                    Grid.sample shape (fun x -> (gradient x).[axis] / sqrt (Array.sumBy (fun t -> t * t) (gradient x)))

                let cosines =
                    field.Components
                    |> Seq.mapi (fun axis found -> Grid.map2 (*) found (part axis))
                    |> Seq.reduce (Grid.map2 (+))

                Expect.isGreaterThan (median (Array.map abs (Grid.toArray cosines))) (cos 0.05) "the median cosine"
                Expect.isGreaterThan (median (Grid.toArray field.Strength)) 0.8 "a pronounced direction"
            }

            test $"finds no pronounced direction in pure noise on %A{shape}" {
                let field =
                    (fit (Grid.sample shape (fun _ -> 0.0) |> Noise.add noise 1)).Direction.Value

                Expect.isLessThan (median (Grid.toArray field.Strength)) 0.2 "the median strength"
            }

        test "reports progress that rises to 1" {
            let reports = ResizeArray()

            Estimator.fitWith reports.Add CancellationToken.None known (Noise.add noise 1 (folds [ 64; 64 ]))
            |> ignore

            Expect.isAscending reports "the shares"
            Expect.isGreaterThan (Seq.length (Seq.distinct reports)) 3 "several of them"
            Expect.equal (Seq.last reports) 1.0 "the last"
        }

        test "stops at the first report after it is cancelled" {
            use source = new CancellationTokenSource()
            let reports = ResizeArray()

            let cancel share =
                reports.Add share
                source.Cancel()

            let data = Noise.add noise 1 (folds [ 64; 64 ])

            Expect.throwsT<OperationCanceledException>
                (fun () -> Estimator.fitWith cancel source.Token known data |> ignore)
                "midway"

            Expect.hasLength reports 1 "the reports"
        }
    ]

let private regions =
    [
        for shape, start, size in
            [
                [ 30000 ], [ 14001 ], [ 999 ]
                [ 500; 450 ], [ 203; 197 ], [ 70; 51 ]
                [ 130; 40; 40 ], [ 53; 0; 5 ], [ 20; 40; 9 ]
            ] do
            let noisy = folds shape |> Noise.add noise 1
            let whole = lazy (fit noisy)

            let agrees (expected: Fit) (part: Grid -> Grid) (actual: Grid) =
                let gaps =
                    Grid.map2 (/) (Grid.map2 (-) actual (part expected.Estimate)) (part expected.StandardError)

                Check.within
                    0.25
                    0.0
                    (Risk.rmse (Grid.map (fun _ -> 0.0) gaps) gaps)
                    "the difference, in standard errors"

                Check.within (0.05 * sigma) 0.0 (Risk.sup (part expected.Estimate) actual) "the largest difference"

            test $"fits a region of %A{shape} as the whole does" {
                let region = Region(Array.ofList start, Array.ofList size)
                let outer = Estimator.surroundings known shape region
                Expect.isLessThan outer.Shape[0] shape[0] "the halo leaves cells out"

                agrees
                    whole.Value
                    (Grid.crop start size)
                    (Estimator.fitRegion known shape region (noisy.Crop outer)).Estimate
            }

            test $"leaves no seams between the tiles of %A{shape}" {
                let tiled threads =
                    Core
                        .AdaptiveEstimator(Noise = noise, TileSide = shape[0] / 2, Threads = Nullable threads)
                        .Fit(noisy)
                        .Estimate

                let serial = tiled 1
                Expect.notEqual serial whole.Value.Estimate "there are several tiles"
                Expect.equal (tiled 8) serial "tiles side by side"
                agrees whole.Value id serial
            }

        test "refuses a region without a noise model, or with the wrong cells" {
            let data, region = folds [ 20; 20 ], Region([| 0; 0 |], [| 5; 5 |])

            for estimator, cells, cause in
                [
                    Estimator.adaptive, data, "Noise"
                    known, Grid.crop [ 0; 0 ] [ 5; 5 ] data, "surroundings"
                ] do
                let error =
                    Expect.throwsC (fun () -> Estimator.fitRegion estimator [ 20; 20 ] region cells |> ignore) id

                Expect.stringContains error.Message cause "the cause"
        }
    ]

let private holes =
    [
        test "is as good beside a long hole as without it" {
            let truth = Grid.sample [ 1024 ] (fun x -> sin (5.0 * x[0]))

            let keep =
                Grid.sample [ 1024 ] (fun x -> if abs (x[0] + 0.6) < 0.2 then 0.0 else 1.0)

            let squares (spoil: Grid -> Grid) =
                List.sum
                    [
                        for seed in 1..8 do
                            let estimate = (truth |> Noise.add noise seed |> spoil |> fit).Estimate

                            for cell in 400..1023 do
                                (estimate[cell] - truth[cell]) ** 2.0
                    ]

            Expect.isLessThan (squares (fun data -> data.Mask keep)) (1.5 * squares id) "squared error"
        }
    ]

[<Tests>]
let tests =
    testList "the adaptive estimator" (invariance @ outputs @ regions @ holes)
