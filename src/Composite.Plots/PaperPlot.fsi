namespace Composite

open Plotly.NET

/// The paper's figures, drawn from the library's own classifications and weights.
[<RequireQualifiedAccess>]
module PaperPlot =
    /// Fig. 1: the regions of slow, inactive and improved rate. Dashed lines part the three cases of the rate (5).
    val regimes: dimension: int -> GenericChart

    /// Fig. 2: the local models.
    val localModels: unit -> GenericChart

    /// Fig. 3: the zones P1 to P4.
    val zones: dimension: int -> GenericChart

    /// Fig. 4: a weight's boxes and their signs, in its own frame, whatever its orientation. The axes have scales of
    /// their own. Beyond two dimensions it is the section on which all coordinates across ϑ are equal.
    val weight: weight: Weight -> GenericChart

    /// Simulated risk against noise on log axes, with two standard errors each way, beside lines that have the slopes
    /// of the rate (5) and of the isotropic rate. Only the slopes of these lines mean anything.
    val risk: dimension: int -> smoothness: Smoothness -> experiment: RateFit -> GenericChart
