module Files.TextTests

open System.IO
open System.Text
open Composite
open Expecto
open Scratch

let private loadWith options (text: string) =
    use folder = new Folder()
    Dataset.loadWith options (folder.Write("a.csv", text))

let private load (text: string) =
    use folder = new Folder()
    Grid.load (folder.Write("a.csv", text))

let private resave (data: Dataset) =
    use folder = new Folder()
    Composite.IO.GridFile.Write(folder.Path "a.csv", data) |> ignore
    File.ReadAllText(folder.Path "a.csv")

let private matrix =
    Grid.create [ 2; 5 ] [ 1.5; -2.0; 3000.25; 4.0; 5.0; 6.0; nan; 8.0; 9.0; 0.01 ]

let private clean = "1.5,-2,3000.25,4,5\n6,NaN,8,9,0.01\n"

let private header = "été,b,c,d,e\n"

let private forms =
    [
        "no last line end", clean.TrimEnd()
        "CR LF", clean.Replace("\n", "\r\n")
        "CR", clean.Replace("\n", "\r")
        "CR CR LF", clean.Replace("\n", "\r\r\n")
        "a header", header + clean
        "a title and a header", "Survey 7, May\n\n" + header + clean
        "a padded title", "Survey,,,,\n,,,,\n" + header + clean + ",,,,\n"
        "a title alone", "Survey 7\n" + clean
        "a header over two lines", "\"a\n\"\"b\"\"\",b,c,d,e\n" + clean
        "units", header + "m,m,m,m,m\n" + clean
        "dashes for units", header + "-,-,-,-,-\n" + clean
        "comments", "# 1,2\n% note\n" + clean.Replace("5\n", "5 # first\n// between\n")
        "blank lines", "\n" + clean.Replace("\n", "\n  \n")
        "tabs", clean.Replace(',', '\t')
        "runs of spaces", " " + clean.Replace(",", "   ")
        "spaces after commas", clean.Replace(",", " , ")
        "semicolons", clean.Replace(',', ';')
        "semicolons and decimal commas", clean.Replace(',', ';').Replace('.', ',')
        "a declared delimiter", "sep=|\n" + clean.Replace(',', '|')
        "quotes and thousands", clean.Replace("3000.25", "\"3,000.25\"")
        "points for thousands", "1,5;−2;3.000,25;4;5\n6;;8;9;1,0E-02\n"
        "a delimiter at each line's end", (header + clean).Replace("\n", ",\n")
        "an empty cell", clean.Replace("NaN", "")
        "NA", clean.Replace("NaN", "NA")
        "a spreadsheet's error", clean.Replace("NaN", "#N/A")
        "an index from pandas", ",0,1,2,3,4\n0,1.5,-2,3000.25,4,5\n1,6,,8,9,0.01\n"
        "row names from R", header + "\"p\",1.5,-2,3000.25,4,5\n\"q\",6,NA,8,9,0.01\n"
    ]

let private encodings: (string * Encoding) list =
    [
        "UTF-8 with a mark", UTF8Encoding true
        "UTF-16", Encoding.Unicode
        "big-endian UTF-16", Encoding.BigEndianUnicode
        "UTF-16 without a mark", UnicodeEncoding(false, false)
        "UTF-32", Encoding.UTF32
        "a code page", Encoding.Latin1
    ]

let private scattered =
    [
        for i in 1..40 -> $"%.4f{sin (float i)},%.4f{cos (float (i * i))},%d{17 * i % 41}\n"
    ]
    |> String.concat ""

let private ambiguous =
    [
        "1,5\n2,25\n", "one number or several", ReadOption.DecimalMark ',', [ 2 ], [ 1.5; 2.25 ]
        "1,5\n2,25\n", "ReadOption.Delimiter ','", ReadOption.Delimiter ',', [ 2; 2 ], [ 1.0; 5.0 ]
        "1.250;7\n2.500;9\n", "ReadOption.DecimalMark", ReadOption.DecimalMark ',', [ 2; 2 ], [ 1250.0; 7.0 ]
        "1\n\n2\n3\n", "line 2, an empty row", ReadOption.MissingEmptyRows, [ 4 ], [ 1.0; nan; 2.0 ]
        "1\n\n2\n3\n", "ReadOption.SkipEmptyRows", ReadOption.SkipEmptyRows, [ 3 ], [ 1.0; 2.0; 3.0 ]
        "0,1,2,3,4\n5,1,8,2,2\n", "ReadOption.Header", ReadOption.Header true, [ 1; 5 ], [ 5.0 ]
        "0,1,2,3,4\n5,1,8,2,2\n", "ReadOption.Header", ReadOption.Header false, [ 2; 5 ], [ 0.0 ]
        scattered, "ReadOption.Matrix", ReadOption.Matrix, [ 40; 3 ], [ 0.8415 ]
        "p,q,r\n" + scattered, "ReadOption.Points", ReadOption.Bins [ 1; 1 ], [ 1; 1 ], [ 20.5 ]
    ]

let private faulty =
    [
        clean + "1,2\n", "line 3, '1,2' has 2 fields"
        clean + "1,2,x,4,5\n", "line 3, 'x' is not a number"
        "1,2,x,4,5\n" + clean, "line 1, 'x' is not a number"
        "level\nabout 1.5\n2\n3\n", "line 2, 'about 1.5' is not a number"
        "level\n-\n2\n3\n", "line 2, the dash"
        "site,level\na,1\nb,2\nTotal,3\nc,4\n", "line 4, the row 'Total'"
        "t,y\n0,1\n1,2\n2,5\n3,1\nRun 2\n0,1\n1,2\n2,5\n3,1\n", "line 6, 'Run 2'"
        "\"a,b\n1,2\n", "quote is not closed"
        header, "no numbers"
    ]

[<Tests>]
let tests =
    testList
        "Text"
        [
            for name, text in ("the clean file", clean) :: forms do
                testCase $"reads a matrix with %s{name}" (fun () -> Expect.equal (load text) matrix "the matrix")

            for name, encoding in encodings do
                testCase $"reads %s{name}" (fun () ->
                    use folder = new Folder()

                    let path =
                        folder.Write(
                            "a.csv",
                            Array.append (encoding.GetPreamble()) (encoding.GetBytes(header + clean))
                        )

                    Expect.equal (Grid.load path) matrix "the values"
                    Dataset.save (folder.Path "b.csv") (Dataset.load path)
                    Expect.equal (File.ReadAllBytes(folder.Path "b.csv")) (File.ReadAllBytes path) "the bytes")

            for index, (text, cause, option, shape, first) in List.indexed ambiguous do
                testCase $"asks about ambiguous file %d{index}, and %A{option} settles it" (fun () ->
                    use folder = new Folder()
                    refused (folder.Write("a.csv", text)) cause Dataset.load
                    let grid = (loadWith [ option ] text).Grids[0]
                    Expect.equal (Grid.shape grid) shape "the shape"

                    for expected, actual in Seq.zip first (Grid.toArray grid) do
                        Expect.equal (sprintf "%.9g" actual) (sprintf "%.9g" expected) "a value")

            for text, cause in faulty do
                testCase $"says: %s{cause}" (fun () ->
                    use folder = new Folder()
                    refused (folder.Write("a.csv", text)) cause Dataset.load)

            testCase "reads a column" (fun () ->
                for text in
                    [
                        "1.05\nNA\n3\n"
                        "Title\n\"\"\nlevel\n1,05\n\"\"\n3\n\n"
                        "date;level\n01.02.2024;1,05\n02.02.2024;\n03.02.2024;3\n"
                        "1.05\n\n#N/A\n\n3\n"
                    ] do
                    Expect.equal (load text) (Grid.ofArray [| 1.05; nan; 3.0 |]) text)

            testCase "reads a lattice in any order, and writes its rows back in that order" (fun () ->
                let rows = "0.5,10,3\n0,10,1\n0,13,2\n1,13,6\n1,10,5\n"

                let expected =
                    Grid.create [ 3; 2 ] [ 1.0; 2.0; 3.0; nan; 5.0; 6.0 ]
                    |> Grid.withSpacing [ 0.5; 3.0 ]

                for text in [ rows; "# x,y,depth\n" + rows ] do
                    Expect.equal (load text) expected text

                let data = loadWith [] ("x,y,z\n" + rows)
                Expect.equal (resave data) ("x,y,z\n" + rows) "the same rows"
                let filled = data |> Dataset.map (fun _ -> Grid.create [ 3; 2 ] [ 1.0 .. 6.0 ])
                Expect.equal (resave filled) ("x,y,z\n" + rows + "0.5,13,4\n") "and the node that was filled")

            testCase "reads a lattice whose coordinates were rounded" (fun () ->
                let grid =
                    load (String.concat "" [ for i in 0..299 -> $"%.2f{float i / 3.0},%d{i}\n" ])

                Expect.equal (Grid.toArray grid) [| 0.0 .. 299.0 |] "values"
                Check.within 1e-4 (1.0 / 3.0) grid.Spacing[0] "spacing")

            testCase "repeated points are averaged, and weigh by their counts" (fun () ->
                let data = loadWith [] "t,y\n0,1\n0,3\n0,2\n0,6\n1,5\n2,7\n"

                Expect.equal
                    (data.Grids[0], data.Counts)
                    (Grid.ofArray [| 3.0; 5.0; 7.0 |], Grid.ofArray [| 4.0; 1.0; 1.0 |])
                    "means"

                let fit =
                    data
                    |> Dataset.fit (Estimator.adaptive |> Estimator.withNoise (Noise.gaussian 2.0))

                Expect.equal
                    fit.Fits[0].Noise
                    (Noise.varying (Grid.ofArray [| 1.0; 2.0; 2.0 |]))
                    "σ over the root of the count")

            testCase "scattered points are binned without loss" (fun () ->
                let data = loadWith [] ("x,y,height\n" + scattered)

                let total =
                    Grid.map2 (*) data.Grids[0] data.Counts
                    |> Grid.toArray
                    |> Array.filter (fun sum -> sum > 0.0)
                    |> Array.sum

                Expect.equal (Array.sum (Grid.toArray data.Counts)) 40.0 "the points"
                Check.within 1e-9 820.0 total "the sum of the values")

            testCase "labels stay text in a spreadsheet" (fun () ->
                let data = loadWith [] "@site,=1+1\n+a,1\n\"b;=c\",2\n-x,3\n"
                Expect.equal (resave data) "'@site,'=1+1\n'+a,1\n\"b;'=c\",2\n'-x,3\n" "escaped")
        ]
