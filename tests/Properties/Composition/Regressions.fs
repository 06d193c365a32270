module Composition.Regressions

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics
open Composite
open Scratch

let private sigma = 0.1

let private cube (seed: int) (count: int) (variables: int) =
    let random = Random seed
    Array.init count (fun _ -> Array.init variables (fun _ -> 2.0 * random.NextDouble() - 1.0))

let private observe (g: float[] -> float) (points: float[][]) =
    let noise = Normal(0.0, sigma, Random 99)
    points |> Array.map (fun x -> g x + noise.Sample())

let private index (x: float[]) = x[0] + x[1] * x[2]

let private wave (x: float[]) = sin (3.0 * index x)

let private points, fresh = cube 1 400 4, cube 2 300 4

let private responses = observe wave points

let private model = lazy (Regression.fit points responses)

let private error (g: float[] -> float) (change: float[] -> float[]) (model: Regression) =
    Statistics.RootMeanSquare [ for x in fresh -> Regression.predict model (change x) - g x ]

let private warns (text: string) (model: Regression) =
    Expect.exists model.Warnings (fun warning -> warning.Contains text) $"a warning with '%s{text}'"

let private refuses (text: string) (points: float[][]) (responses: float[]) =
    Expect.throwsC (fun () -> Regression.fit points responses |> ignore) (fun failure ->
        Expect.isTrue (failure :? ArgumentException) "the kind of error"
        Expect.stringContains failure.Message text "the cause")

[<Tests>]
let tests =
    testList
        "regression"
        [
            test "recovers a composite function, its index and its idle variable" {
                Expect.isLessThan (error wave id model.Value) (sigma / 2.0) "the error"
                let found = fresh |> Array.map (Regression.index model.Value)
                Expect.isGreaterThan (abs (Correlation.Spearman(found, Array.map index fresh))) 0.99 "G"
                Expect.isLessThan model.Value.Importance[3] 0.01 "the idle variable"
                Check.within 1e-12 1.0 (Seq.sum model.Value.Importance) "the shares"
                Check.within (0.2 * sigma) sigma model.Value.CrossValidatedError "the cross-validated error"
            }

            test "gradients and intervals agree with the truth" {
                let x = [| 0.2; -0.3; 0.4; 0.0 |]

                let exact =
                    [| 1.0; x[2]; x[1]; 0.0 |] |> Array.map ((*) (3.0 * cos (3.0 * index x)))

                Array.iter2 (fun a b -> Check.within 0.3 a b "a slope") exact (Regression.gradient model.Value x)

                let covers (level: float) =
                    fresh
                    |> Array.averageBy (fun x ->
                        let lower, upper = Regression.interval level model.Value x
                        if lower <= wave x && wave x <= upper then 1.0 else 0.0)

                Expect.isGreaterThan (covers 0.95) 0.8 "wide intervals"
                Expect.isLessThan (covers 0.2) 0.5 "narrow intervals"
            }

            test "knows where it extrapolates, and what is missing" {
                Expect.isFalse (Regression.extrapolates model.Value [ 0.9; -0.9; 0.9; 0.9 ]) "a corner"
                Expect.isTrue (Regression.extrapolates model.Value [ 1.5; 0.0; 0.0; 0.0 ]) "outside"

                Expect.isTrue
                    (Double.IsFinite(Regression.predict model.Value [ 1e300; 0.0; -1e300; 0.0 ]))
                    "far outside"

                Expect.isTrue (Double.IsNaN(Regression.predict model.Value [ nan; 0.0; 0.0; 0.0 ])) "missing"
            }

            test "is the same for any threads, and from a matrix" {
                let matrix = Matrix<float>.Build.DenseOfRowArrays points

                let other =
                    Core.Regressor(Threads = 1).FitMatrix(matrix, Vector<float>.Build.Dense responses)

                Expect.equal (other.ToJson()) (model.Value.ToJson()) "the model"
            }

            test "takes wild scales, and constant and collinear columns" {
                let change (x: float[]) =
                    [| 1e150 * x[0]; 1e-150 * x[1]; 1e9 + x[2]; 7.0; x[0] - x[2] |]

                let found = Regression.fit (Array.map change points) responses
                Expect.isLessThan (error wave change found) sigma "the error"
                warns "'x4' is constant" found
                warns "'x5' is a linear function" found
                Expect.isTrue (Regression.extrapolates found [ 0.0; 0.0; 1e9; 7.0; 0.5 ]) "off the plane of the data"
            }

            test "stays between the levels of variables with few values" {
                let levels =
                    cube 3 200 3
                    |> Array.map (Array.map (fun value -> if value > 0.0 then 1.0 else 0.0))

                let found = Regression.fit levels (observe (fun x -> x[0] + x[0] * x[1]) levels)
                Check.within sigma 2.0 (Regression.predict found [ 1.0; 1.0; 0.0 ]) "at a level"
                Check.within 1.0 1.0 (Regression.predict found [ 0.5; 0.5; 0.5 ]) "between levels"
            }

            test "counts copies once, leaves out gaps, and names an outlier" {
                let twice =
                    Regression.fit (Array.append points points) (Array.append responses responses)

                Expect.equal twice.CrossValidatedError model.Value.CrossValidatedError "the error with copies"
                let spoilt = responses |> Array.updateAt 0 nan |> Array.updateAt 6 40.0

                let found =
                    Regression.fit (Array.updateAt 1 [| 0.0; infinity; 0.0; 0.0 |] points) spoilt

                Expect.equal found.Count (points.Length - 2) "the rows"
                warns "the response in 1, 'x2' in 1" found
                warns "Row 7 lies far" found
            }

            test "a small weight silences a bad response" {
                let bad (row: int) = row % 4 = 0

                let spoilt =
                    responses
                    |> Array.mapi (fun row y -> if bad row then y + 5.0 * sin (float (row * row)) else y)

                let found =
                    Regression.fitWeighted
                        (Array.init points.Length (fun row -> if bad row then 1e-3 else 1.0))
                        points
                        spoilt

                Expect.isLessThan (error wave id found) (sigma / 2.0) "the error"
            }

            test "does not fit the noise of few points in many variables" {
                let few = cube 4 40 12
                let found = Regression.fit few (observe (fun _ -> 0.0) few)
                Expect.isGreaterThan found.CrossValidatedError (0.65 * sigma) "the cross-validated error"
            }

            test "refuses what cannot be fitted" {
                refuses "Too few rows" points[..5] responses[..5]
                refuses "number of responses" points responses[1..]
                refuses "variables of point 3" (Array.updateAt 3 [| 1.0 |] points) responses
                refuses "from 1 to 30" (cube 5 400 31) responses
                refuses "in every row" points (Array.create points.Length 1.0)
                refuses "Every variable is constant" (Array.create points.Length [| 1.0 |]) responses
            }

            test "a saved model predicts the same bits, with a process too" {
                use folder = new Folder()

                let mixed =
                    Regression.fit
                        points
                        (observe (fun x -> sin (4.0 * x[0] * x[1]) + cos (3.0 * (x[2] + x[3]))) points)

                Expect.isLessThan mixed.Share 1.0 "a process has a share"

                for saved in [ model.Value; mixed ] do
                    Regression.save (folder.Path "m.json") saved
                    let loaded = Regression.load (folder.Path "m.json")
                    let expected = Regression.predictAll saved fresh
                    Expect.equal (Regression.predictAll loaded fresh) expected "all points"
                    Expect.equal (loaded.Predict fresh[17]) expected[17] "one point"
            }

            test "a damaged or newer file is refused, and an indented one is not" {
                use folder = new Folder()
                let json = model.Value.ToJson()

                let edited (name: string) (value: float) =
                    let node = JsonNode.Parse json
                    node[name] <- JsonValue.Create value
                    node.ToJsonString()

                for cause, text in
                    [
                        "version 2", edited "version" 2.0
                        "checksum", edited "centre" 1.5
                        "damaged", json[..500]
                        "not a saved regression", "[1]"
                    ] do
                    refused (folder.Write("bad.json", text)) cause Regression.load

                File.WriteAllText(folder.Path "wide.json", JsonNode.Parse(json).ToString())
                Expect.equal ((Regression.load (folder.Path "wide.json")).ToJson()) json "the indented model"
            }
        ]
