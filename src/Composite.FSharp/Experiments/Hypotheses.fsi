namespace Composite

/// The functions g₀, …, g_m of section 7.1 that prove Theorem 1.
type Hypotheses = Core.Hypotheses

/// The two families of the lower bound, at a noise level ε and an amplitude L₀, both between 0 and 1.
[<RequireQualifiedAccess>]
module Hypotheses =
    /// The first family, for d ≥ 2 and any γ, β: a thin ridge, and a small dent in its course.
    val ridges: dimension: int -> smoothness: Smoothness -> epsilon: float -> l0: float -> Hypotheses

    /// The second family, for γ, β ≤ 1: zero, and one small bump.
    val bumps: dimension: int -> smoothness: Smoothness -> epsilon: float -> l0: float -> Hypotheses

    /// m, the number of hypotheses beside g₀.
    val count: hypotheses: Hypotheses -> int64

    /// g_k, for k from 0 to m.
    val item: k: int64 -> hypotheses: Hypotheses -> CompositeFunction

    /// The sup distance between any two hypotheses, (43) or (46).
    val supDistance: hypotheses: Hypotheses -> float

    /// The Kullback–Leibler divergence ‖g_k − g₀‖₂²/(2ε²) of any g_k from g₀, (44) or (47).
    val divergence: hypotheses: Hypotheses -> float

    /// The power of ε·√ln(1/ε) at which the distance falls: that of the lower bound (45) or (48).
    val exponent: hypotheses: Hypotheses -> float
