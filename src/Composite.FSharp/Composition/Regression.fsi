namespace Composite

open MathNet.Numerics.LinearAlgebra

/// A function of several variables: its `Link`, each variable's `Importance`, `CrossValidatedError` and `Warnings`.
type Regression = Core.Regression

/// What a regression says of one point: `Estimate`, `StandardError`, `Index`, and whether it `Extrapolates`.
type Prediction = Core.Prediction

/// Fits y = f(G(x)) + noise to scattered points of 1 to 30 variables, with nothing to tune.
/// Its accuracy is measured, not proved.
[<RequireQualifiedAccess>]
module Regression =
    /// Fits points in any units. One with a missing or infinite value is left out, with a warning.
    val fit: points: #seq<float> seq -> responses: float seq -> Regression

    /// Fits with a weight for each point: the inverse variance of its response, up to one factor.
    val fitWeighted: weights: float seq -> points: #seq<float> seq -> responses: float seq -> Regression

    /// Fits the rows of a Math.NET matrix.
    val fitMatrix: points: Matrix<float> -> responses: Vector<float> -> Regression

    /// Fits one column of a table on some others, which give the variables their names.
    val fitTable: variables: string list -> response: string -> table: IO.Table -> Regression

    /// The estimate at a point.
    val predict: model: Regression -> point: float seq -> float

    /// The predictions at many points, with their standard errors.
    val predictAll: model: Regression -> points: #seq<float> seq -> Prediction[]

    /// An interval for the function at a point. It leaves out the noise of a new measurement.
    val interval: level: float -> model: Regression -> point: float seq -> float * float

    /// The derivative of the estimate in each variable.
    val gradient: model: Regression -> point: float seq -> float[]

    /// G at a point. It has a standard deviation of 1 over the data, and rises with the response.
    val index: model: Regression -> point: float seq -> float

    /// Whether a point lies outside the data, where a prediction cannot be trusted.
    val extrapolates: model: Regression -> point: float seq -> bool

    /// The name of each variable, with how much it matters. The shares sum to 1.
    val importance: model: Regression -> (string * float) list

    /// Writes the model as JSON, whole or not at all.
    val save: path: string -> model: Regression -> unit

    /// Reads a saved model. A damaged or newer file is refused.
    val load: path: string -> Regression
