namespace Composite

open System
open System.Threading

[<Sealed>]
type Decomposition(parts: Core.Decomposition) =
    let fit = lazy (Fit.ofCore parts.Fit)

    member _.Index = parts.Index
    member _.Link = parts.Link

    member _.Lighting =
        Option.map2 (fun offset gain -> offset, gain) (Option.ofObj parts.Offset) (Option.ofObj parts.Gain)

    member _.Model = parts.Model
    member _.Explained = parts.Explained
    member _.Share = parts.Share
    member _.Holds = parts.Holds
    member _.Fit = fit.Value
    member _.Warnings = List.ofSeq parts.Warnings
    member _.Core = parts
    override _.ToString() = string<Core.Decomposition> parts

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
