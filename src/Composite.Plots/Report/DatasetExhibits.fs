namespace Composite

open System
open Composite.IO

[<RequireQualifiedAccess>]
module internal DatasetExhibits =
    /// The rows of each sweep that was fitted as a curve of its own, in the order of x.
    let private sweeps (x: float[]) (rows: int[]) =
        [
            for sweep in Core.Points.Sweeps.Of(Array.map (Array.get x) rows) ->
                rows[sweep.Start.Value .. sweep.End.Value - 1]
                |> Array.sortBy (fun row -> x[row], row)
        ]

    let private passes (origin: Tables.TableOrigin) (x: float[]) =
        let labels =
            match origin.Roles.Group with
            | null -> Array.create x.Length ""
            | group -> origin.Table.Text group

        let placed =
            Array.init x.Length id |> Array.filter (fun row -> Double.IsFinite x[row])

        [
            for label, rows in Array.groupBy (Array.get labels) placed do
                for number, cells in List.indexed (sweeps x rows) ->
                    {
                        Label = if label = "" then $"sweep %d{number + 1}" else label
                        Cells = cells
                    }
        ]

    let private titleOf (column: Tables.Column) =
        if column.Name = "" then
            $"column %s{column.Title}"
        else
            column.Name

    let private inTable (origin: Tables.TableOrigin) (geometry: Geometry) =
        let coordinates =
            [
                for index, axis in Array.indexed origin.Roles.Coordinates ->
                    {
                        Name = axis.Columns |> Seq.map titleOf |> String.concat ", "
                        Places =
                            match origin.Axes with
                            | null -> axis.Places
                            | nodes -> nodes[index]
                        IsTime = axis.IsTime
                    }
            ]

        match geometry, coordinates with
        | Curve(x, passes), [] ->
            let rows = Array.map ((+) 1.0) x.Places
            Curve({ x with Name = "row"; Places = rows }, passes)
        | _ when origin.Roles.IsMatrix || coordinates.IsEmpty -> geometry
        | _, [ x ] when isNull origin.Axes -> Curve(x, passes origin x.Places)
        | _ when isNull origin.Axes -> Scattered coordinates
        | Curve(_, passes), _ -> Curve(List.maxBy _.Places.Length coordinates, passes)
        | Raster(_, section), _ ->
            // As on a graph, the first coordinate runs across and the second up.
            Raster(
                coordinates,
                { section with
                    Down = section.Across
                    Across = section.Down
                    Flipped = [ section.Across ]
                }
            )
        | Scattered _, _ -> geometry

    /// Turns an image as Exif's code from 1 to 8 says.
    let private oriented (code: int) (geometry: Geometry) =
        match geometry with
        | Raster(axes, section) when code >= 2 && code <= 8 ->
            let rows, columns = section.Down, section.Across

            Raster(
                axes,
                { section with
                    Down = if code > 4 then columns else rows
                    Across = if code > 4 then rows else columns
                    Flipped =
                        [
                            if List.contains code [ 3; 4; 6; 7 ] then
                                rows
                            if List.contains code [ 2; 3; 7; 8 ] then
                                columns
                        ]
                }
            )
        | _ -> geometry

    /// Hides what stands in a cell in place of a measurement: a table's −999, or the colour under full transparency.
    let private measured (data: Dataset) (volume: int) (grid: Grid) =
        match data.Origin with
        | :? Tables.TableOrigin as origin ->
            match origin.Held[volume] with
            | null -> grid
            | _ when origin.Roles.IsMatrix || origin.IsBinned -> grid
            | held ->
                let keep = Array.create grid.Count 1.0

                for row in 0 .. held.Length - 1 do
                    let cell =
                        match origin.Cells with
                        | null -> row
                        | cells -> cells[row]

                    if held[row] && cell >= 0 && grid.Values[cell] = data.Grids[volume].Values[cell] then
                        keep[cell] <- 0.0

                Grid.mask (Grid.create (Grid.shape grid) keep) grid
        | _ ->
            let alpha: Grid | null =
                if data.HasAlpha then
                    data.Grids[(volume + 1) * data.Channels - 1]
                else
                    data.Notes.Opacity

            match Meaning.Transparency.Of alpha with
            | null -> grid
            | transparency -> transparency.Hide grid

    let private exhibit (data: Dataset) (fit: IO.DatasetFit) (volume: int) (channels: int list) =
        let period = Option.ofNullable fit.Period
        let isColour = channels.Length > 1

        let channel (index: int) =
            let part = Fit.ofCore fit.Fits[volume * data.FittedChannels + index]
            let values = measured data volume data.Grids[volume * data.Channels + index]
            let name = if isColour then [ "Red"; "Green"; "Blue" ][index] else ""
            Exhibit.channel period name values (measured data volume part.Estimate) part

        let names =
            [
                if data.Grids.Length > data.Channels then
                    let kind = [ "Curve"; "Image"; "Volume" ][(Sections.axes data.Grids[0]).Length - 1]
                    $"%s{kind} %d{volume + 1}"
                if data.IsComplex then
                    [ "Real part"; "Imaginary part" ][channels.Head]
                elif data.FittedChannels > channels.Length then
                    if isColour then
                        "Colour"
                    else
                        $"Channel %d{channels.Head + 1}"
            ]

        let unit = defaultArg (Option.ofObj data.Notes.Unit) ""

        let plain =
            Exhibit.create (String.concat ", " names) unit (List.map channel channels)

        match data.Origin with
        | :? Tables.TableOrigin as origin ->
            let name = titleOf origin.Roles.Values[volume]

            { plain with
                Name = if names.IsEmpty then "" else name
                Quantity =
                    if origin.Roles.IsMatrix && origin.Roles.Values.Length > 1 then
                        plain.Quantity
                    else
                        name
                Geometry = inTable origin plain.Geometry
                Period = period
            }
        | _ ->
            { plain with
                Quantity = defaultArg (Option.ofObj data.Notes.Variable) plain.Quantity
                Geometry = oriented (data.Notes.Orientation.GetValueOrDefault 1) plain.Geometry
                Range =
                    if isColour && data.PlainDepth = SampleType.UInt8 then
                        Some(0.0, 255.0)
                    else
                        None
                Period = period
            }

    let all (data: Dataset) (fit: IO.DatasetFit) =
        if List.ofSeq data.Shape <> List.ofSeq fit.Estimate.Shape then
            invalidArg (nameof data) $"The data must be those that were fitted (%O{fit.Estimate}), but are %O{data}."

        let colours =
            if data.IsColour && not (Sections.all data.Grids[0]).IsEmpty then
                3
            else
                0

        [
            for volume in 0 .. data.Grids.Length / data.Channels - 1 do
                if colours > 0 then
                    lazy (exhibit data fit volume [ 0 .. colours - 1 ])

                for channel in colours .. data.FittedChannels - 1 do
                    lazy (exhibit data fit volume [ channel ])
        ]
