namespace Composite

open System
open System.Diagnostics
open System.Threading

[<Sealed>]
type Decomposition(parts: Core.Decomposition) =
    let fit = lazy (Fit.ofCore parts.Fit)

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Index = parts.Index

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Link = parts.Link

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Lighting =
        Option.map2 (fun offset gain -> offset, gain) (Option.ofObj parts.Offset) (Option.ofObj parts.Gain)

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Model = parts.Model

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Explained = parts.Explained

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Share = parts.Share

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Holds = parts.Holds

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Fit = fit.Value

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Warnings = List.ofSeq parts.Warnings

    [<DebuggerBrowsable(DebuggerBrowsableState.Never)>]
    member _.Core = parts

    override _.ToString() =
        String.concat "\nWarning: " [ string<Core.Decomposition> parts; yield! parts.Warnings ]

[<RequireQualifiedAccess>]
module Decomposition =
    let estimator: Estimator = Core.DecompositionEstimator()

    let ofCore (parts: Core.Decomposition) = Decomposition parts

    let fitWith (progress: float -> unit) (cancellation: CancellationToken) (estimator: Estimator) (data: Grid) =
        let reporter =
            { new IProgress<float> with
                member _.Report share = progress share
            }

        match estimator with
        | :? Core.DecompositionEstimator as own -> ofCore (own.Decompose(data, reporter, cancellation))
        | _ ->
            invalidArg (nameof estimator) $"estimator must come from Decomposition.estimator, but is '%O{estimator}'."

    let fitBy (estimator: Estimator) (data: Grid) =
        fitWith ignore CancellationToken.None estimator data

    let fit (data: Grid) = fitBy estimator data
