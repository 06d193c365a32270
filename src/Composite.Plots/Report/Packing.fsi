namespace Composite

/// Makes values small enough to put in a page, for cells.js to read.
[<RequireQualifiedAccess>]
module internal Packing =
    /// A power of two that is fine enough to show both a range of values and noise of some size within it.
    val step: low: float * high: float -> noise: float -> float

    /// Rounds each value to whole steps from an offset, and codes its difference d from the last one that was not
    /// missing: as 1 + 2d, or −2d if d is negative, and as 0 if it is missing itself. The codes are written in groups
    /// of 7 bits, lowest first, with the eighth bit set while more follow, and compressed by zlib.
    val pack: offset: float -> step: float -> values: float[] -> byte[]
