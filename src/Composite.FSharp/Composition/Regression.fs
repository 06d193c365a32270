namespace Composite

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra

type Regression = Core.Regression

type Prediction = Core.Prediction

[<RequireQualifiedAccess>]
module Regression =
    let private rows (points: #seq<float> seq) : IReadOnlyList<float>[] =
        [| for point in points -> Array.ofSeq point |]

    let fit (points: #seq<float> seq) (responses: float seq) =
        Core.Regressor().Fit(rows points, Array.ofSeq responses)

    let fitWeighted (weights: float seq) (points: #seq<float> seq) (responses: float seq) =
        Core.Regressor().Fit(rows points, Array.ofSeq responses, Array.ofSeq weights)

    let fitMatrix (points: Matrix<float>) (responses: Vector<float>) =
        Core.Regressor().FitMatrix(points, responses)

    let fitTable (variables: string list) (response: string) (table: IO.Table) =
        let title (column: string) = table.Names[table.IndexOf column]
        let points = variables |> List.map table.Numbers |> Array.transpose

        Core
            .Regressor(Names = List.map title variables, Response = title response)
            .Fit(rows points, table.Numbers response)

    let predict (model: Regression) (point: float seq) = model.At(Array.ofSeq point)

    let predictAll (model: Regression) (points: #seq<float> seq) =
        Array.ofSeq (model.PredictAll(rows points))

    let interval (level: float) (model: Regression) (point: float seq) =
        let struct (lower, upper) = model.Predict(Array.ofSeq point).Interval level
        lower, upper

    let gradient (model: Regression) (point: float seq) =
        Array.ofSeq (model.Gradient(Array.ofSeq point))

    let index (model: Regression) (point: float seq) = model.Predict(Array.ofSeq point).Index

    let extrapolates (model: Regression) (point: float seq) =
        model.Predict(Array.ofSeq point).Extrapolates

    let importance (model: Regression) =
        List.ofSeq (Seq.zip model.Names model.Importance)

    let save (path: string) (model: Regression) = IO.RegressionFile.Write(path, model)

    let load (path: string) = IO.RegressionFile.Read path
