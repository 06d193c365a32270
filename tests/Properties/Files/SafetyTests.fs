module Files.SafetyTests

open System
open System.Buffers.Binary
open System.IO
open System.IO.Compression
open System.Text
open Composite
open Composite.IO
open Composite.IO.Png
open Expecto
open FsCheck.FSharp
open Scratch

let private npy (descr: string) (shape: string) =
    let header =
        $"{{'descr': %s{descr}, 'fortran_order': False, 'shape': (%s{shape}), }}\n"

    [|
        0x93uy
        yield! "NUMPY"B
        1uy
        0uy
        byte header.Length
        0uy
        yield! Encoding.ASCII.GetBytes header
        yield! Array.zeroCreate 64
    |]

let private gzip (bytes: byte[]) =
    use packed = new MemoryStream()
    using (new GZipStream(packed, CompressionLevel.Fastest, true)) (fun stream -> stream.Write bytes)
    packed.ToArray()

let private bytesOf name = File.ReadAllBytes(fixture name)

/// Writes the chunks of a PNG file again with right checksums, so that a change reaches the decoder.
let private rechunk (change: string -> byte[] -> byte[]) (file: byte[]) =
    use result = new MemoryStream()
    result.Write PngChunk.Signature

    for chunk in PngChunk.ReadAll(new MemoryStream(file)) do
        PngChunk.Write(result, chunk.Type, change chunk.Type chunk.Data)

    result.ToArray()

/// Each claims 20000 × 20000 cells or more, which would take gigabytes.
let private forged () =
    let side = [| 0uy; 0uy; 0x4Euy; 0x20uy |]

    let claim at (bytes: byte[]) =
        Array.concat [ bytes[.. at - 1]; side[2..]; side[2..]; bytes[at + 4 ..] ]

    let nifti = claim 42 (bytesOf "series.nii")
    let tiff = bytesOf "deflate-float-predictor.tif"
    let directory = BitConverter.ToInt32(tiff, 4)

    for entry in directory + 2 .. 12 .. directory + 12 * int tiff[directory] do
        if List.contains (BitConverter.ToInt16(tiff, entry)) [ 256s; 257s; 278s ] then
            BinaryPrimitives.WriteInt16LittleEndian(tiff.AsSpan(entry + 8), 20000s)

    let jpeg = bytesOf "turned.jpg"
    let frame = jpeg |> Array.pairwise |> Array.findIndex ((=) (0xFFuy, 0xC0uy))

    [
        "a.npy", npy "'<f8'" "20000, 20000"
        "a.png",
        bytesOf "grey16.png"
        |> rechunk (fun kind data ->
            if kind = "IHDR" then
                Array.concat [ side; side; data[8..] ]
            else
                data)
        "a.nii", nifti
        "a.nii.gz", gzip nifti
        "a.tif", tiff
        "a.jpg", claim (frame + 5) jpeg
    ]

let private mutate (random: Random) (bytes: byte[]) =
    let changed = Array.copy bytes

    for _ in 1 .. (if bytes.Length = 0 then 0 else random.Next(1, 4)) do
        let at = random.Next bytes.Length

        changed[at] <-
            [|
                byte (random.Next 256)
                0uy
                255uy
                bytes[at] + 1uy
                bytes[random.Next bytes.Length]
            |]
                .[random.Next 5]

    if random.Next 8 = 0 then
        changed[.. random.Next(bytes.Length + 1) - 1]
    else
        changed

let private binaries =
    [
        "fortran-big.npy"
        "long-double.npy"
        "lzw-tiles-big.tif"
        "deflate-float-predictor.tif"
        "zstd-predictor.tif"
        "packbits-planar.tif"
        "imagej.tif"
        "geo.tif"
        "rgba.png"
        "palette.png"
        "series.nii"
        "series2.nii.gz"
    ]

/// Files whose metadata are most of their bytes.
let private described =
    [
        "hyper.tif"
        "set.ome.tif"
        "scaled.tif"
        "sparse.tif"
        "run-on.tif"
        "turned.png"
        "scan.nii"
        "climate.nc"
    ]

let private texts =
    [
        "grid.asc", "ncols 3\nnrows 2\nxllcorner 1\nyllcorner 2\ncellsize 5\nNODATA_value -1\n1.5 2 -1\n4 5 6\n"
        "points.csv", "Title\nx,y,value\n0,0,1.5\n0,1,2\n1,0,NA\n1,1,-4e3\n0.3,0.71,1\n"
        "matrix.csv", "# note\n;a;\"b\"\np;1,5;2\nq;;1.000,5\n;;\n"
        "column.csv", "v\n1\n\"\"\n3.5\n"
    ]

[<Tests>]
let tests =
    testList
        "Safety"
        [
            for name in binaries @ described @ List.map fst texts do
                Check.property
                    $"a mutated %s{name} gives values or our own error"
                    (if List.contains name described then 150 else 400)
                    (Gen.choose (0, 1 <<< 30))
                    (fun seed ->
                        use folder = new Folder()
                        let random = Random seed

                        let bytes =
                            match List.tryFind (fst >> (=) name) texts with
                            | Some(_, text) -> mutate random (Encoding.UTF8.GetBytes text)
                            | None when name.EndsWith ".png" && seed % 2 = 0 ->
                                bytesOf name
                                |> rechunk (fun _ data -> if random.Next 3 = 0 then mutate random data else data)
                            | None -> mutate random (bytesOf name)

                        let path = folder.Write(name, bytes)

                        try
                            let data = GridFile.Read path
                            GridFile.Write(folder.Path("saved-" + name), data) |> ignore

                            Expect.equal
                                (data.Grids |> Seq.sumBy _.Count)
                                (Seq.reduce (*) data.Shape)
                                "every cell has its place"
                        with :? GridFileException as failure ->
                            Expect.stringContains failure.Message name "the file is named")

            testCase "a header that claims more than the file holds is refused without the allocation" (fun () ->
                use folder = new Folder()

                for name, bytes in forged () do
                    let before = GC.GetAllocatedBytesForCurrentThread()
                    refused (folder.Write(name, bytes)) "truncated" Dataset.load
                    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 4_000_000L name)

            testCase "a truncated or empty file is refused" (fun () ->
                use folder = new Folder()

                for name in "turned.jpg" :: binaries do
                    let bytes = bytesOf name
                    refused (folder.Write(name, bytes[.. bytes.Length * 3 / 4])) "truncated" Dataset.load
                    refused (folder.Write(name, "")) "it is empty" Dataset.load)

            testCase "what is no grid of real numbers is refused by name" (fun () ->
                use folder = new Folder()
                let damaged = bytesOf "rgba.png" |> Array.updateAt 60 0xAAuy

                for name, bytes, cause in
                    [
                        "a.npy", npy "'|O'" "2,", "object"
                        "a.npy", npy "[('a', '<f4')]" "2,", "structured"
                        "a.npy", npy "'<f8'" "0, 3", "no cells"
                        "a.npy", npy "'<f8'" "9999999999, 9999999999", "limit"
                        "a.npy", npy "'<f8'" (String.replicate 33 "1,"), "33 axes"
                        "a.tif", bytesOf "rgba.png", "named as TIFF, but its content is PNG"
                        "a.csv", bytesOf "half-v3.npy", "content is NumPy"
                        "a.nii", "some words"B, "does not start as a NIfTI"
                        "a.png", damaged, "checksum"
                        "a.csv", Array.create (Limits.LineLength + 1) '1'B, "limit"
                        "a.bmp", "BM"B, "BMP"
                    ] do
                    refused (folder.Write(name, bytes)) cause Dataset.load

                refused (folder.Path "absent.npy") "no such file" Dataset.load
                refused folder.Root "folder" Dataset.load)

            testCase "a write that fails leaves the old file and nothing else" (fun () ->
                use folder = new Folder()
                let path = folder.Write("a.npy", "old")

                refused path "disk is full" (fun path ->
                    use file = new OutputFile(path)

                    file.Write(fun stream ->
                        stream.WriteByte 1uy
                        raise (IOException "the disk is full")))

                refused (folder.Path "absent/a.npy") "folder does not exist" (fun path ->
                    Grid.save path (Grid.ofArray [| 1.0 |]))

                refused (folder.Path "a.jpg") "only read" (fun path -> Grid.save path (Grid.ofArray [| 1.0 |]))
                Expect.equal (folder.Names, File.ReadAllText path) ([ "a.npy" ], "old") "the folder")

            testCase "replacing a file follows its link and keeps its permissions" (fun () ->
                if OperatingSystem.IsWindows() then
                    skiptest "Windows has neither by default."

                use folder = new Folder()

                let path, mode =
                    folder.Write("a.npy", "old"), UnixFileMode.UserRead ||| UnixFileMode.UserWrite

                File.SetUnixFileMode(path, mode)
                File.CreateSymbolicLink(folder.Path "link.npy", "a.npy") |> ignore
                Grid.save (folder.Path "link.npy") (Grid.ofArray [| 1.0 |])
                Expect.equal (Grid.load path, File.GetUnixFileMode path) (Grid.ofArray [| 1.0 |], mode) "the target")
        ]
