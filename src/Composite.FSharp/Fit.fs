namespace Composite

open System.Runtime.CompilerServices

type DirectionField = Core.DirectionField

type Selection = Core.Selection

type Derivative = Core.Derivative

[<NoComparison; StructuredFormatDisplay("{Text}")>]
type Fit =
    {
        Estimate: Grid
        StandardError: Grid
        Direction: DirectionField option
        Noise: NoiseModel
        Selection: Selection option
        Warnings: string list
    }

    member private this.Text: string = this.ToString()

    override this.ToString() =
        let shape = this.Estimate.Shape |> Seq.map string |> String.concat " × "
        let warnings = [ for warning in this.Warnings -> $"\nWarning: %s{warning}" ]
        String.concat "" ($"Fit of %s{shape} cells; %O{this.Noise}" :: warnings)

[<RequireQualifiedAccess>]
module Fit =
    /// The record can gain no field, so what else a fit knows is found through its estimate.
    let private sources = ConditionalWeakTable<Grid, Core.Fit>()

    let ofCore (fit: Core.Fit) =
        sources.AddOrUpdate(fit.Estimate, fit)

        {
            Estimate = fit.Estimate
            StandardError = fit.StandardError
            Direction = Option.ofObj fit.Direction
            Noise = fit.Noise
            Selection = Option.ofObj fit.Selection
            Warnings = List.ofSeq fit.Warnings
        }

    let internal tryCore (fit: Fit) : Core.Fit option =
        match sources.TryGetValue fit.Estimate with
        | true, source -> Some source
        | _ -> None

    let private core (fit: Fit) : Core.Fit =
        tryCore fit
        |> Option.defaultWith (fun () ->
            invalidArg (nameof fit) "fit must have the estimate that an estimator gave it, but that was replaced.")

    let private both (bounds: Core.Bounds) : Grid * Grid = bounds.Lower, bounds.Upper

    let rmse (fit: Fit) = (core fit).Rmse

    let interval (level: float) (fit: Fit) = both ((core fit).Interval level)

    let band (level: float) (fit: Fit) = both ((core fit).Band level)

    let gradient (fit: Fit) = (core fit).Gradient()

    let hessian (fit: Fit) = (core fit).Hessian()

    let at (point: float list) (fit: Fit) = (core fit).At point

    let intervalAt (level: float) (point: float list) (fit: Fit) =
        let struct (lower, upper) = (core fit).IntervalAt(point, level)
        lower, upper

    let refine (factor: int) (fit: Fit) = ofCore ((core fit).Refine factor)

    let lambda (fit: Fit) =
        fit.Selection
        |> Option.bind (fun selection -> Option.ofNullable selection.Lambda)
