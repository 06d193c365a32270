namespace Composite

open System
open System.Threading

type Estimator = Core.Estimator

type Stripes = Core.Stripes

[<RequireQualifiedAccess>]
module Estimator =
    type private Options = Core.EstimatorOptions

    let adaptive: Estimator = Core.AdaptiveEstimator()

    let minimax (smoothness: Smoothness) : Estimator = Core.MinimaxEstimator smoothness

    let literal (smoothness: Smoothness) : Estimator =
        Core.MinimaxEstimator.Literal smoothness

    let select (family: Family) : Estimator = Core.SelectionEstimator family

    let withNoise (noise: NoiseModel) (estimator: Estimator) = Options.WithNoise(estimator, noise)

    let withThreads (threads: int) (estimator: Estimator) = Options.WithThreads(estimator, threads)

    let withFill (estimator: Estimator) = Options.WithFill(estimator, true)

    let withStrength (strength: float) (estimator: Estimator) =
        Options.WithStrength(estimator, strength)

    let withSpikesRemoved (estimator: Estimator) =
        Options.WithSpikes(estimator, Core.SpikeHandling.Remove)

    let withStripes (stripes: Stripes) (estimator: Estimator) = Options.WithStripes(estimator, stripes)

    let withPeriod (period: float) (estimator: Estimator) = Options.WithPeriod(estimator, period)

    let withLambda (lambda: float) (estimator: Estimator) = Options.WithLambda(estimator, lambda)

    let withAutoLambda (estimator: Estimator) = Options.WithAutoLambda estimator

    let withBiasConstant (c1: float) (estimator: Estimator) = Options.WithBiasConstant(estimator, c1)

    let withDirections (directions: int) (estimator: Estimator) =
        Options.WithDirections(estimator, directions)

    let withNet (net: DirectionNet) (estimator: Estimator) = Options.WithNet(estimator, net)

    let withEpsilonNet (estimator: Estimator) = Options.WithEpsilonNet estimator

    let withPaperWeight (estimator: Estimator) = Options.WithPaperWeight estimator

    let withPower (power: float) (estimator: Estimator) = Options.WithPower(estimator, power)

    let withThresholdConstant (constant: float) (estimator: Estimator) =
        Options.WithThresholdConstant(estimator, constant)

    let withFallback (index: int) (estimator: Estimator) = Options.WithFallback(estimator, index)

    let fit (estimator: Estimator) (data: Grid) = Fit.ofCore (estimator.Fit data)

    let fitWith (progress: float -> unit) (cancellation: CancellationToken) (estimator: Estimator) (data: Grid) =
        let reporter =
            { new IProgress<float> with
                member _.Report share = progress share
            }

        Fit.ofCore (estimator.Fit(data, reporter, cancellation))

    let fitChannels (estimator: Estimator) (channels: Grid list) =
        estimator.FitChannels channels |> Seq.map Fit.ofCore |> List.ofSeq

    let fitComplex (estimator: Estimator) (real: Grid, imaginary: Grid) =
        let struct (first, second) = estimator.FitComplex(real, imaginary)
        Fit.ofCore first, Fit.ofCore second

    let private regional (estimator: Estimator) =
        match estimator with
        | :? Core.AdaptiveEstimator as adaptive -> adaptive
        | _ ->
            invalidArg (nameof estimator) $"estimator must be the adaptive one to fit a region, but is '%O{estimator}'."

    let surroundings (estimator: Estimator) (shape: int list) (region: Region) =
        (regional estimator).Surroundings(region, shape)

    let fitRegion (estimator: Estimator) (shape: int list) (region: Region) (surroundings: Grid) =
        Fit.ofCore ((regional estimator).FitRegion(surroundings, region, shape))
