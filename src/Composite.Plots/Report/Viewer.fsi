namespace Composite

open Giraffe.ViewEngine

/// The pictures of an image or a volume, which viewer.js draws from their values.
[<RequireQualifiedAccess>]
module internal Viewer =
    /// Before and after, with at most so many values of each, and then a detail at full resolution.
    val beforeAndAfter: most: int -> exhibit: Exhibit -> axes: Coordinate list -> section: Section -> XmlNode list

    /// What was removed from the first picture of the same article.
    val removed: XmlNode
