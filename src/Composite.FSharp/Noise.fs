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
