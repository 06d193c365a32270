module Files.TableTests

open System
open System.Globalization
open System.IO
open System.Text
open Composite
open Expecto
open FsCheck.FSharp
open Scratch

let private rows = 48

/// A wave with noise of σ = 0.1, to four decimals.
let private wave (seed: int) =
    Grid.ofArray (Array.init rows (fun row -> sin (float row / 8.0 + float seed)))
    |> Noise.add (Noise.gaussian 0.1) seed
    |> Grid.toArray
    |> Array.map (fun value -> Math.Round(value, 4))

let private column (cell: int -> string) = Array.init rows cell

let private values seed =
    wave seed |> Array.map (fun value -> $"%.4f{value}")

let private even = column (fun row -> $"%.1f{0.5 * float row}")

let private hours (pattern: string) =
    column (fun row -> DateTime(2024, 1, 31).AddHours(row).ToString(pattern, CultureInfo.InvariantCulture))

let private csv (header: string) (columns: string[] list) =
    let lines =
        [
            for row in 0 .. rows - 1 -> String.Join(',', [ for cells in columns -> cells[row] ])
        ]

    String.Join('\n', (if header = "" then lines else header :: lines)) + "\n"

let private read (text: string) =
    use folder = new Folder()
    Table.load (folder.Write("a.csv", text))

let private fitted (numbers: float[]) =
    (Estimator.fit Estimator.adaptive (Grid.ofArray numbers)).Estimate
    |> Grid.toArray

/// Each column's role as a letter: x, y, e or a dash.
let private layouts =
    let shuffled step =
        column (fun row -> $"%.3f{(float (row * row) * step) % 1.0}")

    let lattice =
        [ column (fun row -> $"%d{row % 6}"); column (fun row -> $"%d{row / 6}") ]

    let sigma = column (fun row -> $"%.4f{0.1 + float (row * row) * 1e-5}")

    [
        "time,x,y,z", [ even; values 1; values 2; values 3 ], "xyyy"
        "wavenumber,s0,s1", [ Array.rev even; values 1; values 2 ], "xyy"
        "signal,t", [ values 1; even ], "yx"
        "", [ values 1; even ], "yx"
        "id,x,y,note",
        [
            column (sprintf "A%d")
            even
            values 1
            column (fun row -> "see 5"[.. row % 5 - 1])
        ],
        "-xy-"
        "date,time,temp", [ hours "dd.MM.yyyy"; hours "HH:mm"; values 1 ], "xxy"
        "t,flux,mag,mag_err,flux_err", [ even; values 1; values 2; sigma; sigma ], "xyyee"
        "", [ even; values 1; sigma ], "xye"
        "", [ even; values 1; values 2 ], "xyy"
        "x,y,u,v,flags", lattice @ [ values 1; values 2; column (fun row -> $"%d{row % 3}") ], "xxyy-"
        "", lattice @ [ values 1; values 2 ], "xxyy"
        "x,y,z", [ shuffled 0.618; shuffled 0.414; values 1 ], "xxy"
        "time,lat,lon,temp", [ even; values 1; values 2; values 3 ], "x--y"
        "x1,y1,x2,y2", [ even; values 1; column (fun row -> $"%d{row * row}"); values 2 ], "xy-y"
        ",a,b", [ column string; values 1; values 2 ], "xyy"
    ]

let private letter =
    function
    | _, ColumnRole.Coordinate -> 'x'
    | _, ColumnRole.Value -> 'y'
    | _, ColumnRole.Error -> 'e'
    | _ -> '-'

/// A file in a random dialect, as a function of its two columns of values.
let private dialect (seed: int) =
    let random = Random seed
    let pick (choices: 'T list) = choices[random.Next choices.Length]

    let between, mark =
        pick [ ",", '.'; ";", ','; "\t", '.'; "\t", ','; " ; ", '.'; "   ", '.'; "|", '.' ]

    let ending, tail =
        pick [ "\n"; "\r\n"; "\r"; "\r\r\n" ], pick [ ""; between.TrimEnd ' ' ]

    let encoding: Encoding =
        pick
            [
                UTF8Encoding false
                UTF8Encoding true
                Encoding.Unicode
                Encoding.UTF32
                Encoding.Latin1
            ]

    let quote = pick [ id; sprintf "\"%s\"" ]
    let marked (number: string) = number.Replace('.', mark)
    let order = [| 0..3 |]
    random.Shuffle order

    let line (fields: string list) =
        String.Join(between, [ for field in order -> fields[field] ]) + tail

    let x =
        pick
            [
                Array.map marked even
                hours "s"
                column (fun row -> $"%d{1700000000000000000L + 1000001L * int64 row}")
            ]

    let notes = column (fun _ -> pick [ "été"; "\"a, b\""; "ok" ])

    let before =
        pick [ []; [ "# gain 10" ]; [ "Glass 4"; ""; $"Points%s{between}48"; "" ] ]

    let units = pick [ []; [ line [ "s"; "µV"; "K"; "-" ] ] ]
    let after = pick [ []; [ "" ]; [ ""; $"Laser%s{between}532 nm"; "" ]; [ "% end" ] ]

    fun (a: string[]) (b: string[]) ->
        let body =
            [
                for row in 0 .. rows - 1 -> line [ x[row]; quote (marked a[row]); marked b[row]; notes[row] ]
            ]

        let lines =
            before
            @ [ line (List.map quote [ "time"; "a"; "b"; "note" ]) ]
            @ units
            @ body
            @ after

        Array.append (encoding.GetPreamble()) (encoding.GetBytes(String.Join(ending, lines)))

let private exact =
    Array.map (fun (value: float) -> value.ToString CultureInfo.InvariantCulture)

[<Tests>]
let tests =
    testList
        "Tables"
        [
            Check.property "in any dialect, only the value cells change" 120 (Gen.choose (0, 1 <<< 30)) (fun seed ->
                use folder = new Folder()
                let write = dialect seed
                let path = folder.Write("a.dat", write (values 1) (values 2))
                let table = Table.load path

                let changed =
                    [ for name in [ "a"; "b" ] -> Table.numbers name table |> Array.map ((+) 0.5) ]

                Dataset.load path |> Dataset.map (Grid.map ((+) 0.5)) |> Dataset.save path

                Expect.equal changed [ for seed in 1..2 -> Array.map ((+) 0.5) (wave seed) ] "the numbers"
                let bytes = File.ReadAllBytes path

                Expect.equal bytes (write (exact changed[0]) (exact changed[1])) "the bytes")

            for header, columns, expected in layouts do
                testCase $"the roles of '%s{header}' are %s{expected}" (fun () ->
                    let found = read (csv header columns) |> Table.roles |> List.map letter
                    Expect.equal (String(Array.ofList found)) expected "the roles")

            testCase "each column is fitted as it would be alone" (fun () ->
                let large = wave 2 |> Array.map ((*) 1000.0)
                let table = read (csv "date,a,b" [ hours "s"; values 1; exact large ])
                let clean = Table.denoise Estimator.adaptive table
                Expect.equal (Table.numbers "a" clean) (fitted (wave 1)) "a"
                Expect.equal (Table.numbers "b" clean) (fitted large) "b"
                Expect.equal (Table.text "date" clean) (hours "s") "the dates")

            testCase "labels divide the rows into curves" (fun () ->
                let mixed = wave 1 |> Array.mapi (fun row value -> value + 9.0 * float (row % 2))

                let columns =
                    [
                        column (fun row -> even[row / 2])
                        column (fun row -> $"s%d{row % 2}")
                        exact mixed
                    ]

                let clean = read (csv "t,probe,v" columns) |> Table.denoise Estimator.adaptive

                let second =
                    Array.indexed >> Array.filter (fun (row, _) -> row % 2 = 1) >> Array.map snd

                Expect.equal (second (Table.numbers "v" clean)) (fitted (second mixed)) "the second probe")

            testCase "a column of errors is the noise, and given roles win" (fun () ->
                let table =
                    read (csv "t,y,w" [ even; values 1; column (fun row -> $"0.%d{1 + row % 2}") ])

                let fit = table |> Table.withErrors [ "3" ] |> Table.fit Estimator.adaptive
                let sigma = fit.Fits[0].Noise.SigmaAt(Grid.ofArray (wave 1)) |> Grid.toArray
                Expect.equal sigma (Array.init rows (fun row -> 0.1 * float (1 + row % 2))) "σ"
                let roles = table |> Table.withValues [ "w" ] |> Table.roles
                Expect.equal (List.map letter roles) [ 'x'; '-'; 'y' ] "the roles")

            testCase "coordinates around a matrix stay out of it" (fun () ->
                use folder = new Folder()
                let axis = String.Join(',', [ for at in 0..19 -> 400 + 2 * at ])
                let matrix = [ for seed in 1..20 -> values seed ]
                let names = String.Join(',', [ for at in 1..20 -> $"\"V%d{at}\"" ])
                let numbered = column (fun row -> $"\"%d{row + 1}\"")

                for text in
                    [
                        csv axis matrix
                        csv ("," + axis) (even :: matrix)
                        csv names (numbered :: matrix)
                    ] do
                    let grid = Grid.load (folder.Write("a.csv", text))
                    Expect.equal (Grid.shape grid, grid[0, 0]) ([ rows; 20 ], (wave 1)[0]) text)

            testCase "coordinates in different units are not compared" (fun () ->
                use folder = new Folder()

                let axes =
                    [ column (fun row -> $"%d{row % 6}"); column (fun row -> $"%d{row / 6 * 3}") ]

                for header, spacing in [ "x,y,v", 3.0; "time,wavelength,v", 1.0; "x (m),y (mm),v", 1.0 ] do
                    let grid = Grid.load (folder.Write("a.csv", csv header (axes @ [ values 1 ])))
                    Expect.equal (List.ofSeq grid.Spacing) [ 1.0; spacing ] header)

            testCase "dates are read in the order that makes their steps regular" (fun () ->
                for pattern in [ "MM/dd/yyyy HH:mm"; "dd/MM/yyyy HH:mm"; "dd-MMM-yy h:mm tt" ] do
                    let times = read (csv "when,v" [ hours pattern; values 1 ]) |> Table.numbers "when"
                    Expect.equal times [| for row in 0 .. rows - 1 -> 1706659200.0 + 3600.0 * float row |] pattern)

            testCase "uneven rows are binned for a grid, and come back from a fit" (fun () ->
                use folder = new Folder()
                let x = column (fun row -> $"%.3f{1.1 ** float row}")
                let data = Dataset.load (folder.Write("a.csv", csv "x,y" [ x; values 1 ]))
                Expect.equal (Grid.shape data.Grids[0]) [ rows / 2 ] "the bins"
                data |> Dataset.denoise Estimator.adaptive |> Dataset.save (folder.Path "b.csv")
                Expect.equal (File.ReadAllText(folder.Path "b.csv")) (csv "x,y" [ x; exact (fitted (wave 1)) ]) "rows")

            testCase "placeholders stay, and do not move their neighbours" (fun () ->
                let coded = wave 1 |> Array.updateAt 9 -9999.0 |> Array.updateAt 10 -9999.0

                let clean =
                    read (csv "t,y" [ even; exact coded ]) |> Table.denoise Estimator.adaptive

                let expected =
                    fitted (coded |> Array.map (fun value -> if value < -9.0 then nan else value))

                let restored =
                    expected
                    |> Array.map (fun value -> if Double.IsNaN value then -9999.0 else value)

                Expect.equal (Table.numbers "y" clean) restored "the values")

            testCase "a column is added after the last, in the file's dialect" (fun () ->
                use folder = new Folder()
                let path = folder.Write("a.csv", "Title\r\nx;note;\r\n1,5;a;\r\n2,5;;\r\n")
                Table.load path |> Table.append "fit" [| 0.25; nan |] |> Table.save path
                Expect.equal (File.ReadAllText path) "Title\r\nx;note;fit\r\n1,5;a;0,25\r\n2,5;;NaN\r\n" "the file")

            testCase "a table passes through a new workbook" (fun () ->
                use folder = new Folder()
                let stamps = column (fun row -> $"%d{1700000000000000001L + 1000000L * int64 row}")
                let notes = column (fun row -> if row = 2 then "=1+1" else "<é>")

                read (csv "time,y,note" [ stamps; values 1; notes ])
                |> Table.save (folder.Path "a.xlsx")

                let table = Table.load (folder.Path "a.xlsx")
                Expect.equal (Table.text "time" table, Table.text "note" table) (stamps, notes) "the text"
                Expect.equal (Table.numbers "y" table) (wave 1) "the numbers"
                Table.save (folder.Path "b.csv") table
                Expect.stringContains (File.ReadAllText(folder.Path "b.csv")) ",'=1+1\n" "no formula"
                let tall = Grid.ofArray (Array.zeroCreate (1 + (1 <<< 20)))
                refused (folder.Path "c.xlsx") "at most 1048576 rows" (fun path -> Grid.save path tall))

            testCase "a workbook keeps its other cells and parts" (fun () ->
                use folder = new Folder()

                let parts (path: string) =
                    use archive = Compression.ZipFile.OpenRead path

                    Map
                        [
                            for entry in archive.Entries do
                                use reader = new StreamReader(entry.Open())
                                entry.FullName, reader.ReadToEnd()
                        ]

                let table = Table.load (fixture "book.xlsx")
                Expect.equal (Table.text "when" table |> Array.take 2) [| "2024-01-30"; "2024-01-31" |] "the dates"
                Expect.equal (Table.numbers "level" table) [| 1.5; 2.25; 4.0 |] "the numbers"

                table
                |> Table.withNumbers "level" [| 7.0; 8.0; 9.5 |]
                |> Table.save (folder.Path "a.xlsx")

                let saved = Table.load (folder.Path "a.xlsx")
                Expect.equal (Table.numbers "level" saved) [| 7.0; 8.0; 9.5 |] "the new numbers"
                let before, after = parts (fixture "book.xlsx"), parts (folder.Path "a.xlsx")
                Expect.stringContains after["xl/worksheets/sheet2.xml"] "<f>B3*2</f>" "a formula"

                for name in [ "xl/styles.xml"; "xl/worksheets/sheet1.xml" ] do
                    Expect.equal after[name] before[name] name)
        ]
