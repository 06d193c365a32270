module Data.NoiseLevel

open System
open Expecto
open FsCheck.FSharp
open Composite

let private noisy (sigma: float) (signal: Grid) =
    Noise.add (Noise.gaussian sigma) 1 signal

let private radius (x: float[]) = sqrt (Array.sumBy (fun t -> t * t) x)

let private scenes: (string * (float[] -> float)) list =
    [
        "a cusp", (fun x -> sqrt (abs (radius x - 0.6)))
        "a step", (fun x -> if Array.sum x > 0.2 then 1.0 else 0.0)
        "rings", (fun x -> 0.5 * sin (9.0 * radius x ** 2.0))
    ]

let private shapes =
    [ [ 8192 ]; [ 128; 160 ]; [ 32; 40; 36 ]; [ 2; 4000 ]; [ 3; 90; 90 ] ]

let private image = Grid.sample [ 160; 160 ] (snd scenes[0])

let private near (share: float) (sigma: float) (what: string) (data: Grid) =
    Check.within (share * sigma) sigma (Noise.estimateSigma data) what

/// Replaces the values of an image where a function of the position gives one.
let private overwrite (value: float[] -> float option) (data: Grid) =
    let patch =
        Grid.sample (Grid.shape data) (value >> Option.defaultValue infinity)
        |> Grid.toArray

    Grid.create (Grid.shape data) (Array.map2 (fun p y -> if p = infinity then y else p) patch (Grid.toArray data))

let private doubts (data: Grid) =
    let found = Noise.resolve Noise.auto data :?> Core.GaussianNoise

    Core.Noise.Survey.Doubts.Of(Noise.gaussian 1.0, false, found, data.Count)
    |> String.concat " "

let private odd =
    gen {
        let! rows = Gen.choose (1, 70)
        let! columns = Gen.choose (2, 500)
        return Grid.sample [ rows; columns ] (snd scenes[2]) |> noisy 0.1
    }

[<Tests>]
let tests =
    testList
        "the noise level"
        [
            for shape in shapes do
                test $"is right on %A{shape} cells" {
                    Grid.sample shape (fun _ -> 0.0) |> noisy 2.0 |> near 0.03 2.0 "pure noise"

                    for name, scene in scenes do
                        let signal = Grid.sample shape scene
                        Expect.isLessThan (Noise.estimateSigma signal) 1e-3 $"{name} without noise"
                        Expect.equal (doubts signal) "" $"{name} without noise"

                        // Heavy noise hides a step, which then adds a few percent.
                        for sigma, share in [ 0.03, 0.05; 0.3, 0.1 ] do
                            noisy sigma signal |> near share sigma name
                            Expect.equal (doubts (noisy sigma signal)) "" name
                }

            test "is unbiased on a few cells of a slope" {
                for shape in [ [ 3 ]; [ 7 ]; [ 2; 2 ]; [ 4; 5 ]; [ 2; 2; 3 ] ] do
                    let slope = Grid.sample shape (fun x -> 50.0 * Array.sum x)

                    let variance seed =
                        Noise.estimateSigma (Noise.add (Noise.gaussian 1.0) seed slope) ** 2.0

                    Check.within 0.15 1.0 (List.averageBy variance [ 1..1000 ]) $"%A{shape}"
            }

            test "discounts texture that covers most of an image" {
                let texture =
                    Grid.sample [ 256; 256 ] (fun x ->
                        if x[0] < 0.5 then
                            0.2 * sin (130.0 * radius x ** 2.0)
                        else
                            0.0)

                noisy 0.05 texture |> near 0.05 0.05 "a chirp"
            }

            Check.property "is alike under flips and transposes" 15 odd (fun data ->
                let values = Grid.toArray2D data
                let rows, columns = Array2D.length1 values, Array2D.length2 values
                let sigma = Noise.estimateSigma data

                Array2D.init columns rows (fun i j -> values[j, i])
                |> Grid.ofArray2D
                |> near 1e-9 sigma "transposed"

                Array2D.init rows columns (fun i j -> values[i, columns - 1 - j])
                |> Grid.ofArray2D
                |> near 1e-9 sigma "flipped")

            test "follows a·y + b" {
                let data = noisy 0.1 image
                let sigma = Noise.estimateSigma data

                for a, b in [ -3.0, 5.0; 1e-30, 0.0; 1e30, 0.0; 1e-200, 0.0; 1e200, 0.0; 1.0, 1e9 ] do
                    data
                    |> Grid.map (fun y -> a * y + b)
                    |> near 1e-6 (abs a * sigma) $"{a}·y + {b}"
            }

            test "is not fooled by what has no noise, or by outliers" {
                let data = noisy 0.1 image
                let random = Random 1

                let sometimes share value _ =
                    if random.NextDouble() < share then Some value else None

                for name, spoilt in
                    [
                        "a border", overwrite (fun x -> if radius x > 0.6 then Some 0.0 else None) data
                        "a border at the data's level",
                        overwrite (fun x -> if abs x[0] > 0.4 then Some 0.6 else None) data
                        "saturation", Grid.map (min 0.6) data
                        "a hole", overwrite (fun x -> if radius x < 0.8 then Some nan else None) data
                        "scattered holes", overwrite (sometimes 0.4 nan) data
                        "hot cells", overwrite (sometimes 0.005 9.0) data
                        "huge outliers", overwrite (sometimes 0.0002 1e300) data
                    ] do
                    near 0.05 0.1 name spoilt
            }

            test "is found where few cells have a value" {
                let random = Random 1
                let data = Grid.sample [ 700; 700 ] (snd scenes[0]) |> noisy 0.1

                data
                |> Grid.map (fun y -> if random.NextDouble() < 0.02 then y else nan)
                |> near 0.05 0.1 "scattered"

                data
                |> overwrite (fun x -> if radius x > 0.1 then Some nan else None)
                |> near 0.05 0.1 "an island"
            }

            test "includes the rounding of coarse integers" {
                for sigma in [ 0.4; 1.0; 2.0 ] do
                    let rounded = image |> Grid.map ((*) 10.0) |> noisy sigma |> Grid.map round
                    near 0.05 (sqrt (sigma * sigma + 1.0 / 12.0)) $"σ = {sigma}" rounded
            }

            test "of binned points is that of one point" {
                let random = Random 1

                let points =
                    Array.init 20000 (fun _ -> [| random.NextDouble() ** 2.0; random.NextDouble() |])

                let values =
                    points |> Array.map (fun x -> sin (x[0] + x[1])) |> Grid.ofArray |> noisy 0.5

                let binned = Grid.bin [ 64; 64 ] (Seq.zip points (Grid.toArray values))

                match Noise.resolve binned.Noise binned.Means with
                | Noise.Varying sigma -> Check.within 0.02 0.5 (sigma[0, 0] * sqrt binned.Counts[0, 0]) "σ"
                | other -> failtest $"%A{other}"
            }

            test "comes with a warning if the noise is correlated" {
                let white = Grid.sample [ 161; 161 ] (fun _ -> 0.0) |> noisy 0.1

                for rows, columns in [ 0, 1; 1, 0 ] do
                    let shifted start = Grid.crop start [ 160; 160 ] white

                    let data =
                        Grid.map2 (+) (shifted [ 0; 0 ]) (shifted [ rows; columns ])
                        |> Grid.map2 (+) image

                    Expect.stringContains (doubts data) "correlated" $"along %d{rows}, %d{columns}"
            }

            test "comes with a warning if the noise grows with the signal" {
                let counts =
                    image
                    |> Grid.map (fun g -> 200.0 * g)
                    |> Noise.add (Noise.poissonGaussian 1.0 0.0 0.0) 1

                Expect.stringContains (doubts counts) "grows with the signal" "counts"
            }
        ]
