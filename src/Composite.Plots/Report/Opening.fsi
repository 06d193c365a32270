namespace Composite

open Giraffe.ViewEngine

/// The pictures that an exhibit opens with.
[<RequireQualifiedAccess>]
module internal Opening =
    /// Before and after, and where most changed. The page's room is shared among so many exhibits.
    val pictures: exhibits: int -> exhibit: Exhibit -> XmlNode list
