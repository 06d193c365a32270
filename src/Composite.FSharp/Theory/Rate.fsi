namespace Composite

/// Rates of convergence in the sup norm, for any γ, β above 0. Each is a power of s = ε·√ln(1/ε).
[<RequireQualifiedAccess>]
module Rate =
    /// s = ε·√ln(1/ε), for ε between 0 and 1.
    val scale: epsilon: float -> float

    /// The power of s in the rate (5).
    val exponent: dimension: int -> smoothness: Smoothness -> float

    /// The power of s in the rate that ignores the structure: 2α/(2α + d), with α the effective smoothness.
    val isotropicExponent: dimension: int -> smoothness: Smoothness -> float

    /// The rate (5), which no estimator beats (Theorem 1).
    val minimax: dimension: int -> smoothness: Smoothness -> epsilon: float -> float

    /// The rate of the best estimator that ignores the structure (section 3.2).
    val isotropic: dimension: int -> smoothness: Smoothness -> epsilon: float -> float

/// The balance (17) of bias and noise: the least λ in (0, 1] with C₁λ ≥ s·‖K‖₂, or 1 if there is none.
[<RequireQualifiedAccess>]
module Balance =
    /// The size λ for the paper's weight.
    val paper: dimension: int -> smoothness: Smoothness -> epsilon: float -> c1: float -> float

    /// The size λ for the lightest weight.
    val lightest: dimension: int -> smoothness: Smoothness -> epsilon: float -> c1: float -> float
