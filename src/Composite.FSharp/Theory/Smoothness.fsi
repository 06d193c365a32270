namespace Composite

/// The Hölder smoothness of g = f∘G: γ of the link f, and β of the index G.
type Smoothness = Core.Smoothness

/// The zones (15) of (γ, β) in (0, 2]², drawn in Fig. 3. Each has its own weight.
type Zone =
    /// γ ≤ 1 < β: the slab (32).
    | P1
    /// 1 < γ < β and β ≥ d(γ − 1) + 1: a staircase of about ln ln(1/λ) steps.
    | P2
    /// 1 < γ < β < d(γ − 1) + 1: a staircase whose steps do not grow with 1/λ.
    | P3
    /// β ≤ 1 or γ ≥ β: a cube.
    | P4

/// The regions of Fig. 1: whether knowing that g is composite gives a faster rate.
[<RequireQualifiedAccess>]
type Regime =
    /// γ, β ≤ 1: the rate of any function of smoothness γβ.
    | Slow
    /// γ ≥ β and γ above 1: the rate of any function of smoothness β.
    | Inactive
    /// β above both γ and 1: in two or more dimensions, faster than the isotropic rate.
    | Improved

/// The types of Fig. 2: what a composite function looks like near a point.
[<RequireQualifiedAccess>]
type LocalModel =
    /// β ≤ 1 or γ ≥ β: no structure that helps.
    | Unstructured
    /// γ ≤ 1 < β ≤ 2: a function of one linear form, (7).
    | SingleIndex
    /// 1 < γ < β ≤ 2: rough along ∇G plus smooth across it, (12). The paper calls it RISD.
    | IsolatedRoughness
    /// β above both γ and 2: the paper derives no local model.
    | Unknown

/// Pairs (γ, β), and where they fall in the paper's figures.
[<RequireQualifiedAccess>]
module Smoothness =
    /// Any γ, β above 0. Weights and estimators need both to be at most 2.
    val create: gamma: float -> beta: float -> Smoothness

    /// The smoothness of g itself (section 3.2): γβ if γ, β ≤ 1, else the lesser of the two.
    val effective: smoothness: Smoothness -> float

    /// The zone (15), for γ, β ≤ 2. The edge γ = β belongs to P4.
    val zone: dimension: int -> smoothness: Smoothness -> Zone

    /// The region of Fig. 1.
    val regime: smoothness: Smoothness -> Regime

    /// The local model of Fig. 2.
    val localModel: smoothness: Smoothness -> LocalModel
