namespace Composite

open Composite.Core

type NoiseModel = Composite.Core.NoiseModel

[<RequireQualifiedAccess>]
module Noise =
    let gaussian (sigma: float) : NoiseModel = GaussianNoise sigma

    let varying (sigma: Grid) : NoiseModel = VaryingNoise sigma

    let poissonGaussian (gain: float) (offset: float) (sigma: float) : NoiseModel =
        PoissonGaussianNoise(gain, offset, sigma)

    let unknownGaussian: NoiseModel = UnknownNoise.Gaussian

    let unknownPoissonGaussian: NoiseModel = UnknownNoise.PoissonGaussian

    let unknownWeighted (precision: Grid) : NoiseModel = UnknownNoise.Weighted precision

    let auto: NoiseModel = UnknownNoise.Auto

    let rician (sigma: float) : NoiseModel = RicianNoise sigma

    let unknownRician: NoiseModel = UnknownNoise.Rician

    let private asGaussian (model: NoiseModel) : GaussianNoise =
        match model with
        | :? GaussianNoise as noise -> noise
        | _ -> invalidArg (nameof model) $"model must come from Noise.gaussian or from a fit, but is '%O{model}'."

    let withNeighbours (correlations: float list) (model: NoiseModel) : NoiseModel =
        (asGaussian model).WithCorrelation(NoiseCorrelation.OfNeighbours(Array.ofList correlations))

    let withKernel (kernel: Grid) (model: NoiseModel) : NoiseModel =
        (asGaussian model).WithCorrelation(NoiseCorrelation kernel)

    let withLevels (points: (float * float) list) (model: NoiseModel) : NoiseModel =
        (asGaussian model).WithLevels(LevelCurve(List.map fst points, List.map snd points))

    let withPlaces (factors: Grid) (model: NoiseModel) : NoiseModel = (asGaussian model).WithPlaces factors

    let withOutliers (share: float) (height: float) (model: NoiseModel) : NoiseModel =
        (asGaussian model).WithOutliers(Outliers(share, height))

    let withChannelCorrelation (correlation: float) (model: NoiseModel) : NoiseModel =
        (asGaussian model).WithChannelCorrelation correlation

    let addToChannels (model: NoiseModel) (seed: int) (signals: Grid list) : Grid list =
        List.ofSeq ((asGaussian model).AddToChannels(signals, seed))

    let add (model: NoiseModel) (seed: int) (signal: Grid) = model.AddTo(signal, seed)

    let resolve (model: NoiseModel) (data: Grid) = model.Resolve data

    let estimateSigma (data: Grid) =
        (resolve unknownGaussian data :?> GaussianNoise).Sigma

    let sigmaAt (model: NoiseModel) (signal: Grid) = model.SigmaAt signal

    let (|Gaussian|Varying|PoissonGaussian|Unknown|) (model: NoiseModel) =
        match model with
        | :? GaussianNoise as noise -> Gaussian noise.Sigma
        | :? VaryingNoise as noise -> Varying noise.Sigma
        | :? PoissonGaussianNoise as noise -> PoissonGaussian(noise.Gain, noise.Offset, noise.Sigma)
        | _ -> Unknown
