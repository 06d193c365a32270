namespace Composite

/// A weight integrated over each cell of a grid. Its linear estimate at the cell x is Σ integral(t) · value(x + t).
type DiscreteWeight = Core.DiscreteWeight

/// A commutative weight system of section 2: weights that act by convolution.
type Family = Core.WeightFamily

/// Weights on cells, in one to three dimensions.
[<RequireQualifiedAccess>]
module DiscreteWeight =
    /// Integrates a weight of section 6 exactly over cells with one size per axis: 2/n if n cells span [−1, 1].
    val ofWeight: cell: float list -> weight: Weight -> DiscreteWeight

    /// Takes cell integrals as they are. Every side must be odd, and a sum other than 1 is refused.
    val ofGrid: name: string -> integrals: Grid -> DiscreteWeight

    /// Integrates a function of the offset in cells, which counts as 0 beyond a half-width on any axis.
    /// An integral that is not within 2% of 1 is refused.
    val ofFunction: name: string -> dimension: int -> halfWidth: float -> density: (float[] -> float) -> DiscreteWeight

    /// The integral over each cell. The middle cell is the centre.
    val values: weight: DiscreteWeight -> Grid

    /// The sum of the cell integrals, which is 1.
    val integral: weight: DiscreteWeight -> float

    /// The sum of the absolute cell integrals.
    val l1: weight: DiscreteWeight -> float

    /// The root of the sum of their squares: the linear estimate's standard deviation for σ = 1.
    val l2: weight: DiscreteWeight -> float

    /// The convolution of two weights: K₁ ⊗ K₂ of section 2.
    val convolve: first: DiscreteWeight -> second: DiscreteWeight -> DiscreteWeight

/// Families for `Estimator.select`. Sizes are in cells, of the finest axis if the spacing is unequal.
[<RequireQualifiedAccess>]
module Family =
    /// Kernels with one bandwidth on all axes. A bandwidth is the standard deviation of the triweight kernel.
    val bandwidths: bandwidths: float seq -> Family

    /// Products of kernels with any of the bandwidths on each axis: n bandwidths give n^d weights.
    val anisotropic: bandwidths: float seq -> Family

    /// Slabs for the single-index model, one for each half-width along ϑ and each of a number of directions ϑ.
    /// The length is their half-width across ϑ: as far as the level sets stay straight.
    val ridges: widths: float seq -> length: float -> directions: int -> Family

    /// Weights of your own. They apply cell by cell, whatever the spacing.
    val ofWeights: weights: DiscreteWeight seq -> Family

    /// The weights of one family, followed by those of another.
    val append: first: Family -> second: Family -> Family

    /// The weights on a grid with this spacing, such as [ 1.0; 1.0 ] for an image, in the order that a fit numbers them.
    val weights: spacing: float list -> family: Family -> DiscreteWeight list
