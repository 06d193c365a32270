/// The survey against noise whose model is known, and that is simulated here rather than by the library.
module Data.NoiseFinding

open System
open Expecto
open Composite

let private side = 192

let private scene (shape: int list) =
    Grid.sample shape (fun x -> 0.5 + 0.45 * sin (3.0 * x[0] + Array.sumBy (fun t -> t * t) x))

let private image = scene [ side; side ]

let private white (seed: int) (shape: int list) =
    Grid.sample shape (fun _ -> 0.0) |> Noise.add (Noise.gaussian 1.0) seed

let private find (data: Grid) =
    Noise.resolve Noise.auto data :?> Core.GaussianNoise

let private add (sigma: float) (noise: Grid) (signal: Grid) =
    Grid.map2 (fun g z -> g + sigma * z) signal noise

/// White noise plus a multiple of itself a lag away, of variance 1. Cells that far apart correlate by w / (1 + w²).
let private echo (weight: float) (lag: int list) (shape: int list) =
    let wide = white 1 (List.map2 (+) shape lag)

    (Grid.crop (List.map (fun _ -> 0) lag) shape wide, Grid.crop lag shape wide)
    ||> Grid.map2 (fun a b -> (a + weight * b) / sqrt (1.0 + weight * weight))

let private sometimes (share: float) (change: Random -> float -> float) (data: Grid) =
    let random = Random 1

    data
    |> Grid.map (fun y -> if random.NextDouble() < share then change random y else y)

let private finding =
    [
        test "finds nothing but σ in white noise" {
            for shape in [ [ 3000 ]; [ 150; 170 ]; [ 30; 36; 40 ] ] do
                for seed in 1..3 do
                    let found = find (scene shape |> add 0.1 (white seed shape))
                    Expect.equal found (Core.GaussianNoise found.Sigma) $"%A{shape}"
        }

        for shape, lag, weight in
            [
                [ 8000 ], [ 1 ], 0.6
                [ 8000 ], [ 1 ], -0.6
                [ side; side ], [ 0; 1 ], 0.6
                [ side; side ], [ 1; 0 ], -0.5
                [ side; side ], [ 1; 1 ], 0.6
                [ 40; 40; 40 ], [ 0; 1; 0 ], 0.6
            ] do
            test $"finds a correlation of sign %d{sign weight} at the lag %A{lag}" {
                let found = find (scene shape |> add 0.1 (echo weight lag shape))
                Check.within 0.01 0.1 found.Sigma "σ"
                Check.within 0.09 (weight / (1.0 + weight * weight)) (found.Correlation.At(Array.ofList lag)) "there"
                Check.within 0.09 0.0 (found.Correlation.At [| for step in lag -> 3 * step |]) "farther away"
            }

        test "finds the variance of counts, down to a tenth of one" {
            for top in [ 2.0; 200.0 ] do
                let rates = Grid.map ((*) top) image
                let found = find (Noise.add (Noise.poissonGaussian 1.0 0.0 0.0) 1 rates)

                for rate in [ 0.1 * top; 0.5 * top; 0.9 * top ] do
                    Check.within (0.1 * sqrt rate) (sqrt rate) (found.Sigma * found.ByLevel.At rate) $"at %g{rate}"

                Expect.isNull found.Outliers "single counts are no outliers"
        }

        test "finds speckle, whose σ is a share of the level" {
            let found =
                find (Grid.map2 (fun g z -> g * (1.0 + 0.2 * z)) image (white 1 [ side; side ]))

            for level in [ 0.2; 0.5; 0.9 ] do
                Check.within (0.03 * level) (0.2 * level) (found.Sigma * found.ByLevel.At level) $"at %g{level}"
        }

        test "finds a σ that changes with the place" {
            let sigma = Grid.sample [ side; side ] (fun x -> 0.1 * exp (0.8 * x[1]))
            let found = find (image |> add 1.0 (Grid.map2 (*) sigma (white 1 [ side; side ])))
            let ratios = Grid.map2 (/) (Noise.sigmaAt found image) sigma
            Expect.isLessThan (Risk.rmse (Grid.map (fun _ -> 1.0) ratios) ratios) 0.1 "the relative error"
        }

        test "gives an object its own noise, beside air and padding" {
            let sigma (x: float[]) =
                if x[0] < -0.5 then 0.0
                elif x[1] < 0.3 then 0.02
                else 0.1

            let signal =
                Grid.sample [ side; side ] (fun x -> if sigma x = 0.1 then 2.0 else 0.0)

            let noise =
                Grid.map2 (*) (Grid.sample [ side; side ] sigma) (white 1 [ side; side ])

            Check.within 0.012 0.1 (Noise.sigmaAt (find (add 1.0 noise signal)) signal).[150, 170] "σ in the object"
        }

        test "finds the loud noise of traces below a quiet start" {
            let loudness = Grid.sample [ 96; 400 ] (fun x -> if x[1] < -0.3 then 0.02 else 0.3)

            let layers =
                Grid.sample [ 96; 400 ] (fun x -> if x[1] < -0.3 then 0.0 else 3.0 * sin (150.0 * x[1]))

            let found =
                find (layers |> add 1.0 (Grid.map2 (*) loudness (echo 0.7 [ 0; 1 ] [ 96; 400 ])))

            Check.within 0.06 0.3 (Noise.sigmaAt found layers).[48, 300] "σ below"
        }

        test "counts frequent spikes" {
            let found =
                image
                |> add 0.05 (white 1 [ side; side ])
                |> sometimes 0.02 (fun _ y -> y + 2.0)
                |> find

            Check.within 0.004 0.02 found.Outliers.Share "their share"
            Check.within 0.005 0.05 found.Sigma "σ of the rest"
        }

        test "takes neither a tone, a smooth field nor stars for noise" {
            let random = Random 1

            let places =
                List.init 60 (fun _ -> random.NextDouble() * 2.0 - 1.0, random.NextDouble() * 2.0 - 1.0)

            let stars (x: float[]) =
                places
                |> List.sumBy (fun (a, b) -> 20.0 * exp (-((x[0] - a) ** 2.0 + (x[1] - b) ** 2.0) * 4000.0))

            for name, signal in
                [
                    "a tone", Grid.sample [ 4000 ] (fun x -> sin (1500.0 * x[0]))
                    "waves", Grid.sample [ 30; 30; 30 ] (fun x -> sin (9.0 * (x[0] + x[1] * x[1])) * cos (5.0 * x[2]))
                    "stars", Grid.sample [ 128; 128 ] stars
                ] do
                let found = find (signal |> add 0.1 (white 1 (Grid.shape signal)))
                Expect.equal found (Core.GaussianNoise found.Sigma) name
                Check.within 0.012 0.1 found.Sigma name
        }

        test "reads gain 1 and offset 0 from pure counts" {
            let counts =
                Grid.map ((*) 3.0) image |> Noise.add (Noise.poissonGaussian 1.0 0.0 0.0) 1

            Expect.equal (Noise.resolve Noise.unknownPoissonGaussian counts) (Noise.poissonGaussian 1.0 0.0 0.0) "model"
        }
    ]

let private zero = Grid.sample [ side; side ] (fun _ -> 0.0)

let private meanProduct (a: Grid) (b: Grid) =
    Grid.map2 (*) a b |> Grid.toArray |> Array.average

let private stating =
    [
        test "a correlation has its closed form, and is simulated" {
            let model = Noise.gaussian 2.0 |> Noise.withNeighbours [ -0.4; 0.6 ]
            let noise = Noise.add model 1 zero

            for rows, columns in [ 0, 0; 1, 0; 0, 2; 1, 1 ] do
                let expected = pown -0.4 rows * pown 0.6 columns

                let part start =
                    Grid.crop start [ side - 2; side - 2 ] noise

                Check.within 1e-3 expected ((model :?> Core.GaussianNoise).Correlation.At(rows, columns)) "stated"
                Check.within 0.05 expected (meanProduct (part [ 0; 0 ]) (part [ rows; columns ]) / 4.0) "simulated"
        }

        test "levels and places multiply σ" {
            let model =
                Noise.gaussian 2.0
                |> Noise.withLevels [ 0.0, 1.0; 1.0, 3.0 ]
                |> Noise.withPlaces (Grid.ofArray [| 1.0; 5.0 |])

            let sigma =
                Noise.sigmaAt model (Grid.ofArray [| -1.0; 0.5; 1.0; 3.0 |]) |> Grid.toArray

            for expected, actual in Array.zip [| 2.0; 4.0 * sqrt 5.0; 24.0; 50.0 |] sigma do
                Check.within 1e-12 expected actual "σ"
        }

        test "channels are simulated with their correlation, which a fit finds again" {
            let channels =
                Noise.addToChannels (Noise.gaussian 1.0 |> Noise.withChannelCorrelation 0.6) 1 [ zero; zero; zero ]

            Check.within 0.04 0.6 (meanProduct channels[0] channels[2]) "simulated"
            let fits = Estimator.fitChannels Estimator.adaptive channels
            Check.within 0.04 0.6 (fits[0].Noise :?> Core.GaussianNoise).ChannelCorrelation "found"
        }

        test "a model prints its parts" {
            let model =
                Noise.gaussian 2.0
                |> Noise.withNeighbours [ 0.5 ]
                |> Noise.withOutliers 0.02 9.0

            Expect.equal (string model) "Noise, σ = 2, neighbours correlate by 0.50, outliers in 2.0% of the cells" "it"
        }

        test "parts that make no sense are refused by name" {
            let one = Noise.gaussian 1.0

            let fit model =
                (Estimator.fit (Estimator.withNoise model Estimator.adaptive) image).Noise

            for name, make in
                [
                    "neighbours", (fun () -> Noise.withNeighbours [ 1.0 ] one)
                    "levels", (fun () -> Noise.withLevels [ 1.0, 1.0; 1.0, 2.0 ] one)
                    "byPlace", (fun () -> Noise.withPlaces zero one)
                    "share", (fun () -> Noise.withOutliers 2.0 1.0 one)
                    "model", (fun () -> Noise.withOutliers 0.1 1.0 Noise.auto)
                    "correlation", (fun () -> fit (Noise.withNeighbours [ 0.5 ] one))
                ] do
                Expect.throwsC (make >> ignore) (fun error -> Expect.stringContains error.Message name name)
        }
    ]

[<Tests>]
let tests =
    testList "noise" [ testList "the survey" finding; testList "a stated model" stating ]
