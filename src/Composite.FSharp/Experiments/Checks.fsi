namespace Composite

/// A Claim, the value Measured for it, its Limit, and whether it Holds.
type Finding = Core.Finding

/// Numerical checks of the paper's claims, for its weights and for yours.
///
/// A claim that a ratio stays bounded takes a function from λ to a weight, such as `Weight.create 2 s`. The ratio is
/// followed down as far as doubles allow. Its growth is its maximum over the second half of the way, over its maximum
/// in the first (or over 1, if that is less), and the claim holds if that is at most 4.
[<RequireQualifiedAccess>]
module Checks =
    /// Integral, norms, evenness, marginals, monotone steps and support, by integrating the weight's values.
    val identities: weight: Weight -> Finding list

    /// Lemma 1, 2, 3 or 4, by zone: the bias on the local model is O(λ).
    val localBias: weights: (float -> Weight) -> Finding

    /// Proposition 1: with the true direction (20), the bias on composite functions is O(λ).
    val bias: weights: (float -> Weight) -> Finding

    /// Proposition 2, (21): a direction within ε of the true one passes the test against any other, but for noise.
    val pairedBias: weights: (float -> Weight) -> Finding

    /// The moments (27) and (30): ∫|K|·‖y‖^m is O(λ^(m/(γβ))), for an order m ≥ 0.
    /// In P2 the check allows the factor ln ln(1/λ) of (31), since the moment of order 0 is ‖K‖₁.
    val moment: order: float -> weights: (float -> Weight) -> Finding

    /// The norms of the paper's weight: (28) in P3, (31) in P2, and Lemmas 1 and 2 elsewhere.
    val norms: dimension: int -> smoothness: Smoothness -> Finding list

    /// That the λ of the balance (17) falls at the rate (5), for the paper's weight and for the lightest.
    val balanceRate: dimension: int -> smoothness: Smoothness -> Finding list

    /// The two conditions that give Theorem 1: (43) and (44), or (46) and (47). They need small ε and L₀.
    val lowerBound: hypotheses: Hypotheses -> Finding list

    /// Unit integrals, commutativity (16) and the inequality (22) for a family, on cells of one size per axis.
    val family: spacing: float list -> family: Family -> Finding list
