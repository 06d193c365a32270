namespace Composite

open Giraffe.ViewEngine

/// What a report says of one exhibit after its opening pictures.
[<RequireQualifiedAccess>]
module internal Article =
    /// A small picture of a smooth grid, on the axes of an exhibit.
    val map: exhibit: Exhibit -> title: string -> colours: Colours -> grid: Grid -> Panel

    /// The noise, what was removed, and how the fit smoothed.
    val findings: exhibit: Exhibit -> XmlNode list
