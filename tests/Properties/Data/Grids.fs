module Data.Grids

open System
open System.Numerics.Tensors
open Expecto
open FsCheck.FSharp
open Composite

/// Grids of one to three axes whose values are their own row-major indices.
let private numbered =
    gen {
        let! rank = Gen.choose (1, 3)
        let! shape = Gen.listOfLength rank (Gen.choose (1, 6))
        return Grid.create shape (Seq.init (List.reduce (*) shape) float)
    }

let private refused (name: string) (action: unit -> 'T) =
    let error = Expect.throwsC (action >> ignore) id
    Expect.isTrue (error :? ArgumentException) $"%A{error}"
    Expect.stringContains error.Message name "the cause"

[<Tests>]
let tests =
    testList
        "grids"
        [
            test "samples sit at cell centres, and the longest physical axis spans [−1, 1]" {
                let coordinate axis =
                    Grid.sampleSpaced [ 4; 2 ] [ 1.0; 4.0 ] (fun x -> x[axis])

                Expect.equal (coordinate 1 |> Grid.slice 0 0 |> Grid.toArray) [| -0.5; 0.5 |] "the long axis"

                Expect.equal
                    (coordinate 0 |> Grid.slice 1 0 |> Grid.toArray)
                    [| -0.375; -0.125; 0.125; 0.375 |]
                    "the short"
            }

            test "conversions keep each value at its index" {
                let image = Array2D.init 2 3 (fun i j -> float (10 * i + j))
                let volume = Array3D.init 2 3 4 (fun i j k -> float (100 * i + 10 * j + k))
                Expect.equal (Grid.ofArray2D image).[1, 2] 12.0 "an image"
                Expect.equal (Grid.ofArray3D volume).[1, 2, 3] 123.0 "a volume"
                Expect.equal (Grid.ofArray2D image |> Grid.toMatrix).[1, 0] 10.0 "a matrix"
                Expect.equal (Grid.ofArray2D image |> Grid.toArray2D) image "there and back"
                Expect.equal (Grid.ofArray3D volume |> Grid.toArray3D) volume "there and back"
            }

            test "conversions take a volume of more than 2³¹ bytes" {
                if Environment.GetEnvironmentVariable "COMPOSITE_LARGE_TESTS" <> "1" then
                    skiptest "It needs 7 GB. Set COMPOSITE_LARGE_TESTS=1 to run it."

                let side, last = 646, 645
                let volume = Array3D.zeroCreate side side side
                volume[last, last, last] <- 7.0
                let grid = Grid.ofArray3D volume
                Expect.equal grid[last, last, last] 7.0 "there"
                Expect.equal (Grid.toArray3D grid).[last, last, last] 7.0 "and back"
            }

            test "reading a cell of an image or a volume allocates nothing" {
                let image = Grid.create [ 2; 3 ] [ 0.0 .. 5.0 ]
                let volume = Grid.create [ 2; 1; 3 ] [ 0.0 .. 5.0 ]
                let read () = image[1, 2] + volume[1, 0, 1]
                Expect.equal (read ()) 9.0 "the values"
                let before = GC.GetAllocatedBytesForCurrentThread()
                let again = read ()
                Expect.equal (GC.GetAllocatedBytesForCurrentThread() - before) 0L "the bytes"
                Expect.equal again 9.0 "the values"
            }

            test "a strided tensor of integers is read by its indices" {
                let tensor =
                    Tensor.Create([| 1s .. 6s |], ReadOnlySpan [| 2n; 3n |]) |> Tensor.Transpose

                Expect.equal (Grid.ofTensor tensor) (Grid.create [ 3; 2 ] [ 1; 4; 2; 5; 3; 6 ]) "transposed"
            }

            Check.property "tensors, vectors and matrices round-trip" 30 numbered (fun grid ->
                Expect.equal (grid |> Grid.toTensor |> Grid.ofTensor) grid "a tensor"

                match grid.Rank with
                | 1 -> Expect.equal (grid |> Grid.toVector |> Grid.ofVector) grid "a vector"
                | 2 -> Expect.equal (grid |> Grid.toMatrix |> Grid.ofMatrix) grid "a matrix"
                | _ -> refused "axes" (fun () -> Grid.toMatrix grid))

            test "slices and crops agree with those of arrays" {
                let volume = Array3D.init 3 4 5 (fun i j k -> float (100 * i + 10 * j + k))
                let grid = Grid.ofArray3D volume |> Grid.withSpacing [ 1.0; 2.0; 3.0 ]
                Expect.equal (Grid.slice 1 2 grid |> Grid.toArray2D) volume[*, 2, *] "a slice"
                Expect.equal (Grid.slice 1 2 grid |> Grid.spacing) [ 1.0; 3.0 ] "its spacing"

                Expect.equal
                    (Grid.crop [ 1; 0; 2 ] [ 2; 3; 2 ] grid |> Grid.toArray3D)
                    volume[1..2, 0..2, 2..3]
                    "a crop"
            }

            test "missing cells stay missing" {
                let masked =
                    Grid.ofArray [| 1; 2; 3; nan |] |> Grid.mask (Grid.ofArray [| 0; nan; 5; 1 |])

                Expect.equal (Grid.map (fun _ -> 7.0) masked) (Grid.ofArray [| nan; nan; 7; nan |]) "masked and mapped"
            }

            test "bins hold means and counts" {
                let binned =
                    Grid.bin
                        [ 2; 2 ]
                        [
                            [| 0; 10 |], 1.0
                            [| 0.5; 11 |], 3.0
                            [| 2; 16 |], 5.0
                            [| 0; 15 |], 7.0
                            [| nan; 0 |], 9.0
                            [| 9; 9 |], nan
                        ]

                Expect.equal binned.Means (Grid.create [ 2; 2 ] [ 2; 7; nan; 5 ] |> Grid.withSpacing [ 1; 3 ]) "means"
                Expect.equal (Grid.toArray binned.Counts) [| 2; 1; 0; 1 |] "counts"
            }

            test "cells keep their coordinates through cuts and fits" {
                let volume =
                    Grid.sample [ 1; 12; 9 ] (fun x -> x[1] * x[2])
                    |> Grid.withSpacing [ 7.0; 2.0; 3.0 ]
                    |> _.WithOrigin([ 5.0; 100.0; -4.0 ], [ false; true; false ])

                let part = volume |> Grid.crop [ 0; 2; 1 ] [ 1; 9; 8 ] |> Grid.map abs

                let fit =
                    Estimator.fit (Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 0.1)) part

                for grid in [ part; fit.Estimate; fit.StandardError; fit.Direction.Value.Strength ] do
                    Expect.equal (Grid.origin grid, (Grid.coordinates 1 grid)[1]) ([ 5.0; 96.0; -1.0 ], 94.0) "kept"

                Expect.equal (Grid.origin (part.Squeeze())) [ 96.0; -1.0 ] "squeezed"
                Expect.equal (Grid.origin (Grid.slice 1 3 part)) [ 5.0; -1.0 ] "sliced"
                Expect.equal (Grid.withOrigin [ 0.0; 0.0; 0.0 ] part) part "equality ignores the origin"
            }

            test "spans of any number type are read and written with their strides" {
                // The green samples of 2 × 2 colour pixels, in rows of 7 bytes.
                let pixels = [| 0uy .. 12uy |]
                let green = Grid.From([ 2; 2 ], ReadOnlySpan(pixels, 1, 12), [ 7; 3 ])
                Expect.equal green (Grid.create [ 2; 2 ] [ 1; 4; 8; 11 ]) "read"
                (Grid.create [ 2; 2 ] [ -3.0; 20.5; 21.5; 300.0 ]).CopyTo(pixels.AsSpan 1, [ 7; 3 ])
                Expect.equal (Array.map int pixels) [| 0; 0; 2; 3; 20; 5; 6; 7; 22; 9; 10; 255; 12 |] "written"

                let singles = Array.zeroCreate<float32> 4
                (Grid.map ((*) 0.5) green).CopyTo(singles.AsSpan(), [ 1; 2 ])
                Expect.equal singles [| 0.5f; 4f; 2f; 5.5f |] "transposed, with fractions"
                refused "at least 14" (fun () -> Grid.From([ 2; 2 ], ReadOnlySpan pixels, [ 10; 3 ]))
                refused "overlap" (fun () -> green.CopyTo(pixels.AsSpan(), [ 1; 1 ]))
                refused "missing" (fun () -> (Grid.ofArray [| nan |]).CopyTo(Span [| 0 |]))
            }

            test "bad arguments are refused by name" {
                let grid = Grid.create [ 2; 3 ] (Seq.replicate 6 0.0)
                refused "empty" (fun () -> Grid.ofArray [||])
                refused "values" (fun () -> Grid.create [ 2; 2 ] [ 1.0 ])
                refused "spacing" (fun () -> Grid.withSpacing [ 1.0; 0.0 ] grid)
                refused "region" (fun () -> Grid.crop [ 1; 1 ] [ 2; 2 ] grid)
                refused "axis" (fun () -> Grid.slice 2 0 grid)
                refused "index" (fun () -> Grid.slice 1 3 grid)
                refused "on axis 1" (fun () -> grid[0, 3])
                refused "on axis 0" (fun () -> grid[[| -1; 0 |]])
                refused "one per axis" (fun () -> grid[0])
                refused "one per axis" (fun () -> grid[0, 0, 0])
                refused "mask" (fun () -> Grid.mask (Grid.create [ 3; 2 ] (Seq.replicate 6 1.0)) grid)
                refused "each point" (fun () -> Grid.bin [ 2; 2 ] [ [| 1.0 |], 1.0 ])
                refused "finite points" (fun () -> Grid.bin [ 2 ] [])
            }
        ]
