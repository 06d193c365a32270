/// Theorem 2 by simulation: the sup risk on |x² + y² − 0.45|^γ, scaled to [0, 1], while ε falls fifteenfold.
/// The estimators are told σ. The theorem's estimator is also told C₁; the others have their default settings.
module Simulation

open Composite

/// Cells along each axis.
let private side = 384

/// The paper observes beyond the domain of its risk, so the outer eighth of the grid is left out.
let private margin = side / 8

/// Observations at each noise level.
let private runs = 4

/// From σ = 0.05 to σ = 0.77. The least is first, so that the isotropic kernels see the same observations there.
let private epsilons = [ for k in 4..-1..0 -> 0.004 / 15.0 ** (float k / 4.0) ]

/// How far risk over rate may vary between the noise levels.
let private mostSpread = 2.0

/// An estimator, and the class that its test function lies in.
type Trial =
    {
        Name: string
        Smoothness: Smoothness
        Estimator: Estimator
        /// Whether the run passes or fails by this trial, or only reports its slope.
        Judged: bool
    }

/// The square of the radius on which the test function is rough.
let private ring = 0.45

/// C₁ as the paper defines it, by the function's Hölder constant. Across the ring the function is L·|y|^γ, with L the
/// γ-th power of ‖∇G‖ over G's largest value, and a weight of half-width λ^(1/γ) has the bias L·λ/(γ + 1) there.
let private biasConstant (gamma: float) : float =
    (2.0 * sqrt ring / (2.0 - ring)) ** gamma / (gamma + 1.0)

let trials: Trial list =
    let byDefault (gamma: float, beta: float) : Trial =
        let smoothness = Smoothness.create gamma beta

        {
            Name = $"{Smoothness.zone 2 smoothness} ({gamma}, {beta})"
            Smoothness = smoothness
            Estimator = Estimator.minimax smoothness
            Judged = false
        }

    let ofTheorem (gamma: float, beta: float) : Trial =
        let trial, c1 = byDefault (gamma, beta), biasConstant gamma

        { trial with
            Name = $"{trial.Name}, C₁ = {c1:F2}"
            Estimator = trial.Estimator |> Estimator.withBiasConstant c1
            Judged = true
        }

    List.map ofTheorem [ 1.0, 2.0; 0.5, 2.0 ]
    @ List.map byDefault [ 1.0, 2.0; 0.5, 2.0; 1.25, 2.0; 1.8, 2.0; 0.5, 1.0 ]
    @ [
        { byDefault (1.0, 2.0) with
            Name = "Adaptive, on (1, 2)"
            Estimator = Estimator.adaptive
        }
    ]

/// What a trial came to.
type Result =
    {
        Trial: Trial
        Fit: RateFit
        /// The greatest risk over rate, divided by the least.
        Spread: float
        /// At the least ε, the risk over that of the best isotropic kernel.
        OverKernel: float
        /// The weight's half-width u₁ at the least ε, in cells, if the estimator has one weight.
        Thickness: float option
    }

let private truthOf (smoothness: Smoothness) : Grid =
    let raw =
        CompositeFunction.create (Link.power smoothness.Gamma) (Index.sphere 2 (sqrt ring))
        |> CompositeFunction.sample [ side; side ]

    let values = Grid.toArray raw
    let low, high = Array.min values, Array.max values
    raw |> Grid.map (fun value -> (value - low) / (high - low))

/// Filters rows and columns with the taps, which must not reach farther than the margin.
let private filter (taps: float[]) (grid: Grid) : Grid =
    let reach, total = taps.Length / 2, Array.sum taps

    let rowsToColumns (source: float[]) : float[] =
        let target = Array.zeroCreate source.Length

        for row in 0 .. side - 1 do
            for column in margin .. side - 1 - margin do
                let mutable sum = 0.0

                for k in 0 .. taps.Length - 1 do
                    sum <- sum + taps[k] * source[row * side + column - reach + k]

                target[column * side + row] <- sum / total

        target

    Grid.toArray grid
    |> rowsToColumns
    |> rowsToColumns
    |> Grid.create [ side; side ]

/// Gaussian and boxcar kernels, from half a cell to a third of the margin, a quarter of an octave apart.
let private isotropicKernels: float[] list =
    [
        for k in 0..20 do
            let width = 0.5 * 2.0 ** (float k / 4.0)

            let offsets =
                [| -int(3.0 * width) .. int (3.0 * width) |] |> Array.map (float >> abs)

            yield offsets |> Array.map (fun t -> exp (-0.5 * (t / width) ** 2.0))
            yield offsets |> Array.map (fun t -> System.Math.Clamp(width + 0.5 - t, 0.0, 1.0))
    ]

let run (seed: int) (trial: Trial) : Result =
    let truth = truthOf trial.Smoothness
    let simulation = MonteCarlo.create runs seed |> MonteCarlo.withMargin margin
    let fit = MonteCarlo.rate simulation trial.Estimator epsilons truth
    let quietest = Noise.gaussian (WhiteNoise.sigma epsilons.Head truth)

    let ratios =
        fit.Risks
        |> Seq.map2 (fun epsilon risk -> risk.Root / Rate.minimax 2 trial.Smoothness epsilon) epsilons

    let best =
        List.min
            [
                for taps in isotropicKernels -> (MonteCarlo.riskOf simulation (filter taps) quietest truth).Root
            ]

    let thickness (lambda: float) : float =
        List.head (Weight.u (Weight.lightest 2 trial.Smoothness lambda)) * float side
        / 2.0

    let sample =
        Noise.add quietest seed truth
        |> Estimator.fit (Estimator.withNoise quietest trial.Estimator)

    {
        Trial = trial
        Fit = fit
        Spread = Seq.max ratios / Seq.min ratios
        OverKernel = fit.Risks[0].Root / best
        Thickness = Fit.lambda sample |> Option.map thickness
    }

let findings (result: Result) : Finding list =
    [
        if result.Trial.Judged then
            Finding.AtMost($"{result.Trial.Name}: spread of risk over rate", result.Spread, mostSpread)
            Finding.AtMost($"{result.Trial.Name}: risk over the best isotropic kernel's", result.OverKernel, 1.0)
    ]
