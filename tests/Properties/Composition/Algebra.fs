/// The hand-written algebra, against Math.NET and against plain loops.
module Composition.Algebra

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Composite.Core.Composition.Algebra
open Composite.Core.Composition.Links
open Composite.Core.Composition.OnGrids
open Composite.Core.Kernels

let private serial = Workload.Serial

let private uniform (seed: int) (count: int) =
    let random = Random seed
    Array.init count (fun _ -> random.NextDouble())

let private randomMatrix (seed: int) (rows: int) (columns: int) =
    Matrix<float>.Build.DenseOfRowMajor(rows, columns, uniform seed (rows * columns))
    - 0.5

let private dense (matrix: Matrix<float>) =
    Dense(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray())

let private close (tolerance: float) (expected: float[]) (actual: float[]) (what: string) =
    Check.within tolerance 0.0 (Seq.map2 (fun a b -> abs (a - b)) expected actual |> Seq.max) what

let private sizes = Gen.choose (1, 150) |> Gen.three

[<Tests>]
let tests =
    testList
        "kernels of a composition"
        [
            Check.property "products and Gram matrices agree with Math.NET" 12 sizes (fun (rows, depth, columns) ->
                let left, right, weights =
                    randomMatrix 1 rows depth, randomMatrix 2 depth columns, uniform 3 rows

                close 1e-12 ((left * right).ToRowMajorArray()) ((dense left).Times(dense right).Values) "product"

                let gram =
                    left.TransposeThisAndMultiply(Matrix<float>.Build.DenseOfDiagonalArray weights * left)

                close 1e-12 (gram.ToRowMajorArray()) ((dense left).Gram(ReadOnlySpan weights, serial).Values) "Gram")

            Check.property "Cholesky solves and inverts as Math.NET does" 8 (Gen.choose (1, 150)) (fun size ->
                let root, right = randomMatrix 4 (2 * size + 3) size, uniform 5 size
                let matrix = root.TransposeThisAndMultiply root
                let factor, inverse = Cholesky(dense matrix), matrix.Inverse()
                close 1e-9 (inverse.ToRowMajorArray()) (factor.Inverse(serial).Values) "inverse"

                close
                    1e-9
                    ((inverse * Vector<float>.Build.Dense right).ToArray())
                    (factor.Solve(ReadOnlySpan right))
                    "solution")

            test "Cholesky holds a repeated unknown at 0" {
                let solution =
                    Cholesky(Dense(2, 2, [| 4.0; 4.0; 4.0; 4.0 |])).Solve(ReadOnlySpan [| 8.0; 8.0 |])

                close 1e-12 [| 2.0; 0.0 |] solution "solution"
            }

            for order in 2..4 do
                test $"the banded link of order %d{order} is the dense penalised spline" {
                    let count, knots = 200, 14
                    let index, y, weights = uniform 6 count, uniform 7 count, uniform 8 count
                    let equations = LinkEquations(index, y, weights, knots, serial)
                    let penalty = LinkPenalty(order, true, uniform 9 (knots - order))
                    let fit = LinkFit(equations, penalty)

                    // The cubic B-spline, from its closed form.
                    let shape (at: float) (knot: int) =
                        let place =
                            (at - Array.min index) / (Array.max index - Array.min index) * float (knots - 3)

                        let cube (reach: float) =
                            max 0.0 (reach - abs (place + 1.0 - float knot)) ** 3.0

                        (cube 2.0 - 4.0 * cube 1.0) / 6.0

                    let build = Matrix<float>.Build
                    let design = build.Dense(count, knots, fun row knot -> shape index[row] knot)

                    let difference (rows: Matrix<float>) _ =
                        rows.RemoveRow 0 - rows.RemoveRow(rows.RowCount - 1)

                    let differences = List.fold difference (build.DenseIdentity knots) [ 1..order ]
                    let weighted = design.Transpose() * build.DenseOfDiagonalArray weights

                    let rough =
                        differences.Transpose()
                        * build.DenseOfDiagonalArray penalty.Weights
                        * differences

                    let inverse = (weighted * design + equations.Mass * rough).Inverse()

                    let fitted =
                        (design * (inverse * (weighted * Vector<float>.Build.Dense y))).ToArray()

                    let row = design.Row 0

                    close
                        1e-7
                        fitted
                        (index |> Array.map (fun at -> let struct (value, _) = fit.Curve.At at in value))
                        "curve"

                    Check.within 1e-6 ((inverse * weighted * design).Trace()) fit.Freedom "freedom"

                    Check.within
                        1e-6
                        (Array.map3 (fun w a b -> w * (a - b) ** 2.0) weights y fitted |> Array.sum)
                        fit.Misfit
                        "misfit"

                    Check.within 1e-7 (row * (inverse * row)) (fit.Variance index[0]) "variance"
                }

            test "a link of high order survives a long stretch without data" {
                let index = uniform 11 3000 |> Array.append [| -4.0; 5.0 |]

                let equations =
                    LinkEquations(index, Array.map sin index, Array.create index.Length 1.0, 2000, serial)

                for power in 2..10 do
                    let fit =
                        LinkFit(equations, LinkPenalty(4, false, Array.create 1996 (10.0 ** float power)))

                    let struct (value, _) = fit.Curve.At 0.5
                    Check.within 0.01 (sin 0.5) value "the curve"
                    Check.within 1000.0 1000.0 fit.Freedom "its freedom"
            }

            for shape in [ [| 13; 70 |]; [| 5; 9; 12 |] ] do
                test $"sums by axis on %A{shape} are those over all cells" {
                    let cells = Subgrid(shape, Int32.MaxValue)
                    let basis = GridBasis(cells, 5)
                    let size, weights = basis.Terms.Length, uniform 10 cells.Count

                    let term (k: int) =
                        let values = Array.zeroCreate cells.Count
                        basis.Evaluate(Array.init size (fun j -> if j = k then 1.0 else 0.0), values, serial)
                        values

                    let terms = Matrix<float>.Build.DenseOfRowArrays(Array.init size term)

                    let gram =
                        terms * Matrix<float>.Build.DenseOfDiagonalArray weights * terms.Transpose()

                    let variances = Array.zeroCreate cells.Count
                    let covariance = gram / float cells.Count
                    basis.Variance(dense covariance, variances, serial)

                    close
                        1e-9
                        ((terms * Vector<float>.Build.Dense weights).ToArray())
                        (basis.Project(weights, serial))
                        "projection"

                    close 1e-9 (gram.ToRowMajorArray()) (basis.Gram(weights, serial).Values) "Gram"

                    close
                        1e-9
                        ((covariance * terms).PointwiseMultiply(terms).ColumnSums().ToArray())
                        variances
                        "variance"
                }
        ]
