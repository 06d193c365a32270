namespace Composite

/// The outer function f of g = f∘G, with a stated Hölder smoothness γ.
type LinkFunction = Core.LinkFunction

/// The inner function G of g = f∘G, with a stated Hölder smoothness β.
type IndexFunction = Core.IndexFunction

/// A function g = f∘G whose parts are known, to test estimators and the paper's claims on.
type CompositeFunction = Core.CompositeFunction

/// Links f of a stated smoothness γ.
[<RequireQualifiedAccess>]
module Link =
    /// A link of your own, whose smoothness is taken on trust. Its derivative is a central difference.
    val create: gamma: float -> f: (float -> float) -> LinkFunction

    /// A link of your own, with its derivative.
    val createWithDerivative: gamma: float -> f: (float -> float) -> derivative: (float -> float) -> LinkFunction

    /// f(u) = u. It has every smoothness, and states 2.
    val identity: LinkFunction

    /// |u|^γ: of smoothness γ at 0, and no more unless γ is an even integer.
    val power: gamma: float -> LinkFunction

    /// sign(u)·|u|^γ: of smoothness γ at 0, and no more unless γ is an odd integer.
    val signedPower: gamma: float -> LinkFunction

    /// Σ 2^(−γj)·cos(2^j·u + j) over 40 octaves: of smoothness γ everywhere, for γ not an integer.
    val lacunary: gamma: float -> LinkFunction

    /// f(u).
    val valueAt: u: float -> link: LinkFunction -> float

    /// f′(u). It need not exist unless γ is above 1.
    val derivativeAt: u: float -> link: LinkFunction -> float

/// Indices G of a stated smoothness β.
[<RequireQualifiedAccess>]
module Index =
    /// An index of your own, whose smoothness is taken on trust. Its gradient is by central differences.
    val create: dimension: int -> beta: float -> g: (float[] -> float) -> IndexFunction

    /// An index of your own, with its gradient.
    val createWithGradient:
        dimension: int -> beta: float -> g: (float[] -> float) -> gradient: (float[] -> float[]) -> IndexFunction

    /// ϑᵀx, the single-index model. It has every smoothness, and states 2.
    val linear: direction: Direction -> IndexFunction

    /// ‖x‖² − radius², which is 0 on a sphere. It has every smoothness, and states 2.
    val sphere: dimension: int -> radius: float -> IndexFunction

    /// ‖x‖^β: of smoothness β at the origin, and no more unless β is an even integer.
    val radial: dimension: int -> beta: float -> IndexFunction

    /// ϑᵀx + ‖x‖^β: its level sets bend at the origin as much as the smoothness β allows.
    val curved: direction: Direction -> beta: float -> IndexFunction

    /// ϑᵀx plus a lacunary sum of each coordinate: of smoothness β everywhere, for β not an integer.
    val lacunary: direction: Direction -> beta: float -> IndexFunction

    /// G at a point, which has one coordinate per axis.
    val valueAt: point: float seq -> index: IndexFunction -> float

    /// ∇G at a point. It need not exist unless β is above 1.
    val gradientAt: point: float seq -> index: IndexFunction -> float[]

/// Compositions g = f∘G, and their local structure.
[<RequireQualifiedAccess>]
module CompositeFunction =
    /// Composes a link with an index.
    val create: link: LinkFunction -> index: IndexFunction -> CompositeFunction

    /// The class that g is regarded in: at first the smoothness that f and G state.
    val smoothness: g: CompositeFunction -> Smoothness

    /// The same function, regarded in another class that it belongs to.
    val withSmoothness: smoothness: Smoothness -> g: CompositeFunction -> CompositeFunction

    /// g at a point, which has one coordinate per axis.
    val valueAt: point: float seq -> g: CompositeFunction -> float

    /// g at the centres of the cells of a grid whose longest axis spans [−1, 1].
    val sample: shape: int list -> g: CompositeFunction -> Grid

    /// The true direction (20): that of ∇G, or the first axis if β ≤ 1 or ∇G = 0.
    val directionAt: point: float seq -> g: CompositeFunction -> Direction

    /// The window of size λ around a point: a ball, or (8). None if the smoothness has no local model.
    val windowAt: lambda: float -> point: float seq -> g: CompositeFunction -> Window option

    /// The local model Q_x of (7) or (12) at a point x, as a function of t. None if the smoothness has none.
    val approximantAt: point: float seq -> g: CompositeFunction -> (float[] -> float) option
