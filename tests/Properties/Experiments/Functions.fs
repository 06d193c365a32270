module Experiments.Functions

open Expecto
open FsCheck.FSharp
open Composite

let private theta = Direction.ofAngle 0.6

/// The largest second difference over step^exponent, on 200 points. For exponents in (0, 2) other than 1, it is
/// bounded as the step falls exactly if the function has that smoothness.
let private roughness exponent step (f: float -> float) =
    List.max
        [
            for i in -100 .. 99 -> let u = float i / 100.0 in abs (f (u + step) - 2.0 * f u + f (u - step))
        ]
    / step ** exponent

/// The largest of a gap over the points of a lattice that lie in the window, over λ.
let private worstInWindow lambda (x: float[]) g (gap: (float[] -> float) -> float[] -> float) =
    let window = CompositeFunction.windowAt lambda x g |> Option.get

    let error =
        let q = CompositeFunction.approximantAt x g |> Option.get in fun t -> CompositeFunction.valueAt t g - q t

    let reach = lambda ** (1.0 / (g.Smoothness.Gamma * g.Smoothness.Beta))
    let sizes = [ for k in 0..30 -> reach * 0.7 ** float k ]

    [
        for along in sizes do
            for across in sizes do
                let offset = window.Direction.FromFrame(System.ReadOnlySpan [| along; across |])

                if Window.contains offset window then
                    gap (fun y -> error (Array.map2 (+) x (window.Direction.FromFrame y))) [| along; across |]
                    / lambda
    ]
    |> List.max

[<Tests>]
let tests =
    testList
        "Composite functions"
        [
            test "links and indices have their stated smoothness, and no more" {
                for exponent in [ 0.4; 1.5 ] do
                    let along index u = Index.valueAt [ u; 0.0 ] index
                    let at link u = Link.valueAt u link

                    for f in
                        [
                            at (Link.power exponent)
                            at (Link.lacunary exponent)
                            (fun u -> at (Link.signedPower exponent) u - at (Link.power exponent) u)
                            along (Index.radial 2 exponent)
                            along (Index.curved theta exponent)
                            along (Index.lacunary theta exponent)
                        ] do
                        Check.within 0.5 0.0 (log (roughness exponent 1e-6 f / roughness exponent 1e-3 f)) "log ratio"
            }

            Check.property "derivatives agree with differences" 50 (Gen.two (Zones.between 0.1 1.0)) (fun (x, y) ->
                for link in [ Link.identity; Link.power 1.5; Link.signedPower 1.2; Link.lacunary 2.5 ] do
                    let own = Link.create 1.0 (fun u -> Link.valueAt u link)
                    Check.within 1e-6 (Link.derivativeAt -x own) (Link.derivativeAt -x link) $"{link}"

                for index in
                    [
                        Index.linear theta
                        Index.sphere 2 0.5
                        Index.curved theta 1.5
                        Index.lacunary theta 2.5
                    ] do
                    let own = Index.create 2 1.0 (fun point -> Index.valueAt point index)

                    Array.iter2
                        (fun a b -> Check.within 1e-6 a b $"{index}")
                        (Index.gradientAt [ x; -y ] own)
                        (Index.gradientAt [ x; -y ] index))

            test "the true direction is the gradient's, or else the first axis" {
                let ring = CompositeFunction.create (Link.power 0.5) (Index.sphere 2 0.5)

                let at point g =
                    Direction.components (CompositeFunction.directionAt point g)

                List.iter2 (fun a b -> Check.within 1e-15 a b "radial") [ 0.6; -0.8 ] (at [ 0.3; -0.4 ] ring)
                Expect.equal (at [ 0.0; 0.0 ] ring) [ 1.0; 0.0 ] "no gradient"
                let rough = ring |> CompositeFunction.withSmoothness (Smoothness.create 0.5 1.0)
                Expect.equal (at [ 0.3; -0.4 ] rough) [ 1.0; 0.0 ] "β = 1"
                Expect.isNone (CompositeFunction.windowAt 0.1 [ 0.0; 0.0 ] rough) "no window"
                Expect.isNone (CompositeFunction.approximantAt [ 0.0; 0.0 ] rough) "no local model"
                let sampled = CompositeFunction.sample [ 4; 4 ] ring
                Check.within 1e-15 (sqrt 0.375) sampled[0, 1] "sample"
            }

            test "the single-index model (7) is within λ on its ball" {
                // |f(a) − f(b)| ≤ |a − b|^γ, and G departs from its tangent by ‖t − x‖².
                let g = CompositeFunction.create (Link.power 0.5) (Index.sphere 2 0.5)

                for lambda in [ 1e-1; 1e-2; 1e-3 ] do
                    Check.within
                        0.3
                        0.7001
                        (worstInWindow lambda [| 0.3; 0.4 |] g (fun error y -> abs (error y)))
                        $"λ = {lambda}"
            }

            test "the model (12) is within O(λ) on the window (8), for weights symmetric along ϑ" {
                let g =
                    CompositeFunction.create (Link.create 1.5 (fun u -> u + abs u ** 1.5)) (Index.curved theta 1.8)

                let symmetric error (y: float[]) =
                    abs (error y + error [| -y[0]; y[1] |]) / 2.0

                for lambda in [ 1e-2; 1e-5; 1e-8 ] do
                    Check.within 1.4 1.6 (worstInWindow lambda [| 0.0; 0.0 |] g symmetric) $"λ = {lambda}"
            }

            test "the window (8) has its three constraints" {
                let window = Window.create (Smoothness.create 1.5 2.0) 1e-6 (Direction.axis 2 1)
                Check.within 1e-9 2.0 (Window.multiple [ 0.0; 2e-3 ] window) "along"
                Check.within 1e-9 2.0 (Window.multiple [ 2e-2; 0.0 ] window) "across"
                Check.within 1e-9 (sqrt 9e-4 * (1e-4 + 81e-8) / 1e-6) (Window.multiple [ 1e-2; 9e-4 ] window) "product"
            }

            test "functions are values" {
                let make gamma =
                    CompositeFunction.create (Link.power gamma) (Index.curved theta 1.5)

                Expect.equal (make 0.5, hash (make 0.5)) (make 0.5, hash (make 0.5)) "presets"
                Expect.notEqual (make 0.5) (make 0.6) "other link"
                Expect.notEqual (Index.linear theta) (Index.linear (Direction.ofAngle 0.600001)) "other direction"
                Expect.notEqual (Link.create 1.0 sin) (Link.create 1.0 cos) "own links"
                Expect.throwsT<System.ArgumentException> (fun () -> Link.lacunary 1.0 |> ignore) "an integer"
            }
        ]
