module Files.FormatTests

open System
open System.Buffers.Binary
open System.IO
open System.IO.Compression
open Composite
open Composite.IO
open Composite.IO.Arrays
open Composite.IO.Png
open Composite.IO.Tiff
open Expecto
open Files.Arrays
open FsCheck.FSharp
open Scratch

let private rampFixtures =
    [
        "fortran-big.npy", [ 2; 3; 4 ], SampleType.Int16
        "long-double.npy", [ 5 ], SampleType.Float64
        "half-v3.npy", [ 3; 4 ], SampleType.Float16
        "lzw-tiles-big.tif", [ 18; 20 ], SampleType.UInt16
        "lzw-long-codes.tif", [ 100; 200 ], SampleType.Float32
        "deflate-float-predictor.tif", [ 5; 6 ], SampleType.Float64
        "zstd-predictor.tif", [ 5; 6 ], SampleType.Int32
        "packbits-planar.tif", [ 5; 6; 3 ], SampleType.UInt8
        "imagej.tif", [ 3; 2; 4; 5 ], SampleType.UInt8
        "grey16.png", [ 5; 6 ], SampleType.UInt16
        "rgba.png", [ 5; 6; 4 ], SampleType.UInt8
        "palette.png", [ 2; 3; 3 ], SampleType.UInt8
    ]

/// An interlaced grey image of 8 bits, from the pattern of passes in the PNG specification. Rows use the Sub filter.
let private interlaced (height: int) (width: int) (values: float list) =
    let pattern =
        "16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777".Split ' '

    use packed = new MemoryStream()

    using (new ZLibStream(packed, CompressionLevel.Fastest, true)) (fun rows ->
        for pass in '1' .. '7' do
            for y in 0 .. height - 1 do
                let row =
                    [
                        for x in 0 .. width - 1 do
                            if pattern.[y % 8].[x % 8] = pass then
                                byte values[y * width + x]
                    ]

                if not row.IsEmpty then
                    List.iter rows.WriteByte (1uy :: [ for left, value in List.pairwise (0uy :: row) -> value - left ]))

    use file = new MemoryStream()
    file.Write PngChunk.Signature

    let side length = PngChunk.Bytes(uint length)
    let header = Array.concat [ side width; side height; [| 8uy; 0uy; 0uy; 0uy; 1uy |] ]
    PngChunk.Write(file, "IHDR", header)

    PngChunk.Write(file, "IDAT", packed.ToArray())
    PngChunk.Write(file, "IEND", ReadOnlySpan.Empty)
    file.ToArray()

let private roundTrip
    (name: string)
    (ranks: int list)
    (depths: SampleType list)
    (colours: bool list)
    (keepsDepth: bool)
    =
    let cases =
        gen {
            let! rank = Gen.elements ranks
            let! shape = Gen.listOfLength rank (Gen.choose (1, 9))
            let! depth = Gen.elements depths
            let! colour = Gen.elements colours
            let! seed = Gen.choose (0, 1000)
            return shape, depth, colour, seed
        }

    Check.property $"%s{name} gives back what was written" 60 cases (fun (shape, depth, colour, seed) ->
        let random = Random seed
        let least, most = max -1e15 (Samples.Least depth), min 1e15 (Samples.Most depth)

        let value _ =
            match depth, random.Next 8 with
            | (SampleType.Float32 | SampleType.Float64), 0 -> nan
            | SampleType.Float32, _ -> float (random.NextSingle() - 0.5f)
            | SampleType.Float64, _ -> (random.NextDouble() - 0.5) * 10.0 ** float (random.Next(-30, 30))
            | SampleType.Float16, _ -> float (random.Next 2000) / 4.0
            | _, 0 -> least
            | _, 1 -> most
            | _ -> round (least + random.NextDouble() * (most - least))

        let grid () =
            Grid.create shape (List.init (List.reduce (*) shape) value)

        let plain =
            if colour then
                Dataset.ofColour (grid ()) (grid ()) (grid ())
            else
                Dataset.ofGrid (grid ())

        let data = plain |> Dataset.withDepth depth
        let back, warnings = resave name data
        Expect.equal (Dataset.grids back) (Dataset.grids data) "the grids"
        Expect.equal (back.IsColour, warnings) (colour, "") "colour and warnings"
        Expect.isTrue (not keepsDepth || back.Depth = depth) "the depth")

let private wholeBytes =
    [
        for depth in Enum.GetValues<SampleType>() do
            if Samples.Bits depth >= 8 then
                depth
    ]

[<Tests>]
let tests =
    testList
        "Formats"
        [
            for name, shape, depth in rampFixtures do
                testCase $"reads %s{name}" (fun () ->
                    let data = Dataset.load (fixture name)
                    Expect.equal (List.ofSeq data.Shape, data.Depth) (shape, depth) "shape and depth"
                    Expect.equal (flatten data) (ramp (List.reduce (*) shape)) "values")

            roundTrip "a.npy" [ 1; 2; 3; 4 ] [ SampleType.Float32; SampleType.Float64 ] [ false ] true
            roundTrip "a.tif" [ 1; 2; 3; 4 ] wholeBytes [ false; true ] true
            roundTrip "a.png" [ 2 ] [ SampleType.UInt8; SampleType.UInt16 ] [ false; true ] true
            roundTrip "b.png" [ 2 ] [ SampleType.UInt1; SampleType.UInt2; SampleType.UInt4 ] [ false ] true
            roundTrip "a.nii" [ 1; 2; 3 ] (List.except [ SampleType.Float16 ] wholeBytes) [ false ] true
            roundTrip "a.nii.gz" [ 1; 2; 3 ] [ SampleType.UInt8 ] [ false; true ] true
            roundTrip "a.tsv" [ 1; 3 ] [ SampleType.Float64; SampleType.Int32 ] [ false ] false

            Check.property
                "an interlaced PNG of any size is put in order"
                40
                (Gen.two (Gen.choose (1, 19)))
                (fun (height, width) ->
                    use folder = new Folder()
                    let values = ramp (height * width)
                    let grid = Grid.load (folder.Write("a.png", interlaced height width values))
                    Expect.equal grid (Grid.create [ height; width ] values) "the image")

            testCase "BigTIFF is written as it is read" (fun () ->
                use folder = new Folder()
                let grid = Grid.create [ 2; 3; 4 ] (ramp 24)

                using (File.Create(folder.Path "a.tif")) (fun file ->
                    TiffWriter.Write(file, Dataset.ofGrid grid, ResizeArray(), true))

                Expect.equal (File.ReadAllBytes(folder.Path "a.tif")).[2] 43uy "the version"
                Expect.equal (Grid.load (folder.Path "a.tif")) grid "the grid")

            testCase "a JPEG is turned upright" (fun () ->
                let grid = Grid.load (fixture "turned.jpg")
                Expect.equal (Grid.shape grid) [ 16; 8 ] "the shape"
                Check.within 1.0 40.0 grid[2, 6] "the top"
                Check.within 1.0 200.0 grid[13, 1] "the bottom")

            for name in [ "series.nii"; "series2.nii.gz" ] do
                testCase $"%s{name} is scaled, and saved with its header unchanged" (fun () ->
                    use folder = new Folder()
                    let data = Dataset.load (fixture name)
                    Expect.equal (flatten data) [ for stored in ramp 48 -> 0.5 * stored + 10.0 ] "values"

                    Expect.equal
                        (List.map Grid.spacing (Dataset.grids data))
                        (List.replicate 2 [ 2.0; 3.0; 4.0 ])
                        "spacing"

                    data |> Dataset.map (Grid.map ((+) 0.2)) |> Dataset.save (folder.Path "a.nii")
                    use original = new MemoryStream()
                    use source = File.OpenRead(fixture name)

                    let unpacked: Stream =
                        if name.EndsWith ".gz" then
                            new GZipStream(source, CompressionMode.Decompress)
                        else
                            source

                    unpacked.CopyTo original

                    Expect.equal
                        (File.ReadAllBytes(folder.Path "a.nii"))
                        (original.ToArray())
                        "0.2 is rounded away, and all else kept"

                    Expect.equal
                        (Dataset.grids (fst (resave "a.tif" data)))
                        (Dataset.grids data)
                        "TIFF keeps the halves")

            testCase "an axis too long for NIfTI-1 gives NIfTI-2" (fun () ->
                use folder = new Folder()
                let grid = Grid.create [ 40000 ] (ramp 40000)
                Grid.save (folder.Path "a.nii") grid

                Expect.equal
                    (BinaryPrimitives.ReadInt32LittleEndian(File.ReadAllBytes(folder.Path "a.nii")))
                    540
                    "the header"

                Expect.equal (Grid.load (folder.Path "a.nii")) grid "the grid")

            testCase "an ImageJ hyperstack keeps its channels apart, and its spacing" (fun () ->
                let data = Dataset.load (fixture "imagej.tif")
                let back, _ = resave "a.tif" data

                Expect.equal
                    [ for grid in data.Grids -> Grid.shape grid, Grid.spacing grid ]
                    (List.replicate 2 ([ 3; 4; 5 ], [ 3.0; 0.25; 0.5 ]))
                    "grids"

                Expect.equal (Dataset.grids back, List.ofSeq back.Shape) (Dataset.grids data, [ 3; 2; 4; 5 ]) "saved")

            testCase "a GeoTIFF keeps its scale and its missing cells" (fun () ->
                let data = Dataset.load (fixture "geo.tif")

                let expected =
                    Grid.create [ 4; 5 ] (List.updateAt 1 nan (ramp 20))
                    |> Grid.withSpacing [ 20.0; 30.0 ]

                let back, _ = resave "a.tif" data

                Expect.equal
                    (data.Grids[0], back.Grids[0], back.Depth)
                    (expected, expected, SampleType.Int16)
                    "read and saved"

                let marked, _ = data |> Dataset.map (Grid.map (fun _ -> 7.1)) |> resave "a.tif"
                Expect.equal marked.Grids.[0].[0, 0] 8.0 "a value steps aside from the mark")

            for name in [ "a.tif"; "a.nii"; "a.png" ] do
                testCase $"%s{name} keeps spacing, and rounds and clamps with a warning" (fun () ->
                    let data values =
                        Grid.create [ 2; 2 ] values
                        |> Grid.withSpacing [ 1.0; 2.0 ]
                        |> Dataset.ofGrid
                        |> Dataset.withDepth SampleType.UInt8

                    let back, warnings = resave name (data [ -9.0; 1.4; 1.6; 300.0 ])
                    Expect.equal (Dataset.grids back) (Dataset.grids (data [ 0.0; 1.0; 2.0; 255.0 ])) "values"

                    Expect.stringContains
                        warnings
                        "2 values lay outside the range of UInt8 and were clamped, by up to 45"
                        "the warning"

                    Expect.equal
                        (snd (resave name (data [ -0.9; 1.0; 2.0; 255.9 ])))
                        ""
                        "clamping that does not matter")

            testCase "missing cells turn integers into floats, and are refused by PNG" (fun () ->
                use folder = new Folder()

                let data =
                    Grid.create [ 1; 2 ] [ nan; 2.5 ]
                    |> Dataset.ofGrid
                    |> Dataset.withDepth SampleType.UInt16

                let back, warnings = resave "a.tif" data
                Expect.equal (Dataset.grids back, back.Depth) (Dataset.grids data, SampleType.Float32) "kept"
                Expect.stringContains warnings "missing" "the warning"
                refused (folder.Path "a.png") "missing cells" (fun path -> Dataset.save path data))

            testCase "doubles become a PNG of the least depth that suits them" (fun () ->
                let save values =
                    Grid.create [ 1; 2 ] values |> Dataset.ofGrid |> resave "a.png"

                let depths =
                    [ for top in [ 255.0; 258.3; 256.0; 999.5 ] -> (fst (save [ 0.0; top ])).Depth ]

                Expect.equal
                    depths
                    [ SampleType.UInt8; SampleType.UInt8; SampleType.UInt16; SampleType.UInt16 ]
                    "depths"

                Expect.stringContains (snd (save [ 0.1; 0.9 ])) "rounded to whole numbers" "fractions are not rescaled")

            testCase "colour is fitted as channels, and alpha is left alone" (fun () ->
                let data = Dataset.load (fixture "rgba.png")
                let estimator = Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 30.0)

                let colours =
                    Dataset.grids data
                    |> List.take 3
                    |> Estimator.fitChannels estimator
                    |> List.map _.Estimate

                let fit = Dataset.fit estimator data
                Expect.equal (Dataset.grids fit.Estimate) (colours @ [ data.Grids[3] ]) "the estimate"

                Expect.equal
                    (List.ofSeq fit.StandardError.Shape, fit.StandardError.Depth)
                    ([ 5; 6; 3 ], SampleType.Float32)
                    "the error"

                refused (fixture "rgba.png") "Dataset" Grid.load)

            testCase "a series is fitted volume by volume" (fun () ->
                let data = Dataset.load (fixture "series.nii")
                let estimator = Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 9.0)
                let alone = [ for grid in data.Grids -> (Estimator.fit estimator grid).Estimate ]
                Expect.equal (data |> Dataset.denoise estimator |> Dataset.grids) alone "the volumes")

            testCase "the last axis of an array can be channels" (fun () ->
                let data =
                    Dataset.loadWith [ ReadOption.LastAxisChannel ] (fixture "fortran-big.npy")

                Expect.equal
                    (data.IsColour, data.HasAlpha, Grid.shape data.Grids[0], flatten data)
                    (true, true, [ 2; 3 ], ramp 24)
                    "colour")
        ]
