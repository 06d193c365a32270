namespace Composite

open System

type MonteCarlo = Core.MonteCarlo

type RiskEstimate = Core.RiskEstimate

type RateFit = Core.RateFit

[<RequireQualifiedAccess>]
module WhiteNoise =
    let sigma epsilon (grid: Grid) = Core.WhiteNoise.Sigma(grid, epsilon)

    let epsilon sigma (grid: Grid) = Core.WhiteNoise.Epsilon(grid, sigma)

    let observe epsilon seed (truth: Grid) : Grid =
        Core.WhiteNoise.Observe(truth, epsilon, seed)

[<RequireQualifiedAccess>]
module Risk =
    let sup (truth: Grid) (estimate: Grid) = Core.Risk.Sup(truth, estimate)

    let rmse (truth: Grid) (estimate: Grid) = Core.Risk.Rmse(truth, estimate)

    let supInside margin (truth: Grid) (estimate: Grid) = Core.Risk.Sup(truth, estimate, margin)

    let rmseInside margin (truth: Grid) (estimate: Grid) = Core.Risk.Rmse(truth, estimate, margin)

[<RequireQualifiedAccess>]
module MonteCarlo =
    let create runs seed = MonteCarlo(runs, seed)

    let copy power margin (threads: Nullable<int>) (simulation: MonteCarlo) =
        MonteCarlo(simulation.Runs, simulation.Seed, Power = power, Margin = margin, Threads = threads)

    let withPower power (simulation: MonteCarlo) =
        copy power simulation.Margin simulation.Threads simulation

    let withMargin margin (simulation: MonteCarlo) =
        copy simulation.Power margin simulation.Threads simulation

    let withThreads (threads: int) (simulation: MonteCarlo) =
        copy simulation.Power simulation.Margin (Nullable threads) simulation

    let risk (simulation: MonteCarlo) (estimator: Estimator) (noise: NoiseModel) (truth: Grid) : RiskEstimate =
        simulation.Risk(truth, noise, estimator)

    let riskOf (simulation: MonteCarlo) (estimate: Grid -> Grid) (noise: NoiseModel) (truth: Grid) : RiskEstimate =
        simulation.RiskOf(truth, noise, Func<Grid, Grid> estimate)

    let rate (simulation: MonteCarlo) (estimator: Estimator) (epsilons: float seq) (truth: Grid) : RateFit =
        simulation.Rate(truth, epsilons, estimator)

    let rateOf
        (simulation: MonteCarlo)
        (estimate: float -> Grid -> Grid)
        (epsilons: float seq)
        (truth: Grid)
        : RateFit =
        simulation.RateOf(truth, epsilons, Func<float, Grid, Grid> estimate)
