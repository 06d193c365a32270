module Files.MetadataTests

open System
open System.IO
open Composite
open Composite.IO
open Composite.IO.Meaning
open Expecto
open Files.Arrays
open Scratch

let private read name = GridFile.Read(fixture name)

let private spacingIs (expected: float list) (data: Dataset) =
    List.iter2 (fun step actual -> Check.within 1e-7 step actual "spacing") expected (Grid.spacing data.Grids[0])

let private holds (text: string) (present: string list) (absent: string list) =
    let found (part: string) =
        text.Contains(part, StringComparison.Ordinal)

    Expect.equal (List.filter found (present @ absent)) present "the parts found"

let private withHole =
    Dataset.map (fun grid -> grid |> Grid.mask (Grid.create (Grid.shape grid) (Seq.init grid.Count float)))

let private stacks =
    [
        testCase "ImageJ's units, step and calibration are read" (fun () ->
            let data = read "hyper.tif"
            spacingIs [ 1.0; 0.1; 0.1 ] data
            Expect.equal (List.ofSeq data.Shape, flatten data) ([ 2; 3; 2; 4; 5 ], ramp 240) "the values"
            Expect.stringContains (string data) "spacing 1 × 0.1 × 0.1 µm" "the summary")

        testCase "a hyperstack stays one in every output" (fun () ->
            let data = read "hyper.tif"
            let fit = data.Fit(gaussian 9.0)
            let notes = String.collect (fun letter -> $"%c{letter}\000") "objective=63x"
            let always = [ "frames=2"; "finterval=2.5"; "zunit=micron"; notes ]
            holds (savedText "a.tif" data) ("c0=-32768" :: "stul" :: "gnar" :: always) []
            holds (savedText "a.tif" fit.StandardError) ("stul" :: always) [ "c0="; "gnar" ]
            holds (savedText "a.tif" fit.Direction) ("channels=6" :: always) [ "stul" ]
            Expect.equal (flatten (fst (resave "a.tif" data))) (ramp 240) "as integers"

            let masked = withHole data
            let back, _ = resave "a.tif" masked
            Expect.equal (back.Shape.Length, known (flatten back)) (5, known (flatten masked)) "as floats"

            let directions, _ = resave "a.tif" fit.Direction
            let component' = fit.Direction.Grids[4] |> Grid.map (float32 >> float)
            Expect.equal directions.Grids[4] component' "the second component of the second channel")

        testCase "another format gets the calibrated values, and a warning that names the rest" (fun () ->
            let back, warnings = resave "a.nii" (read "hyper.tif")
            Expect.equal (Grid.toArray back.Grids[0]) (Grid.toArray (read "hyper.tif").Grids[0]) "the values"
            holds warnings [ "frame interval"; "lookup tables" ] [ "cell size" ])

        testCase "OME positions are a series, in one unit" (fun () ->
            let data = read "positions.ome.tif"
            spacingIs [ 0.3; 0.1; 0.1 ] data
            Expect.equal (data.Grids.Length, flatten data) (6, ramp 240) "the grids"
            let back, _ = resave "a.ome.tif" (withHole data)
            Expect.equal (Dataset.grids back) (Dataset.grids (withHole data)) "as floats"
            holds (savedText "a.tif" (withHole data)) [ "Type=\"float\""; "Image:2" ] [ "UUID" ])

        testCase "a file of an OME set describes its own planes, and names no other" (fun () ->
            let data = read "set.ome.tif"
            let back, warnings = resave "a.tif" data
            Expect.equal (List.ofSeq data.Shape, flatten data, flatten back) ([ 2; 4; 5 ], ramp 40, ramp 40) "slices"
            holds (savedText "a.tif" data) [ "SizeT=\"1\"" ] [ "FileName"; "UUID" ]
            Expect.stringContains warnings "other files" "the warning")

        testCase "a description that disagrees with the pages draws a warning" (fun () ->
            use folder = new Folder()
            let text = File.ReadAllText(fixture "movie.tif", Text.Encoding.Latin1)

            let path =
                folder.Write("a.tif", Text.Encoding.Latin1.GetBytes(text.Replace("frames=3", "frames=2")))

            Expect.stringContains (GridFile.Read path).Warnings[0] "6 page(s)" "the warning")

        testCase "tifffile's shapes come back" (fun () ->
            let planes = read "planes.tif"
            let back, _ = resave "a.tif" planes
            Expect.equal (List.collect (Grid.toArray >> List.ofArray) (Dataset.grids back)) (ramp 120) "the planes"
            Expect.isFalse planes.HasAlpha "the fourth plane is fitted"
            holds (savedText "a.tif" planes) [ "[4, 5, 6]" ] []
            holds (savedText "a.tif" (read "packbits-planar.tif")) [ "[3, 5, 6], \"axes\": \"SYX\"" ] []
            Expect.equal (flatten (fst (resave "a.tif" (read "packbits-planar.tif")))) (ramp 90) "undescribed planes"
            let whole = Grid.create [ 6; 4; 5 ] (ramp 120)
            Expect.equal (fst (resave "a.tif" (read "run-on.tif"))).Grids[0] whole "planes without directories")

        testCase "frames are joined and parted without a change to the array" (fun () ->
            let movie = read "movie.tif"
            let joined = Dataset.withTime Frames.Together movie
            Expect.equal (List.map Grid.shape (Dataset.grids joined)) [ [ 3; 4; 5 ]; [ 3; 4; 5 ] ] "a volume a channel"
            Expect.equal (flatten joined) (ramp 120) "the array"
            Expect.equal (Dataset.grids (Dataset.withTime Frames.Apart joined)) (Dataset.grids movie) "parted again"
            Expect.equal (Dataset.grids (fst (resave "a.tif" joined))) (Dataset.grids movie) "saved"
            Expect.equal (Dataset.withTime Frames.Apart (read "run-on.tif")).Grids.Length 6 "a plain stack"

            for name in [ "hyper.tif"; "geo.tif" ] do
                Expect.throwsT<ArgumentException>
                    (fun () -> read name |> Dataset.withTime Frames.Together |> ignore)
                    name)
    ]

let private maps =
    [
        testCase "a GeoTIFF keeps its place, mask and scale" (fun () ->
            let data = read "scaled.tif"
            let back, warnings = resave "a.tif" data

            for grid in [ data.Grids[0]; back.Grids[0] ] do
                Expect.equal (known (Grid.toArray grid)) (known (nan :: (ramp 20).Tail)) "the values"
                Expect.equal (Grid.coordinates 0 grid) [| 490.0; 470.0; 450.0; 430.0 |] "northing"
                Expect.equal (Grid.origin grid) [ 490.0; 1015.0 ] "the first centre"

            Expect.equal (back.Depth, warnings) (SampleType.UInt16, "") "the depth"
            holds (savedText "a.tif" data) [ "role=\"scale\""; "role=\"offset\"" ] [ "STATISTICS" ]
            holds (savedText "a.tif" (data.Fit(gaussian 9.0)).StandardError) [ "role=\"scale\"" ] [ "offset" ]
            holds (snd (resave "a.npy" data)) [ "map coordinates"; "scale (0.5) and offset (-273)" ] [])

        testCase "sparse tiles are missing, and JPEG bands are not taken for colours" (fun () ->
            let sparse = (read "sparse.tif").Grids[0]
            Expect.equal (known [ sparse[3, 15]; sparse[3, 16] ]) [ Some 5.0; None ] "the tiles"
            Expect.equal [ for band in (read "bands.tif").Grids -> band[2, 2] ] [ 200.0; 50.0; 100.0 ] "the bands")

        testCase "side files go with the output, and appear with it or not at all" (fun () ->
            use folder = new Folder()
            let path = folder.Write("a.tif", File.ReadAllBytes(fixture "zstd-predictor.tif"))
            folder.Write("a.tfw", "2\n0\n0\n-3\n101\n498.5\n") |> ignore

            let band =
                "<NoDataValue>7</NoDataValue><Histograms>1</Histograms><UnitType>K</UnitType>"

            folder.Write(
                "a.tif.aux.xml",
                $"<PAMDataset><PAMRasterBand band=\"1\">%s{band}</PAMRasterBand></PAMDataset>"
            )
            |> ignore

            let data = GridFile.Read path
            Dataset.save (folder.Path "b.tif") data
            let back = Grid.load (folder.Path "b.tif")
            Expect.equal (Grid.origin back, Grid.spacing back) ([ 498.5; 101.0 ], [ 3.0; 2.0 ]) "the place"
            Expect.isTrue (Double.IsNaN back[0, 1]) "the missing cell"
            holds (File.ReadAllText(folder.Path "b.tif.aux.xml")) [ "UnitType" ] [ "Histograms" ]

            Directory.CreateDirectory(folder.Path "c.tif.aux.xml") |> ignore
            let before = folder.Names
            refused (folder.Path "c.tif") "folder" (fun path -> Dataset.save path data)
            Expect.equal folder.Names before "nothing is left")
    ]

let private pictures =
    [
        testCase "a colour profile and an orientation pass between formats" (fun () ->
            let tiff, _ = resave "a.tif" (read "turned.png")
            let profile = tiff.Notes.Profile
            Expect.equal (Text.Encoding.ASCII.GetString(profile, 36, 4)) "acsp" "the profile's signature"

            for data, orientation in
                [
                    tiff, Nullable 6
                    read "turned.png", Nullable 6
                    read "profile.jpg", Nullable()
                ] do
                let back, warnings = resave "a.png" data
                Expect.equal (back.Notes.Profile, back.Notes.Orientation, warnings) (profile, orientation, "") "kept"

            holds (snd (resave "a.npy" tiff)) [ "colour profile"; "orientation" ] [])

        testCase "transparent cells take no part in a fit, and keep their values" (fun () ->
            let rgba = read "rgba.png"

            let hidden (inside: float) (outside: float) =
                Grid.create [ 5; 6 ] [ for cell in 0..29 -> if cell < 9 then inside else outside ]

            let data =
                rgba.WithGrids [ hidden 0.0 90.0; hidden 1.0 80.0; hidden 2.0 70.0; hidden 0.0 255.0 ]

            let estimate = Dataset.denoise (gaussian 50.0) data

            List.iter2
                (fun expected actual -> Check.within 1e-3 expected actual "a cell")
                (flatten data)
                (flatten estimate))

        testCase "a mask in another orientation is turned, and one that lies elsewhere is named" (fun () ->
            let matched (companion: Dataset) (data: Dataset) =
                let warnings = ResizeArray()
                let grids = Alignment.Match(companion, data, "mask", warnings)
                List.ofArray (Grid.toArray grids[0]), String.concat " " warnings

            let scan = read "scan.nii"
            let values, warning = matched (read "canonical.nii") scan
            Expect.equal (values, warning.Contains "turned") (ramp 24, true) "the same scan, stored otherwise"
            Expect.equal (matched scan scan) (ramp 24, "") "itself"
            let unplaced, _ = resave "a.nii" (Dataset.ofGrid scan.Grids[0])
            Expect.stringContains (snd (matched unplaced scan)) "elsewhere" "another place"

            // Orientation 6 shows the stored rows as columns, from right to left.
            let upright =
                Grid.create
                    [ 6; 5 ]
                    [
                        for x in 0..5 do
                            for y in 4..-1..0 -> float (6 * y + x)
                    ]

            Expect.equal (fst (matched (Dataset.ofGrid upright) (read "turned.png"))) [ 0.0 .. 29.0 ] "as it is shown")

        testCase "CIFTI is refused" (fun () ->
            use folder = new Folder()
            let bytes = File.ReadAllBytes(fixture "scan.nii")
            BitConverter.GetBytes(3002s).CopyTo(bytes, 68)
            refused (folder.Write("a.dtseries.nii", bytes)) "CIFTI" Dataset.load)

        testCase "rounding that undoes a fit draws a warning with the remedy" (fun () ->
            let warnings (sigma: float) (depth: SampleType) =
                Grid.sample [ 24; 24 ] (fun x -> 100.0 + 3.0 * x[0] + x[1])
                |> Noise.add (Noise.gaussian sigma) 1
                |> Grid.map round
                |> Dataset.ofGrid
                |> Dataset.denoise (gaussian (sigma + 0.3))
                |> Dataset.withDepth depth
                |> resave "a.tif"
                |> snd

            holds (warnings 0.1 SampleType.Int16) [ "undoes"; "withDepth" ] [ "--depth" ]
            Expect.equal (warnings 0.1 SampleType.Float32, warnings 8.0 SampleType.Int16) ("", "") "harmless")
    ]

[<Tests>]
let tests = testList "Metadata" (stacks @ maps @ pictures)
