namespace Composite

open Composite.IO

type Dataset = Composite.IO.Dataset

[<NoComparison; NoEquality; StructuredFormatDisplay("{Text}")>]
type DatasetFit =
    {
        Estimate: Dataset
        StandardError: Dataset
        Fits: Fit list
        Warnings: string list
    }

    member private this.Text = $"%O{this}"

    override this.ToString() =
        let noise = [ for fit in List.truncate 1 this.Fits -> $"; %O{fit.Noise}" ]
        let warnings = [ for warning in this.Warnings -> $"\nWarning: %s{warning}" ]
        String.concat "" ($"Fit of %O{this.Estimate}" :: noise @ warnings)

type GridFileException = Composite.IO.GridFileException

type SampleType = Composite.IO.SampleType

type Frames = Composite.IO.Frames

[<RequireQualifiedAccess>]
type ReadOption =
    | LastAxisChannel
    | LastAxisSeries
    | Matrix
    | Points
    | Bins of shape: int list
    | Delimiter of delimiter: char
    | DecimalMark of mark: char
    | Header of present: bool
    | SkipEmptyRows
    | MissingEmptyRows

[<RequireQualifiedAccess>]
module Dataset =
    let internal warn (warnings: string seq) =
        for warning in warnings do
            eprintfn $"warning: %s{warning}"

    let internal settle (options: ReadOption list) =
        let last (choose: ReadOption -> 'T option) =
            options |> List.rev |> List.tryPick choose

        let either (first: ReadOption, one: 'T) (second: ReadOption, other: 'T) =
            last (fun given -> List.tryFind (fst >> (=) given) [ first, one; second, other ])
            |> Option.map snd
            |> Option.toNullable

        let bins =
            last (function
                | ReadOption.Bins shape -> Some(Array.ofList shape)
                | _ -> None)

        let delimiter =
            last (function
                | ReadOption.Delimiter delimiter -> Some delimiter
                | _ -> None)

        let mark =
            last (function
                | ReadOption.DecimalMark mark -> Some mark
                | _ -> None)

        ReadOptions(
            Terms = Tables.Terms.FSharp,
            LastAxis =
                either (ReadOption.LastAxisChannel, AxisKind.Channel) (ReadOption.LastAxisSeries, AxisKind.Series),
            Table = either (ReadOption.Matrix, TableKind.Matrix) (ReadOption.Points, TableKind.Points),
            Bins = Option.toObj bins,
            Delimiter = Option.toNullable delimiter,
            DecimalMark = Option.toNullable mark,
            Header = either (ReadOption.Header true, true) (ReadOption.Header false, false),
            EmptyRows =
                either (ReadOption.SkipEmptyRows, EmptyRows.Skip) (ReadOption.MissingEmptyRows, EmptyRows.Missing)
        )

    let private read (options: ReadOptions) (path: string) =
        let data = GridFile.Read(path, options)
        warn data.Warnings
        data

    let loadWith (options: ReadOption list) (path: string) = read (settle options) path

    let loadVariable (name: string) (options: ReadOption list) (path: string) =
        read ((settle options).WithVariable name) path

    let load (path: string) = loadWith [] path

    let save (path: string) (data: Dataset) = warn (GridFile.Write(path, data))

    let ofGrid (grid: Grid) = Dataset grid

    let ofColour (red: Grid) (green: Grid) (blue: Grid) = Dataset.OfColour(red, green, blue)

    let ofComplex (real: Grid) (imaginary: Grid) = Dataset.OfComplex(real, imaginary)

    let grids (data: Dataset) = List.ofSeq data.Grids

    let map (f: Grid -> Grid) (data: Dataset) = data.Map f

    let withDepth (depth: SampleType) (data: Dataset) = data.WithDepth depth

    let withSpacing (spacing: float list) (data: Dataset) = data.WithSpacing spacing

    let withTime (frames: Frames) (data: Dataset) = data.WithTime frames

    let fit (estimator: Estimator) (data: Dataset) : DatasetFit =
        let result = data.Fit estimator

        {
            Estimate = result.Estimate
            StandardError = result.StandardError
            Fits = [ for fit in result.Fits -> Fit.ofCore fit ]
            Warnings = List.ofSeq result.Warnings
        }

    let denoise (estimator: Estimator) (data: Dataset) =
        let result = data.Fit estimator
        warn (Seq.except data.Warnings result.Warnings)
        result.Estimate
