/// The type of every value, abbreviation and record that 1.1.0 adds. To compile is to pass.
module Released.Signatures

open System.Collections.Generic
open System.Threading
open MathNet.Numerics.LinearAlgebra
open Plotly.NET
open Composite

/// Compiles only if the value has the written type.
let private has<'T> (value: 'T) : unit = ignore<'T> value

let decompositionModule () : unit =
    has<Estimator> Decomposition.estimator
    has<Grid -> Decomposition> Decomposition.fit
    has<Estimator -> Grid -> Decomposition> Decomposition.fitBy

    has<(float -> unit) -> System.Threading.CancellationToken -> Estimator -> Grid -> Decomposition>
        Decomposition.fitWith

    has<Core.Decomposition -> Decomposition> Decomposition.ofCore

let regressionModule () : unit =
    has<float[] seq -> float seq -> Regression> Regression.fit
    has<float seq -> float[] seq -> float seq -> Regression> Regression.fitWeighted
    has<Matrix<float> -> Vector<float> -> Regression> Regression.fitMatrix
    has<string list -> string -> IO.Table -> Regression> Regression.fitTable
    has<Regression -> float seq -> float> Regression.predict
    has<Regression -> float[] seq -> Prediction[]> Regression.predictAll
    has<float -> Regression -> float seq -> float * float> Regression.interval
    has<Regression -> float seq -> float[]> Regression.gradient
    has<Regression -> float seq -> float> Regression.index
    has<Regression -> float seq -> bool> Regression.extrapolates
    has<Regression -> (string * float) list> Regression.importance
    has<string -> Regression -> unit> Regression.save
    has<string -> Regression> Regression.load

let datasetModule () : unit =
    has<string -> ReadOption list -> string -> Dataset> Dataset.loadVariable
    has<Grid -> Grid -> Dataset> Dataset.ofComplex
    has<Frames -> Dataset -> Dataset> Dataset.withTime

let estimatorModule () : unit =
    has<float -> Estimator -> Estimator> Estimator.withStrength
    has<Estimator -> Estimator> Estimator.withSpikesRemoved
    has<Stripes -> Estimator -> Estimator> Estimator.withStripes
    has<float -> Estimator -> Estimator> Estimator.withPeriod
    has<Estimator -> Estimator> Estimator.withAutoLambda
    has<Estimator -> Grid * Grid -> Fit * Fit> Estimator.fitComplex

let fitModule () : unit =
    has<Fit -> float> Fit.rmse
    has<float -> Fit -> Grid * Grid> Fit.interval
    has<float -> Fit -> Grid * Grid> Fit.band
    has<Fit -> Derivative> Fit.gradient
    has<Fit -> Derivative> Fit.hessian
    has<float list -> Fit -> float> Fit.at
    has<float -> float list -> Fit -> float * float> Fit.intervalAt
    has<int -> Fit -> Fit> Fit.refine

let gridModule () : unit =
    has<Grid -> float list> Grid.origin
    has<float list -> Grid -> Grid> Grid.withOrigin
    has<int -> Grid -> float[]> Grid.coordinates

let noiseModule () : unit =
    has<NoiseModel> Noise.auto
    has<float -> NoiseModel> Noise.rician
    has<NoiseModel> Noise.unknownRician
    has<float list -> NoiseModel -> NoiseModel> Noise.withNeighbours
    has<Grid -> NoiseModel -> NoiseModel> Noise.withKernel
    has<(float * float) list -> NoiseModel -> NoiseModel> Noise.withLevels
    has<Grid -> NoiseModel -> NoiseModel> Noise.withPlaces
    has<float -> float -> NoiseModel -> NoiseModel> Noise.withOutliers
    has<float -> NoiseModel -> NoiseModel> Noise.withChannelCorrelation
    has<NoiseModel -> int -> Grid list -> Grid list> Noise.addToChannels

let curveModule () : unit =
    has<Estimator -> float[] -> float[] -> Fit> Curve.fit
    has<float[] -> float[] -> float[]> Curve.denoise

let pointsModule () : unit =
    has<Estimator -> float[][] -> float[] -> Fit> Points.fit

let tableModule () : unit =
    has<string -> Table> Table.load
    has<ReadOption list -> string -> Table> Table.loadWith
    has<string -> Table -> unit> Table.save
    has<(string * float[]) list -> Table> Table.ofColumns
    has<Table -> string list> Table.names
    has<Table -> (string * ColumnRole) list> Table.roles
    has<string -> Table -> float[]> Table.numbers
    has<string -> Table -> string[]> Table.text
    has<string -> float[] -> Table -> Table> Table.withNumbers
    has<string -> float[] -> Table -> Table> Table.append
    has<string list -> Table -> Table> Table.withCoordinates
    has<string list -> Table -> Table> Table.withValues
    has<string list -> Table -> Table> Table.withErrors
    has<Estimator -> Table -> TableFit> Table.fit
    has<Estimator -> Table -> Table> Table.denoise

let compositionPlotModule () : unit =
    has<Grid -> Decomposition -> GenericChart> CompositionPlot.decomposition
    has<float[][] -> float[] -> Regression -> GenericChart> CompositionPlot.regression
    has<float[][] -> float[] -> Regression -> GenericChart> CompositionPlot.residuals

let abbreviations () : unit =
    has<Derivative -> Core.Derivative> id
    has<Regression -> Core.Regression> id
    has<Prediction -> Core.Prediction> id
    has<Stripes -> Core.Stripes> id
    has<Frames -> IO.Frames> id
    has<Table -> IO.Table> id
    has<TableFit -> IO.TableFit> id
    has<ColumnRole -> IO.ColumnRole> id

let decompositionRecord (parts: Decomposition) : unit =
    has<Grid * Grid * Grid>(parts.Index, parts.Model, parts.Share)
    has<Core.Link * Core.Decomposition>(parts.Link, parts.Core)
    has<(Grid * Grid) option> parts.Lighting
    has<float * bool * Fit * string list>(parts.Explained, parts.Holds, parts.Fit, parts.Warnings)

let reports (settings: KeyValuePair<string, string> seq) (data: Dataset) (model: Regression) : unit =
    has<string>(Report.Html("", settings, data, data.Fit Estimator.adaptive, [ "" ]))
    has<string>(CompositionReport.Html("", settings, data.Grids[0], (Decomposition.fit data.Grids[0]).Core, [ "" ]))
    has<string>(CompositionReport.Html("", settings, [| [| 0.0 |] |], [| 0.0 |], model, [ "" ]))
