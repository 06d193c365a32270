namespace Composite

open System.Threading

/// An immutable description of a way to recover a function from noisy values on a grid.
type Estimator = Core.Estimator

/// The lines along which an instrument has added an offset: `Stripes.Rows` or `Stripes.Columns`.
type Stripes = Core.Stripes

/// Start from a preset, change it with the `with…` functions, and apply it with `fit`.
/// An option that is out of range, or that the estimator does not have, is refused at once.
[<RequireQualifiedAccess>]
module Estimator =
    /// The default: it needs neither γ, β nor σ. It has measurements behind it, and no theorem.
    val adaptive: Estimator

    /// The estimator of section 5 for a known smoothness, with γ, β ≤ 2.
    val minimax: smoothness: Smoothness -> Estimator

    /// Section 5 as printed: the paper's weight and ε-net, values not divided by their range, 0 where no direction
    /// is acceptable (18), and clipping at ln ln(1/ε) (19). It suits the paper's model, not real data.
    val literal: smoothness: Smoothness -> Estimator

    /// The pointwise selection rule of section 2: each cell takes the acceptable weight of least variance.
    val select: family: Family -> Estimator

    /// Gives the noise in the data. Otherwise a constant σ is estimated.
    val withNoise: noise: NoiseModel -> estimator: Estimator -> Estimator

    /// Limits the threads. The result does not depend on their number.
    val withThreads: threads: int -> estimator: Estimator -> Estimator

    /// Gives missing cells an estimate. Otherwise they stay missing.
    val withFill: estimator: Estimator -> Estimator

    /// Fits as if the noise were so many times as great. Above 1 it smooths more, and below 1 it keeps more.
    val withStrength: strength: float -> estimator: Estimator -> Estimator

    /// Estimates lone spikes from the cells around them. Otherwise they are kept, as they may be signal.
    val withSpikesRemoved: estimator: Estimator -> Estimator

    /// Removes an offset from each row, or from each column.
    val withStripes: stripes: Stripes -> estimator: Estimator -> Estimator

    /// Takes the values as angles, with this full turn.
    val withPeriod: period: float -> estimator: Estimator -> Estimator

    /// Section 5: fixes the weight's size λ in (0, 1], which otherwise comes from the balance (17).
    val withLambda: lambda: float -> estimator: Estimator -> Estimator

    /// Section 5: chooses λ from the data, as that whose fit is nearest to the default estimator's.
    /// Theorem 2 does not cover this choice.
    val withAutoLambda: estimator: Estimator -> Estimator

    /// Section 5: sets C₁ of the balance (17). A larger one gives a smaller λ, and less smoothing.
    val withBiasConstant: c1: float -> estimator: Estimator -> Estimator

    /// Section 5: sets the number of evenly spread directions, up to 4096. The work grows with its square.
    val withDirections: directions: int -> estimator: Estimator -> Estimator

    /// Section 5: gives the directions themselves.
    val withNet: net: DirectionNet -> estimator: Estimator -> Estimator

    /// Section 5: uses the paper's ε-net, which a fit refuses if it has more than 4096 directions.
    val withEpsilonNet: estimator: Estimator -> Estimator

    /// Section 5: uses the paper's staircase in P2 and P3 rather than the lightest weight.
    val withPaperWeight: estimator: Estimator -> Estimator

    /// Section 5: sets the power p of the risk, which enters the threshold. It is 2 unless set.
    val withPower: power: float -> estimator: Estimator -> Estimator

    /// Section 2: sets C of the threshold C·ε·√ln(1/ε). It is 1 unless set; a larger one accepts wider weights.
    val withThresholdConstant: constant: float -> estimator: Estimator -> Estimator

    /// Section 2: sets the index of K₀, which is used where no weight is acceptable.
    /// Unless set, it is the weight of greatest variance.
    val withFallback: index: int -> estimator: Estimator -> Estimator

    /// Fits data of one to three axes. An axis of length 1 is ignored, and NaN marks a missing cell.
    val fit: estimator: Estimator -> data: Grid -> Fit

    /// Fits while reporting the share of the work that is done, from 0 to 1.
    /// Cancelling the token stops the work with an OperationCanceledException.
    val fitWith:
        progress: (float -> unit) -> cancellation: CancellationToken -> estimator: Estimator -> data: Grid -> Fit

    /// Fits the channels of a colour image as their mean and their differences, and gives one fit per channel.
    val fitChannels: estimator: Estimator -> channels: Grid list -> Fit list

    /// A region with its halo, within a grid of this shape: the cells that `fitRegion` needs. Adaptive estimator only.
    val surroundings: estimator: Estimator -> shape: int list -> region: Region -> Region

    /// Fits one region of a grid of this shape from the values of its `surroundings` alone, so that a grid may be
    /// larger than memory or spread over machines. It needs the adaptive estimator with a known noise model.
    val fitRegion: estimator: Estimator -> shape: int list -> region: Region -> surroundings: Grid -> Fit

    /// Fits the real and the imaginary parts of complex values together.
    val fitComplex: estimator: Estimator -> real: Grid * imaginary: Grid -> Fit * Fit
