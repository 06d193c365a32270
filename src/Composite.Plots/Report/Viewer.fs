namespace Composite

open System
open System.Text.Json
open Giraffe.ViewEngine

/// The cells that a picture shows along one axis of a grid: every so many, in the order shown.
type private Run =
    { Axis: int; Step: int; Indices: int[] }

[<RequireQualifiedAccess>]
module internal Viewer =
    /// The most cells along a side, which browsers can draw.
    let private longestSide = 8192

    /// A volume keeps so many slices before their resolution gives way.
    let private fewestSlices = 16

    /// A detail has a quarter of the picture's side, within these numbers of cells.
    let private smallestDetail, largestDetail = 24, 96

    /// The shares of the cells at each end of a grey scale that are black or white, in a picture and in its detail.
    /// With fewer, some bright spots would leave the rest too dark to show its noise.
    let private clipped, clippedInDetail = 0.005, 0.02

    /// The scale of what was removed reaches so many times its root mean square.
    let private reach = 3.0

    let private run (grid: Grid) (section: Section) (axis: int) (step: int) =
        let indices = [| grid.Shape[axis] / 2 % step .. step .. grid.Shape[axis] - 1 |]

        {
            Axis = axis
            Step = step
            Indices =
                if List.contains axis section.Flipped then
                    Array.rev indices
                else
                    indices
        }

    /// The runs through, down and across a section that have at most so many cells. They hold the middle slice.
    let private runs (most: int) (grid: Grid) (section: Section) =
        let run = run grid section

        let through =
            Sections.axes grid
            |> List.except [ section.Down; section.Across ]
            |> List.tryHead

        let slices = through |> Option.fold (fun _ axis -> grid.Shape[axis]) 1

        let side (axis: int) (step: int) =
            run axis (max step ((grid.Shape[axis] - 1) / longestSide + 1))

        let area (step: int) =
            (side section.Down step).Indices.Length
            * (side section.Across step).Indices.Length

        let step =
            Seq.initInfinite ((+) 1)
            |> Seq.find (fun step -> area step <= most / min slices fewestSlices)

        let first =
            match through with
            | Some axis -> run axis ((slices - 1) / (most / area step) + 1)
            | None ->
                {
                    Axis = section.Down
                    Step = 1
                    Indices = [| 0 |]
                }

        first, side section.Down step, side section.Across step

    let private offsets (grid: Grid) (run: Run) =
        Array.map ((*) (Sections.stride grid run.Axis)) run.Indices

    /// The place of the middle slice in a run.
    let private middle (grid: Grid) (through: Run) =
        grid.Shape[through.Axis] / 2 / through.Step |> min (through.Indices.Length - 1)

    let private values (through: Run, down: Run, across: Run) (grid: Grid) =
        let rows, columns = offsets grid down, offsets grid across

        [|
            for slice in offsets grid through do
                for row in rows do
                    for column in columns -> grid.Values[slice + row + column]
        |]

    let private rangeOf (clipped: float) (exhibit: Exhibit) (shown: Run * Run * Run) =
        let lows, highs =
            List.unzip
                [
                    for channel in exhibit.Channels ->
                        values shown channel.Data |> Grid.ofArray |> Sections.rangeWithout clipped
                ]

        let low, high = List.min lows, List.max highs
        let margin = if low < high then 0.0 else max 1.0 (abs low)
        low - margin, high + margin

    /// What cells.js reads.
    let private cells
        (exhibit: Exhibit)
        (axes: Coordinate list)
        (low: float, high: float)
        (mark: Box option)
        (through: Run, down: Run, across: Run)
        =
        let grid = exhibit.Channels.Head.Data

        let layer (pick: Channel -> Grid) =
            exhibit.Channels |> List.map (pick >> values (through, down, across))

        let removed = layer _.Residual |> List.averageBy Sections.rootMeanSquare
        let step = Packing.step (low, high) removed
        let offset = step * round (low / step)

        let axis (run: Run) =
            {|
                Name = axes[run.Axis].Name
                IsTime = axes[run.Axis].IsTime
                Places = run.Indices |> Array.map (Array.get axes[run.Axis].Places)
                Size = grid.Spacing[run.Axis] * float run.Step
            |}

        let inShownCells (box: Box) =
            {|
                Top = float box.Top / float down.Step
                Left = float box.Left / float across.Step
                Height = float box.Height / float down.Step
                Width = float box.Width / float across.Step
            |}

        JsonSerializer.Serialize(
            {|
                Axes = [| axis through; axis down; axis across |]
                Slice = middle grid through
                Turns = through.Step = 1
                Unit = exhibit.Unit
                Period = exhibit.Period
                Range = [| low; high |]
                Reach = max (reach * removed) step
                Mark = Option.map inShownCells mark
                Offset = offset
                Step = step
                Noisy = layer _.Data |> List.map (Packing.pack offset step)
                Estimate = layer _.Estimate |> List.map (Packing.pack offset step)
            |},
            JsonSerializerOptions.Web
        )
        |> Markup.json

    let private viewer (mode: string option) (source: XmlNode list) (caption: string list) =
        figure
            [
                _class "viewer"
                for name in Option.toList mode do
                    attr "data-mode" name
            ]
            (source @ [ figcaption [] [ str (String.concat " " caption) ] ])

    /// The box of the middle slice in which most changed, with its cells. A small picture is its own detail.
    let private detail (exhibit: Exhibit) (section: Section) (through: Run) =
        let grid = exhibit.Channels.Head.Data

        let down, across =
            run grid section section.Down 1, run grid section section.Across 1

        let rows, columns = offsets grid down, offsets grid across

        let side =
            Math.Clamp(max rows.Length columns.Length / 4, smallestDetail, largestDetail)

        let part (run: Run) (first: int) (count: int) =
            { run with
                Indices = Array.sub run.Indices first count
            }

        if max rows.Length columns.Length <= 2 * side then
            None
        else
            let slice = part through (middle grid through) 1
            let start = Array.exactlyOne (offsets grid slice)
            let cell (row: int) (column: int) = start + rows[row] + columns[column]
            let size = min side rows.Length, min side columns.Length
            let box = Detail.find exhibit.Channels cell (rows.Length, columns.Length) size
            Some(box, (slice, part down box.Top box.Height, part across box.Left box.Width))

    let beforeAndAfter (most: int) (exhibit: Exhibit) (axes: Coordinate list) (section: Section) =
        let grid, isColour = exhibit.Channels.Head.Data, exhibit.Channels.Length > 1

        let through, down, across as shown =
            runs (most / exhibit.Channels.Length) grid section

        let detail = detail exhibit section through

        // Colours keep their black, and so their hues.
        let range =
            match exhibit.Range with
            | Some given -> given
            | None when isColour ->
                let low, high = rangeOf clipped exhibit shown
                (if high > 0.0 then 0.0 else low), high
            | None -> rangeOf clipped exhibit shown

        let caption =
            [
                if max down.Step across.Step > 1 then
                    $"To keep this page small, one row in %d{down.Step} and one column in %d{across.Step} are shown."
                if through.Step > 1 then
                    $"To keep this page small, one slice in %d{through.Step} is shown."
                if through.Step * down.Step * across.Step = 1 then
                    "Every cell is here, on one scale for both pictures."
                "Double-click to zoom, and drag to move."
                if MemoryExtensions.Contains(grid.Values, nan) then
                    "Missing cells are pale blue."
            ]

        [
            viewer None [ cells exhibit axes range (Option.map fst detail) shown ] caption

            for box, part in Option.toList detail do
                h2 [] [ str "Where most changed" ]

                viewer
                    (Some "All three")
                    [
                        cells
                            exhibit
                            axes
                            (if isColour then
                                 range
                             else
                                 rangeOf clippedInDetail exhibit part)
                            None
                            part
                    ]
                    [
                        $"The %d{box.Height} × %d{box.Width} cells in the orange box, at full resolution."
                        if through.Indices.Length > 1 then
                            "They lie in the middle slice."
                        if not isColour then
                            "The contrast is their own."
                    ]
        ]

    let removed =
        viewer
            (Some "Removed")
            []
            [
                "The noisy values minus the estimate. This should be plain grain, stronger where the noise is,"
                "with no light or dark shapes."
            ]
