namespace Composite

/// How noise enters the values.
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

    /// White Gaussian noise whose one σ is estimated from the data.
    val unknownGaussian: NoiseModel

    /// Poisson-Gaussian noise whose gain and offset are estimated from the data.
    val unknownPoissonGaussian: NoiseModel

    /// Gaussian noise of variance σ² over a precision per cell, such as a count, with σ estimated from the data.
    val unknownWeighted: precision: Grid -> NoiseModel

    /// Whatever noise the data show: what an estimator assumes unless told otherwise.
    val auto: NoiseModel

    /// The noise of magnitudes whose two parts have this σ, as in MRI. A fit removes the floor that it leaves.
    val rician: sigma: float -> NoiseModel

    /// Rician noise whose σ is estimated from the data.
    val unknownRician: NoiseModel

    /// Gives a `gaussian` model a correlation between adjacent cells for each axis, which falls geometrically.
    val withNeighbours: correlations: float list -> model: NoiseModel -> NoiseModel

    /// Gives a `gaussian` model the correlation of white noise after a filter with these taps.
    val withKernel: kernel: Grid -> model: NoiseModel -> NoiseModel

    /// Gives a `gaussian` model a factor on σ at each of some increasing levels. Between them the variance is linear.
    val withLevels: points: (float * float) list -> model: NoiseModel -> NoiseModel

    /// Gives a `gaussian` model a factor on σ at each place. The grid may be coarse: it is stretched over the data.
    val withPlaces: factors: Grid -> model: NoiseModel -> NoiseModel

    /// Gives a `gaussian` model wild values in a share of the cells, whose root mean square is so many σ.
    val withOutliers: share: float -> height: float -> model: NoiseModel -> NoiseModel

    /// Gives a `gaussian` model a correlation between the channels of a cell.
    val withChannelCorrelation: correlation: float -> model: NoiseModel -> NoiseModel

    /// Simulates an observation of the channels of one image, under a `gaussian` model.
    val addToChannels: model: NoiseModel -> seed: int -> signals: Grid list -> Grid list

    /// Simulates an observation of a signal. A seed gives the same noise in every version of .NET.
    val add: model: NoiseModel -> seed: int -> signal: Grid -> Grid

    /// The model with whatever it leaves unknown estimated from the data.
    val resolve: model: NoiseModel -> data: Grid -> NoiseModel

    /// Estimates the standard deviation of Gaussian noise that is the same in all cells.
    val estimateSigma: data: Grid -> float

    /// The standard deviation of a known model at each cell of a signal.
    val sigmaAt: model: NoiseModel -> signal: Grid -> Grid

    /// Takes a known model apart, as in `match fit.Noise with Noise.Gaussian sigma -> …`. That σ is the typical one:
    /// cast to `Core.GaussianNoise` for the rest. Rician noise has no case of its own, and is `Unknown` here.
    val (|Gaussian|Varying|PoissonGaussian|Unknown|):
        model: NoiseModel -> Choice<float, Grid, float * float * float, unit>
