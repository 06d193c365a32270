namespace Composite

/// The settings of a simulation of the risk (2).
type MonteCarlo = Core.MonteCarlo

/// A simulated risk (2): its Mean and StandardError, and the p-th Root of the mean.
type RiskEstimate = Core.RiskEstimate

/// The Slope of ln risk^(1/p) on ln(ε·√ln(1/ε)), its 95% interval from Lower to Upper, and the Risks behind it.
type RateFit = Core.RateFit

/// The model (1) on a grid whose longest axis spans [−1, 1], where a cell has σ = ε/√(cell volume).
/// To simulate it by σ, use Noise.add with Noise.gaussian.
[<RequireQualifiedAccess>]
module WhiteNoise =
    /// The standard deviation of a cell at the noise level ε.
    val sigma: epsilon: float -> grid: Grid -> float

    /// The noise level ε at which a cell has the standard deviation σ.
    val epsilon: sigma: float -> grid: Grid -> float

    /// An observation of the truth at the noise level ε. The same seed gives the same noise.
    val observe: epsilon: float -> seed: int -> truth: Grid -> Grid

/// The error of one estimate. Cells that are missing in either grid are left out.
[<RequireQualifiedAccess>]
module Risk =
    /// The largest absolute error.
    val sup: truth: Grid -> estimate: Grid -> float

    /// The root mean squared error.
    val rmse: truth: Grid -> estimate: Grid -> float

    /// The largest absolute error, without a margin of so many cells along each border.
    val supInside: margin: int -> truth: Grid -> estimate: Grid -> float

    /// The root mean squared error, without a margin of so many cells along each border.
    val rmseInside: margin: int -> truth: Grid -> estimate: Grid -> float

/// The risk (2) and its rate, by simulation. Runs are parallel; the result depends on the seed alone.
[<RequireQualifiedAccess>]
module MonteCarlo =
    /// A simulation of two or more runs at each noise level, with p = 1 and no margin.
    val create: runs: int -> seed: int -> MonteCarlo

    /// Sets the power p of the sup error, above 0.
    val withPower: power: float -> simulation: MonteCarlo -> MonteCarlo

    /// Leaves so many cells along each border out of the error, as the paper observes beyond [−1, 1]^d.
    val withMargin: margin: int -> simulation: MonteCarlo -> MonteCarlo

    /// Sets the most runs at once. Use 1 for a function that is not thread-safe.
    val withThreads: threads: int -> simulation: MonteCarlo -> MonteCarlo

    /// The risk of an estimator. It is told the noise only if its own settings hold it.
    val risk: simulation: MonteCarlo -> estimator: Estimator -> noise: NoiseModel -> truth: Grid -> RiskEstimate

    /// The risk of any function from noisy values to an estimate.
    val riskOf: simulation: MonteCarlo -> estimate: (Grid -> Grid) -> noise: NoiseModel -> truth: Grid -> RiskEstimate

    /// The rate at which an estimator's risk falls, over three or more levels ε. It is told each noise level.
    val rate: simulation: MonteCarlo -> estimator: Estimator -> epsilons: float seq -> truth: Grid -> RateFit

    /// The same for any function from ε and noisy values to an estimate.
    val rateOf:
        simulation: MonteCarlo -> estimate: (float -> Grid -> Grid) -> epsilons: float seq -> truth: Grid -> RateFit
