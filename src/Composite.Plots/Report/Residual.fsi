namespace Composite

/// What a fit took from one cell.
[<Struct>]
type internal Removal =
    {
        /// The estimate.
        Level: float
        /// Data minus estimate.
        Amount: float
        /// The model's standard deviation of the noise.
        Sigma: float
    }

/// How cells go together along an axis, at distances of 1, 2 and so on.
type internal Correlogram =
    {
        Axis: string
        /// In the residual.
        Measured: float list
        /// In the noise, by its model.
        Expected: float list
    }

/// What a fit took from one channel, measured against the noise of its model.
type internal Residual =
    {
        Channel: Channel
        /// Of at most a million cells, evenly spread, that have data and an estimate.
        Removals: Removal[]
        /// The same in units of σ, where there is noise.
        Standardised: float[]
        /// None for scattered points, which have no neighbours in a row.
        Correlograms: Correlogram list
    }

/// What it means if a statistic leaves its range.
type internal Symptom =
    | Offset
    | HeavyTails
    | SignalRemoved
    | NoiseKept

/// One statistic of a residual, and the range in which that of a good fit lies.
type internal ResidualTest =
    {
        Statistic: string
        Value: float
        Least: float
        Greatest: float
        /// None within the range.
        Symptom: Symptom option
    }

[<RequireQualifiedAccess>]
module internal Residual =
    /// How the noise of nearby cells goes together, if it does.
    val correlationOf: noise: NoiseModel -> Core.NoiseCorrelation option

    /// The residual of a channel whose cells lie so.
    val measure: geometry: Geometry -> channel: Channel -> Residual

    /// The root mean square of something, or 0 if there are no cells.
    val size: pick: (Removal -> float) -> removals: Removal[] -> float

    /// Mean, spread, tails and the correlation of neighbours. Empty if no cell has noise.
    val tests: residual: Residual -> ResidualTest list
