namespace Composite

/// Draws a direction field.
[<RequireQualifiedAccess>]
module internal Strokes =
    /// Adds strokes along ∇G to the picture of a section, as long as the direction is pronounced.
    val over: section: Section -> field: DirectionField -> image: Panel -> Panel
