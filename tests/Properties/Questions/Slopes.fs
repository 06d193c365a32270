/// Derivatives and values between cells, beside closed forms.
module Questions.Slopes

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Composite

let private exact = Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 0.0)

let private rms (values: float seq) =
    values |> Seq.averageBy (fun value -> value * value) |> sqrt

let private distance (first: Grid) (second: Grid) =
    Grid.map2 (-) first second
    |> Grid.toArray
    |> Array.filter Double.IsFinite
    |> rms

/// A function of the coordinates of a grid's cells.
let private over (cells: Grid) (f: float[] -> float) =
    let coordinates cell =
        let strides = Seq.scanBack (*) cells.Shape 1 |> Seq.tail |> Array.ofSeq
        Array.init cells.Rank (fun axis -> cells.Coordinate(axis, float (cell / strides[axis] % cells.Shape[axis])))

    Grid
        .Wrap(cells.Shape, Array.init cells.Count (coordinates >> f), cells.Spacing)
        .WithOrigin(cells.Origin, cells.Descending)

/// Grids of one to three axes in any place, which may run backwards.
let private frames =
    gen {
        let! rank = Gen.choose (1, 3)
        let! shape = Gen.choose (4, 12) |> Gen.arrayOfLength rank
        let! spacing = Gen.elements [ 0.25; 1.0; 3.0 ] |> Gen.arrayOfLength rank
        let! origin = Gen.elements [ -7.0; 0.0; 2.5 ] |> Gen.arrayOfLength rank
        let! descending = Gen.elements [ true; false ] |> Gen.arrayOfLength rank
        return Grid.Wrap(shape, Array.zeroCreate (Array.reduce (*) shape), spacing).WithOrigin(origin, descending)
    }

/// ½ xᵀAx, where A has 1 + i + j in row i and column j.
let private quadratic (x: float[]) =
    List.sum
        [
            for i in 0 .. x.Length - 1 do
                for j in 0 .. x.Length - 1 -> 0.5 * float (1 + i + j) * x[i] * x[j]
        ]

let private closedForms =
    [
        Check.property "of a quadratic are exact, in physical units" 30 frames (fun cells ->
            let fit = Estimator.fit exact (over cells quadratic)
            let axes = [ 0 .. cells.Rank - 1 ]

            for i, found in Seq.zip axes (Fit.gradient fit).Components do
                let slope = over cells (Array.mapi (fun j x -> float (1 + i + j) * x) >> Array.sum)
                Check.within 1e-8 0.0 (distance slope found) $"along axis %d{i}"

            let entries =
                [
                    for i in axes do
                        for j in axes[i..] -> float (1 + i + j)
                ]

            Expect.equal (Fit.hessian fit).Components.Length entries.Length "the upper triangle"

            for entry, found in Seq.zip entries (Fit.hessian fit).Components do
                Check.within 1e-8 0.0 (distance (Grid.map (fun _ -> entry) found) found) "the Hessian")

        Check.property "and so are its values anywhere, and on a finer grid" 30 frames (fun cells ->
            let fit = Estimator.fit exact (over cells quadratic)

            for index in [ -0.5; 0.0; 0.3; 1.5; 2.9; 3.5 ] do
                let point = List.init cells.Rank (fun axis -> cells.Coordinate(axis, index))
                Check.within 1e-9 (quadratic (Array.ofList point)) (Fit.at point fit) $"at index %g{index}"

            let finer = (Fit.refine 3 fit).Estimate
            Expect.sequenceEqual finer.Shape (Seq.map (fun length -> 3 * length - 2) cells.Shape) "the finer shape"
            Check.within 1e-9 0.0 (distance (over finer quadratic) finer) "the finer values")

        test "come from a spline that is the solution of its penalised least squares" {
            let line = Array.init 23 (fun i -> sin (float (i * i)))
            let width = 0.8

            // With a knot at each cell, the quartic B-splines take these values there.
            let band (taps: float[]) rows =
                Matrix<float>.Build.Dense(rows, 26, fun i j -> Array.tryItem (j - i) taps |> Option.defaultValue 0.0)

            let basis = band [| 1.0; 11.0; 11.0; 1.0 |] 23 / 24.0
            let penalty = band [| 1.0; -4.0; 6.0; -4.0; 1.0 |] 22

            let normal =
                basis.Transpose() * basis + width ** 8.0 * (penalty.Transpose() * penalty)

            let expected =
                basis * normal.Solve(basis.Transpose() * Vector<float>.Build.Dense line)

            let found = Array.zeroCreate<float> 23
            Core.Fitting.Derivatives.LineSpline(23, width).Apply(ReadOnlySpan line, Span found)
            Check.within 1e-10 0.0 (rms (Seq.map2 (-) expected found)) "the smoothed line"
        }

        test "do not overshoot a jump, and say that they do not know where it is" {
            let fit = Estimator.fit exact (Grid.ofArray [| 0.0; 0.0; 0.0; 1.0; 1.0; 1.0 |])
            let values = (Fit.refine 10 fit).Estimate |> Grid.toArray
            Expect.equal values (Array.sort values) "the values never fall"
            let lower, upper = Fit.intervalAt 0.95 [ 2.5 ] fit
            Expect.isTrue (lower < 0.01 && upper > 0.99) "the interval holds both sides"
        }
    ]

let private inNoise =
    [
        for shape in [ [ 1000 ]; [ 100; 100 ] ] do
            let cells =
                Grid.sample shape (fun _ -> 0.0)
                |> Grid.withSpacing [ for n in shape -> 2.0 / float n ]

            let phase (x: float[]) = 2.0 * x[0] + Array.sum x[1..]
            let slope = over cells (phase >> cos >> (*) 2.0)

            let found =
                lazy
                    [
                        for seed in 1..8 ->
                            over cells (phase >> sin)
                            |> Noise.add (Noise.gaussian 0.05) seed
                            |> Estimator.fit Estimator.adaptive
                    ]

            test $"are far better than differences of the estimate on %A{shape}" {
                let differences (fit: Fit) =
                    let values, stride = Grid.toArray fit.Estimate, cells.Count / shape[0]

                    let step cell =
                        match Array.tryItem (cell - stride) values, Array.tryItem (cell + stride) values with
                        | Some before, Some after -> (after - before) / (2.0 * cells.Spacing[0])
                        | _ -> nan

                    Grid.Wrap(cells.Shape, Array.init cells.Count step)

                let error (derive: Fit -> Grid) =
                    found.Value |> List.map (derive >> distance slope) |> rms

                Expect.isLessThan (error (fun fit -> (Fit.gradient fit).Components[0])) (0.7 * error differences) "RMSE"
            }

            for name, derive in [ "gradient", Fit.gradient; "Hessian", Fit.hessian ] do
                test $"state the spread of the %s{name} within a factor of two on %A{shape}" {
                    let all = List.map derive found.Value

                    let real =
                        List.pairwise all
                        |> List.map (fun (one, other) -> distance one.Components[0] other.Components[0] / sqrt 2.0)
                        |> rms

                    let stated =
                        all |> Seq.collect (fun one -> Grid.toArray one.StandardErrors[0]) |> rms

                    Check.within (log 2.0) 0.0 (log (stated / real)) "the logarithm of the ratio"
                }

            test $"hold beside scattered holes in %A{shape}" {
                let random = Random 1
                let data = over cells (phase >> sin) |> Noise.add (Noise.gaussian 0.02) 1

                let holed =
                    Grid.map (fun value -> if random.NextDouble() < 0.3 then nan else value) data

                let gradient =
                    (Estimator.fit Estimator.adaptive holed |> Fit.gradient).Components[0]

                Check.within 0.1 0.0 (distance slope gradient) "a twentieth of the greatest slope"
                let gaps = Grid.toArray >> Array.map Double.IsNaN
                Expect.equal (gaps gradient) (gaps holed) "the holes"
            }

        test "of angles do not see the end of a turn" {
            let data =
                Grid.ofArray [| for i in 0..499 -> 3.0 * float i |]
                |> Noise.add (Noise.gaussian 2.0) 1
                |> Grid.map (fun angle -> (angle + 360.0) % 360.0)

            let fit = Estimator.fit (Estimator.withPeriod 360.0 Estimator.adaptive) data
            Check.within 0.2 0.0 (distance (Grid.map (fun _ -> 3.0) data) (Fit.gradient fit).Components[0]) "the slope"

            for at in [ 119.5; 120.5 ] do
                Check.within 3.0 0.0 (Math.IEEERemainder(Fit.at [ at ] fit - 3.0 * at, 360.0)) "the angle"
        }
    ]

let private atPoints =
    let random = Random 2

    let designs =
        [
            "random", Array.init 600 (fun _ -> 1.0 + 5.0 * random.NextDouble())
            "falling by equal factors", Array.init 600 (fun i -> 6.0 ** (1.0 - float i / 599.0))
            "rounded", Array.init 600 (fun i -> Math.Round(1.0 + float i / 120.0, 3))
            "swept", Array.init 600 (fun i -> 1.0 + abs (float i - 299.7) / 60.0)
        ]

    [
        for name, x in designs do
            test $"are in terms of an x that is %s{name}" {
                let along f = Grid.ofArray (Array.map f x)

                let fit =
                    along sin
                    |> Noise.add (Noise.gaussian 0.01) 1
                    |> Grid.toArray
                    |> Curve.fit Estimator.adaptive x

                Check.within 0.04 0.0 (distance (along cos) (Fit.gradient fit).Components[0]) "the slope"

                let misses =
                    Grid.map2 (+) (along sin) (Fit.hessian fit).Components[0] |> Grid.toArray

                Check.within 0.1 0.0 (misses |> Array.map abs |> Array.sort |> Array.item 300) "the bend, typically"

                if name = "swept" then
                    Expect.stringContains (Expect.throwsC (fun () -> Fit.at [ 2.0 ] fit |> ignore) id).Message "of 2" ""
                else
                    Check.within 1e-12 fit.Estimate[17] (Fit.at [ x[17] ] fit) "at a point's own x"
                    Check.within 0.01 (sin 2.3456) (Fit.at [ 2.3456 ] fit) "between the points"
            }

        test "are in terms of scattered coordinates" {
            let points =
                Array.init 3000 (fun _ -> [| 10.0 * random.NextDouble(); 20.0 + 5.0 * random.NextDouble() |])

            let along f = Grid.ofArray (Array.map f points)

            let values =
                along (fun p -> sin (0.5 * p[0]) + 0.3 * p[1])
                |> Noise.add (Noise.gaussian 0.05) 1

            let fit = Points.fit Estimator.adaptive points (Grid.toArray values)
            let gradient = (Fit.gradient fit).Components
            Check.within 0.06 0.0 (distance (along (fun p -> 0.5 * cos (0.5 * p[0]))) gradient[0]) "along x"
            Check.within 0.06 0.0 (distance (along (fun _ -> 0.3)) gradient[1]) "along y"
            Check.within 0.05 (sin 2.0 + 6.6) (Fit.at [ 4.0; 22.0 ] fit) "between the points"
        }

        test "are refused outside the data, with its range" {
            let grid =
                Estimator.fit exact (Grid.sample [ 4; 5 ] Array.sum |> Grid.withOrigin [ 10.0; 0.0 ])

            let curve = Curve.fit exact [| 1.0; 2.0; 4.0; 7.0 |] [| 0.0; 1.0; 0.0; 2.0 |]

            for cause, point, fit in
                [
                    "from 9.5 to 13.5 on axis 0", [ 13.6; 0.0 ], grid
                    "on axis 1", [ 10.0; nan ], grid
                    "2 long", [ 10.0 ], grid
                    "from 1 to 7", [ 0.99 ], curve
                ] do
                Expect.stringContains
                    (Expect.throwsC (fun () -> Fit.at point fit |> ignore) id).Message
                    cause
                    "the cause"
        }
    ]

[<Tests>]
let tests = testList "derivatives" (closedForms @ inNoise @ atPoints)
