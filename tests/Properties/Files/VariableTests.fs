module Files.VariableTests

open System
open Composite
open Composite.IO
open Composite.IO.Hdf
open Expecto
open Files.Arrays
open FsCheck.FSharp
open Scratch

let private variable name path = Dataset.loadVariable name [] path

let private archives =
    [
        testCase "an archive asks which array, and keeps the others" (fun () ->
            use folder = new Folder()
            let path = fixture "arrays.npz"
            refused path "(image, waves, x); to choose one, use Dataset.loadVariable" Dataset.load
            refused path "no array named y" (variable "y")
            refused path "strings" (variable "note")

            variable "image" path
            |> Dataset.map (Grid.map ((+) 0.5))
            |> Dataset.save (folder.Path "a.npz")

            Expect.equal (flatten (variable "image" (folder.Path "a.npz"))) (List.map ((+) 0.5) (ramp 12)) "the result"
            Expect.equal (flatten (variable "x" (folder.Path "a.npz"))) [ 0.0 .. 3.0 ] "another array")

        testCase "complex numbers are two grids, which only NumPy's formats take" (fun () ->
            use folder = new Folder()
            let data = variable "waves" (fixture "arrays.npz")

            let parts =
                [
                    for factor in [ 1.0; -2.0 ] -> Grid.create [ 3; 4 ] (List.map ((*) factor) (ramp 12))
                ]

            let back, _ = resave "a.npy" data
            Expect.equal (Dataset.grids data, Dataset.grids back, back.IsComplex) (parts, parts, true) "the parts"
            Expect.stringContains (savedText "a.npy" data) "'<c8', 'fortran_order': False, 'shape': (3, 4, )" "saved"
            Expect.isTrue (Dataset.denoise (gaussian 1.0) (Dataset.ofComplex parts[0] parts[1])).IsComplex "fitted"

            for name in [ "a.tif"; "a.nii"; "a.csv"; "a.h5" ] do
                refused (folder.Path name) "complex" (fun path -> Dataset.save path data))
    ]

let private climate =
    [
        for stored in ramp 24 ->
            if stored = 7.0 || stored > 110.0 then
                nan
            else
                0.5 * stored + 10.0
    ]

let private hdf =
    [
        testCase "NetCDF's packing and coordinates are respected, and come back" (fun () ->
            let data = Dataset.load (fixture "climate.nc")
            let back, warnings = resave "a.nc" data
            Expect.equal warnings "" "nothing is lost"

            for each in [ data; back ] do
                Expect.equal (known (flatten each), each.Depth) (known climate, SampleType.Int16) "the values"
                Expect.equal (each.Grids.Length, Grid.coordinates 0 each.Grids[1]) (2, [| 50.0; 48.0; 46.0 |]) "axes"
                let root = (each.Origin :?> HdfOrigin).Root
                Expect.equal (root.Text "title") "Résumé" "an attribute"
                Expect.equal root.Children.["lat"].Attributes.["CLASS"].FixedLength 16 "as HDF5 knows coordinates")

        testCase "an estimate stays valid under every name, beside the other variables" (fun () ->
            use folder = new Folder()
            let path = folder.Path "a.h5"

            Dataset.load (fixture "climate.nc")
            |> Dataset.map (Grid.map (fun _ -> 99.0))
            |> Dataset.save path

            let top = known (climate |> List.map (fun value -> value - value + 65.0))
            Expect.equal (known (flatten (variable "second-name" path))) top "the greatest valid value"
            Expect.equal (flatten (variable "depth" path)) (ramp 12) "another variable")

        testCase "errors and directions are stored unpacked, with the coordinates" (fun () ->
            let fit = (Dataset.load (fixture "climate.nc")).Fit(gaussian 9.0)

            for data in [ fit.StandardError; fit.Direction ] do
                let back, _ = resave "a.nc" data
                Expect.equal (known (flatten back)) (known (List.map (float32 >> float) (flatten data))) "the values"
                Expect.equal (Grid.origin back.Grids[0]).Head 50.0 "the latitude")

        testCase "a file that holds what cannot be written is not replaced" (fun () ->
            use folder = new Folder()
            let path = folder.Path "a.h5"
            let file = PureHDF.H5File()
            file["data"] <- [| 1.0; 2.0 |]
            file["record"] <- [| struct (1, 2.0) |]
            file.Write path
            let data = Dataset.load path
            refused path "would lose its objects record" (fun path -> Dataset.save path data)
            Expect.stringContains (snd (resave "b.h5" data)) "record" "elsewhere, a warning")
    ]

let private header =
    "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n"

let private esri =
    [
        testCase "an ESRI grid is read under any name and in any dialect" (fun () ->
            use folder = new Folder()

            for name, text in
                [
                    "a.asc", header + "1.5 2 -1\n4 5 6\n"
                    "a.txt", header.ToUpperInvariant().Replace("\n", "\r\n") + "1,5 2\n-1\t4 5 6"
                    "a.csv", header.Replace(' ', ',') + "1.5,2,-1\n4,5,6\n"
                    "a.grd", "\uFEFFnrows 2\nncols 3\nxllcenter 105\nyllcenter 205\ndx 10\ndy 10\n1.5 2 -9999 4 5 6"
                ] do
                let grid = Grid.load (folder.Write(name, text))
                Expect.equal grid (Grid.create [ 2; 3 ] [ 1.5; 2; nan; 4; 5; 6 ] |> Grid.withSpacing [ 10; 10 ]) name
                Expect.equal (Grid.origin grid) [ 215.0; 105.0 ] name

            let data = Dataset.load (folder.Path "a.asc")
            Expect.equal (savedText "b.txt" data) (header + " 1.5 2 -1\n 4 5 6\n") "saved"
            let table = Dataset.load (folder.Write("table.asc", "x y\n1 4\n2 5\n3 9\n"))
            Expect.stringStarts (savedText "b.asc" table) "x y\n" "another .asc file is a table")

        testCase "a faulty ESRI grid is refused with its cause" (fun () ->
            use folder = new Folder()

            for text, cause in
                [
                    header + "1 2 3 4 5", "5 of the 2 × 3 values"
                    header + "1 2 3\n4 5 6 7", "line 8"
                    header + "1 2 3\n4 =A1 6", "=A1"
                    header.Replace("cellsize 10\n", "") + "1 2 3 4 5 6", "cellsize"
                    header.Replace("nrows 2", "nrows 99999999") + "1", "truncated"
                ] do
                refused (folder.Write("a.asc", text)) cause Dataset.load)

        Check.property
            "a map keeps its values and its place in every format that has one"
            20
            (Gen.choose (0, 9999))
            (fun seed ->
                let random = Random seed
                let shape = [ random.Next(2, 7); random.Next(2, 7) ]

                let value _ =
                    if random.Next 6 = 0 then
                        nan
                    else
                        float (random.Next(-3, 3) * 9999)

                let plain =
                    Grid.create shape (Seq.init (shape[0] * shape[1]) value)
                    |> Grid.withSpacing [ 0.5; float (random.Next(1, 4)) / 2.0 ]

                let grid = plain.WithOrigin([ float (random.Next 999); -7.25 ], [ true; false ])

                let back =
                    [ "a.asc"; "a.tif"; "a.h5" ]
                    |> List.randomShuffleWith random
                    |> List.fold (fun data name -> fst (resave name data)) (Dataset.ofGrid grid)

                Expect.equal
                    (back.Grids[0], Grid.coordinates 0 back.Grids[0])
                    (grid, Grid.coordinates 0 grid)
                    "the grid"

                Expect.equal (Grid.origin back.Grids[0]) (Grid.origin grid) "the origin")
    ]

let private refusals =
    [
        testCase "other formats are refused by name, with a command" (fun () ->
            use folder = new Folder()

            let at offset (signature: byte[]) =
                Array.append (Array.zeroCreate offset) signature

            for name, bytes, cause in
                [
                    "a.fit", "SIMPLE  =  T"B, "FITS, which is not read; convert it with `python"
                    "a.nc", "CDF\001"B, "`nccopy -k nc4"
                    "IM0001", at 128 "DICM"B, "DICOM"
                    "a.map", at 208 "MAP "B, "MRC"
                    "a.sgy", "C 1 CLIENT"B, "segyio"
                ] do
                refused (folder.Write(name, bytes)) cause Dataset.load

            refused (folder.Path "b.fits") "not written" (fun path -> Grid.save path (Grid.ofArray [| 1.0 |])))

        testCase "an option that does not apply is never ignored" (fun () ->
            let path = fixture "geo.tif"
            Expect.throwsT<ArgumentException> (fun () -> variable "a" path |> ignore) "a variable"
            let data = GridFile.Read(path, ReadOptions(LastAxis = AxisKind.Series))
            Expect.stringContains data.Warnings[0] "LastAxis does not apply" "an option of 1.0.0")
    ]

[<Tests>]
let tests = testList "Variables" (archives @ hdf @ esri @ refusals)
