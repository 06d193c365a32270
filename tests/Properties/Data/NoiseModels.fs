module Data.NoiseModels

open System
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open Composite

let private level (cells: int) (value: float) = Grid.sample [ cells ] (fun _ -> value)

/// The greatest distance between the distribution of a sample and a law, at the sample's values.
let private distance (law: float -> float) (sample: Grid) =
    let sorted = sample |> Grid.toArray |> Array.sort

    Seq.max
        [
            for i in 0 .. sorted.Length - 1 do
                if i = sorted.Length - 1 || sorted[i + 1] > sorted[i] then
                    abs (float (i + 1) / float sorted.Length - law sorted[i])
        ]

/// What the Kolmogorov distance of 40 000 draws exceeds once in a thousand times.
let private tolerance = 1.95 / sqrt 40000.0

[<Tests>]
let tests =
    testList
        "noise models"
        [
            test "a seed gives the numbers of SplitMix64" {
                // Its first two outputs from state 0, through the Box-Muller transform.
                let uniform (bits: uint64) =
                    (float (bits >>> 12) + 0.5) / 2.0 ** 52.0

                let radius = sqrt (-2.0 * log (uniform 0xE220A8397B1DCDAFUL))
                let angle = Math.Tau * uniform 0x6E789E6AA1B965F4UL
                let noise = level 2 0.0 |> Noise.add (Noise.gaussian 1.0) 0
                Check.within 1e-14 (radius * cos angle) noise[0] "the first"
                Check.within 1e-14 (radius * sin angle) noise[1] "the second"
            }

            test "Gaussian noise is normal, and independent between cells and seeds" {
                let draw seed =
                    level 40000 3.0 |> Noise.add (Noise.gaussian 2.0) seed

                Expect.isLessThan (distance (fun x -> Normal.CDF(3.0, 2.0, x)) (draw 1)) tolerance "its law"
                let first, second = Grid.toArray (draw 1), Grid.toArray (draw 2)
                Check.within 0.02 0.0 (Correlation.Pearson(first, second)) "between seeds"
                Check.within 0.02 0.0 (Correlation.Pearson(first[1..], first[..39998])) "between cells"
            }

            for rate in [ 0.3; 9.9; 10.0; 45.0; 3000.0 ] do
                test $"counts at rate {rate} are Poisson" {
                    let counts =
                        level 40000 (7.0 + 2.0 * rate)
                        |> Noise.add (Noise.poissonGaussian 2.0 7.0 0.0) 1

                    Expect.isLessThan
                        (distance (fun y -> Poisson.CDF(rate, (y - 7.0) / 2.0)) counts)
                        tolerance
                        "its law"
                }

            test "each model has the spread that it states" {
                for model, sigma in
                    [
                        Noise.varying (level 40000 0.3), 0.3
                        Noise.poissonGaussian 2.0 10.0 3.0, 7.0
                    ] do
                    let signal = level 40000 30.0
                    Check.within 1e-12 sigma (Noise.sigmaAt model signal).[5] "stated"

                    Check.within
                        (0.015 * sigma)
                        sigma
                        (Statistics.StandardDeviation(Noise.add model 1 signal |> Grid.toArray))
                        "drawn"
            }

            test "the way back from the Anscombe transform is unbiased" {
                for readNoise in [ 0.0; 0.5; 3.0 ] do
                    let transform = Composite.Core.Noise.AnscombeTransform readNoise

                    for rate in [ 0.01; 0.5; 2.0; 11.0; 63.0; 200.0 ] do
                        let mean =
                            Seq.sum
                                [
                                    for count in 0..320 do
                                        let mass = Poisson.PMF(rate, count)

                                        for z in -7.0 .. 0.05..7.0 ->
                                            mass
                                            * 0.05
                                            * Normal.PDF(0.0, 1.0, z)
                                            * transform.Forward(float count + readNoise * z)
                                ]

                        Check.within 1e-3 rate (transform.UnbiasedInverse mean) $"read noise {readNoise}"
            }

            test "gain and offset are found from counts of 2 to 200" {
                let signal =
                    Grid.sample [ 256; 256 ] (fun x ->
                        100.0 + 3.0 * (101.0 + 99.0 * sin (3.0 * x[0] + 2.0 * x[1] ** 2.0)))

                // Read noise of 6 adds a variance of 36, as 4 more counts would.
                for readNoise, offset in [ 0.0, 100.0; 6.0, 88.0 ] do
                    let data = signal |> Noise.add (Noise.poissonGaussian 3.0 100.0 readNoise) 1

                    match Noise.resolve Noise.unknownPoissonGaussian data with
                    | Noise.PoissonGaussian(gain, found, _) ->
                        Check.within 0.12 3.0 gain "gain"
                        Check.within 2.0 offset found "offset"
                    | other -> failtest $"%A{other}"
            }

            test "models compare by value" {
                Expect.equal (Noise.varying (level 3 1.0)) (Noise.varying (level 3 1.0)) "equal grids"
                Expect.notEqual (Noise.varying (level 3 1.0)) (Noise.varying (level 3 2.0)) "other grids"
                Expect.notEqual Noise.unknownGaussian Noise.unknownPoissonGaussian "other kinds"
            }

            test "bad models are refused by name" {
                for cause, action in
                    [
                        "sigma", (fun () -> ignore (Noise.gaussian -1.0))
                        "sigma", (fun () -> ignore (Noise.varying (level 3 -1.0)))
                        "gain", (fun () -> ignore (Noise.poissonGaussian 0.0 0.0 0.0))
                        "precision", (fun () -> ignore (Noise.unknownWeighted (level 3 -1.0)))
                        "of shape 4", (fun () -> ignore (Noise.add (Noise.varying (level 3 1.0)) 1 (level 4 0.0)))
                        "offset", (fun () -> ignore (Noise.add (Noise.poissonGaussian 1.0 5.0 0.0) 1 (level 4 0.0)))
                        "known size", (fun () -> ignore (Noise.add Noise.unknownGaussian 1 (level 4 0.0)))
                    ] do
                    let error = Expect.throwsC action id
                    Expect.isTrue (error :? ArgumentException) $"%A{error}"
                    Expect.stringContains error.Message cause "the cause"
            }
        ]
