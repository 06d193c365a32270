namespace Composite

/// How independent noise enters the values.
type NoiseModel = Composite.Core.NoiseModel

/// Noise models, their simulation and their estimation. Every number is in the data's units.
[<RequireQualifiedAccess>]
module Noise =
    /// Gaussian noise with one standard deviation for all cells.
    val gaussian: sigma: float -> NoiseModel

    /// Gaussian noise with a standard deviation per cell. A cell whose σ is missing or infinite counts as missing.
    val varying: sigma: Grid -> NoiseModel

    /// gain · (a Poisson count) + offset + Gaussian read noise of standard deviation sigma.
    val poissonGaussian: gain: float -> offset: float -> sigma: float -> NoiseModel

    /// Gaussian noise whose σ is estimated from the data: what an estimator assumes unless told otherwise.
    val unknownGaussian: NoiseModel

    /// Poisson-Gaussian noise whose gain and offset are estimated from the data.
    val unknownPoissonGaussian: NoiseModel

    /// Gaussian noise of variance σ² over a precision per cell, such as a count, with σ estimated from the data.
    val unknownWeighted: precision: Grid -> NoiseModel

    /// Simulates an observation of a signal. A seed gives the same noise in every version of .NET.
    val add: model: NoiseModel -> seed: int -> signal: Grid -> Grid

    /// The model with whatever it leaves unknown estimated from the data.
    val resolve: model: NoiseModel -> data: Grid -> NoiseModel

    /// Estimates the standard deviation of Gaussian noise that is the same in all cells.
    val estimateSigma: data: Grid -> float

    /// The standard deviation of a known model at each cell of a signal.
    val sigmaAt: model: NoiseModel -> signal: Grid -> Grid

    /// Takes a known model apart, as in `match fit.Noise with Noise.Gaussian sigma -> …`.
    val (|Gaussian|Varying|PoissonGaussian|Unknown|):
        model: NoiseModel -> Choice<float, Grid, float * float * float, unit>
