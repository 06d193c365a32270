namespace Composite

open System
open Plotly.NET
open Plotly.NET.LayoutObjects

type internal Colours =
    {
        Scale: StyleParam.Colorscale
        Range: float * float
        Bar: (ColorBar -> ColorBar) option
    }

type internal Section =
    {
        Down: int
        Across: int
        Flipped: int list
        Place: string
    }

[<RequireQualifiedAccess>]
module internal Sections =
    let imageCells = 512

    /// The ratio of its sides beyond which an image is stretched, as it would be a line.
    let private thinnest = 25.0

    /// The most cells read to find a range. A prime, so that the sample does not follow one column.
    let private rangeCells = 100003

    /// The share of the cells at each end that may lie outside a colour scale.
    let private extreme = 0.001

    /// The digits of a colour scale's range that a picture keeps. More would only make its file longer.
    let private digits = 4

    let greys (range: float * float) =
        {
            Scale = StyleParam.Colorscale.Custom [ 0.0, Color.fromHex "#000000"; 1.0, Color.fromHex "#FFFFFF" ]
            Range = range
            Bar = Some id
        }

    let viridis (range: float * float) =
        { greys range with
            Scale = StyleParam.Colorscale.Viridis
        }

    let axes (grid: Grid) =
        match List.filter (fun axis -> grid.Shape[axis] > 1) [ 0 .. grid.Rank - 1 ] with
        | [] -> [ 0 ]
        | long when long.Length > 3 ->
            invalidArg (nameof grid) $"A chart shows at most 3 axes, but the grid has %d{long.Length}. Slice it first."
        | long -> long

    let all (grid: Grid) =
        let through (axis: int) (down: int) (across: int) =
            {
                Down = down
                Across = across
                Flipped = []
                Place = $", index %d{grid.Shape[axis] / 2} of axis %d{axis}"
            }

        match axes grid with
        | [ down; across ] ->
            [
                {
                    Down = down
                    Across = across
                    Flipped = []
                    Place = ""
                }
            ]
        | [ a; b; c ] -> [ through a b c; through b a c; through c a b ]
        | _ -> []

    let stride (grid: Grid) (axis: int) =
        Grid.shape grid |> List.skip (axis + 1) |> List.fold (*) 1

    let thin (most: int) (length: int) =
        let step = (length - 1) / most + 1
        [| step / 2 .. step .. length - 1 |]

    let label (axis: int) (grid: Grid) =
        if Seq.exists ((<>) 0.0) grid.Origin then
            $"axis %d{axis} (coordinate)"
        elif Seq.forall ((=) 1.0) grid.Spacing then
            $"axis %d{axis} (cells)"
        else
            $"axis %d{axis} (units of spacing)"

    let valueAt (section: Section) (row: int) (column: int) (grid: Grid) =
        let index (axis: int) =
            if axis = section.Down then row
            elif axis = section.Across then column
            else grid.Shape[axis] / 2

        grid[Array.init grid.Rank index]

    let rangeWithout (clipped: float) (grid: Grid) =
        let count = min rangeCells grid.Count

        let values =
            Array.init count (fun k -> grid.Values[int (int64 k * int64 grid.Count / int64 count)])
            |> Array.filter Double.IsFinite
            |> Array.sort

        let skipped = int (clipped * float values.Length)

        match values with
        | [||] -> 0.0, 1.0
        | _ when values[skipped] < values[values.Length - 1 - skipped] ->
            values[skipped], values[values.Length - 1 - skipped]
        | _ -> values[0], Array.last values

    let range (grid: Grid) = rangeWithout extreme grid

    let rootMeanSquare (values: float[]) =
        let known = Array.filter Double.IsFinite values
        let largest = known |> Array.fold (fun most value -> max most (abs value)) 0.0

        if largest = 0.0 then
            0.0
        else
            largest
            * sqrt (known |> Array.averageBy (fun value -> pown (value / largest) 2))

    let shorten (low: float, high: float) =
        let decimals = float digits - ceil (log10 (high - low)) |> max 0.0

        fun (value: float) ->
            if decimals <= 15.0 then
                Math.Round(value, int decimals)
            else
                value

    let image (most: int) (title: string) (colours: Colours) (section: Section) (grid: Grid) =
        let low, high = colours.Range
        let shorten = shorten colours.Range
        let cells (axis: int) = thin most grid.Shape[axis]

        let coordinates (axis: int) =
            cells axis |> Array.map (fun cell -> grid.Coordinate(axis, float cell))

        let extent (axis: int) =
            float grid.Shape[axis] * grid.Spacing[axis]

        let columns = cells section.Across

        let values =
            cells section.Down
            |> Array.map (fun row -> columns |> Array.map (fun column -> shorten (valueAt section row column grid)))

        let draw (bar: ColorBar) =
            Trace2DStyle.Heatmap(
                Z = values,
                X = coordinates section.Across,
                Y = coordinates section.Down,
                Name = title,
                ColorScale = colours.Scale,
                ZMin = low,
                ZMax = high,
                ShowScale = colours.Bar.IsSome,
                ColorBar = (defaultArg colours.Bar id) bar
            )
            |> Trace2D.initHeatmap
            |> GenericChart.ofTraceObject true

        let along (axis: int) (reversed: bool) =
            let edge (index: int) =
                grid.Coordinate(axis, float index - 0.5)

            let first, last = edge 0, edge grid.Shape[axis]
            let flipped = reversed <> List.contains axis section.Flipped

            Panel.axis (label axis grid)
            |> LinearAxis.style (
                ShowGrid = false,
                Range = StyleParam.Range.ofMinMax (if flipped then last, first else first, last)
            )

        {
            Title = title + section.Place
            X = along section.Across false
            Y = along section.Down true
            Aspect =
                Some(extent section.Down / extent section.Across)
                |> Option.filter (fun aspect -> max aspect (1.0 / aspect) <= thinnest)
            Draw = fun bar -> [ draw bar ]
        }
