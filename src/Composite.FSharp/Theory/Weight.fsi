namespace Composite

/// A weight K of section 6 in the form (36). Lengths are on the paper's scale, where the data span [−1, 1].
type Weight = Core.Weight

/// A piece Π(i,j) of a weight with its mirror images, and the weight's sign and height on it.
type WeightBox = Core.WeightBox

/// The offsets from a point within which the local model holds to O(λ).
type Window = Core.Window

/// The cube, the slab and the staircases, for γ, β ≤ 2 and a size λ in (0, 1].
[<RequireQualifiedAccess>]
module Weight =
    /// The paper's weight for the zone, oriented along the first axis.
    val create: dimension: int -> smoothness: Smoothness -> lambda: float -> Weight

    /// The weight of least ‖K‖₂ among the paper's and the chains (40) with fewer steps. Its bias is O(λ) too.
    val lightest: dimension: int -> smoothness: Smoothness -> lambda: float -> Weight

    /// The generic construction (36), from increasing half-widths u along ϑ and decreasing v across it.
    val ofSteps: dimension: int -> smoothness: Smoothness -> lambda: float -> u: float list -> v: float list -> Weight

    /// The same weight with the orientation ϑ, which replaces any earlier one.
    val rotate: direction: Direction -> weight: Weight -> Weight

    /// The orientation ϑ.
    val direction: weight: Weight -> Direction

    /// The number of steps r; 1 for the cube and the slab.
    val steps: weight: Weight -> int

    /// The half-widths u₁ … u_r along ϑ, which increase.
    val u: weight: Weight -> float list

    /// The half-widths v₁ … v_r across ϑ, which decrease.
    val v: weight: Weight -> float list

    /// The 2r − 1 pieces Π(1,1), Π(2,1), Π(2,2), …
    val boxes: weight: Weight -> WeightBox list

    /// ∫K, which is 1.
    val integral: weight: Weight -> float

    /// ‖K‖₁, which is 2r − 1.
    val l1: weight: Weight -> float

    /// ‖K‖₂. The linear estimate has the standard deviation ε·‖K‖₂.
    val l2: weight: Weight -> float

    /// K at a point, which has one coordinate per axis.
    val valueAt: point: float seq -> weight: Weight -> float

    /// [K∗g](x) = ∫K(t − x)g(t)dt, the mean of the linear estimate, by a Gauss–Legendre rule on each box.
    val apply: g: (float[] -> float) -> point: float seq -> weight: Weight -> float

/// The ball of the single-index model, and the set (8) of isolated roughness.
[<RequireQualifiedAccess>]
module Window =
    /// The window of size λ, with ϑ the direction of ∇G. A smoothness without a local model is refused.
    val create: smoothness: Smoothness -> lambda: float -> direction: Direction -> Window

    /// Whether an offset lies in the window.
    val contains: point: float seq -> window: Window -> bool

    /// The least factor c on the right of the window's inequalities that admits an offset (section 6.2).
    val multiple: point: float seq -> window: Window -> float
