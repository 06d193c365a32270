namespace Composite

open Giraffe.ViewEngine

/// Tells of the noise in plain words.
[<RequireQualifiedAccess>]
module internal NoiseFindings =
    /// The size of the noise in each channel, with charts of its growth and its correlation.
    val section: quantity: string -> residuals: Residual list -> XmlNode list
