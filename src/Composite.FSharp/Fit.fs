namespace Composite

type DirectionField = Core.DirectionField

type Selection = Core.Selection

[<NoComparison>]
type Fit =
    {
        Estimate: Grid
        StandardError: Grid
        Direction: DirectionField option
        Noise: NoiseModel
        Selection: Selection option
        Warnings: string list
    }

[<RequireQualifiedAccess>]
module Fit =
    let ofCore (fit: Core.Fit) =
        {
            Estimate = fit.Estimate
            StandardError = fit.StandardError
            Direction = Option.ofObj fit.Direction
            Noise = fit.Noise
            Selection = Option.ofObj fit.Selection
            Warnings = List.ofSeq fit.Warnings
        }

    let lambda (fit: Fit) =
        fit.Selection
        |> Option.bind (fun selection -> Option.ofNullable selection.Lambda)
