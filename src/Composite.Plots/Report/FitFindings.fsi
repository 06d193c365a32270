namespace Composite

open Giraffe.ViewEngine

/// Tells in plain words what a fit removed, and whether that was noise.
[<RequireQualifiedAccess>]
module internal FitFindings =
    /// The size of what was removed and of the error that is left, over all channels.
    val amounts: residuals: Residual list -> XmlNode list

    /// Whether the residual looks like noise, what to do if it does not, and the evidence.
    val structure: geometry: Geometry -> residuals: Residual list -> XmlNode list
