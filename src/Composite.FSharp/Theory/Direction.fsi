namespace Composite

/// A unit vector ϑ, with one fixed orthonormal frame. Component k lies along axis k of a grid.
type Direction = Core.Direction

/// The directions that section 5 chooses among. Weights are even, so a net covers half the sphere.
type DirectionNet = Core.DirectionNet

/// Unit vectors in any dimension.
[<RequireQualifiedAccess>]
module Direction =
    /// The direction of a vector that is not zero.
    val ofVector: vector: float seq -> Direction

    /// (cos, sin) of an angle in radians, on axes 0 and 1: the rows and columns of an image.
    val ofAngle: angle: float -> Direction

    /// The direction of an axis, counted from 0.
    val axis: dimension: int -> axis: int -> Direction

    /// The components of the unit vector.
    val components: direction: Direction -> float list

    /// The columns of M_ϑ: ϑ, then d − 1 unit vectors across it, which are the same for ϑ and −ϑ.
    val frame: direction: Direction -> float list list

    /// The angle between two lines, from 0 to π/2: ϑ and −ϑ count as one.
    val angleBetween: first: Direction -> second: Direction -> float

/// Finite sets of directions.
[<RequireQualifiedAccess>]
module DirectionNet =
    /// Evenly spread directions, starting with the first axis; in two dimensions the angles kπ/count.
    val even: dimension: int -> count: int -> DirectionNet

    /// The ε-net of section 5.1: every unit vector or its opposite is within ε of a member.
    /// It is refused if it has more than 100,000 directions.
    val covering: dimension: int -> epsilon: float -> DirectionNet

    /// A net of your own.
    val ofDirections: directions: Direction seq -> DirectionNet

    /// The directions, in order.
    val directions: net: DirectionNet -> Direction list
