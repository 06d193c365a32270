namespace Composite

open System

type internal Coordinate =
    {
        Name: string
        Places: float[]
        IsTime: bool
    }

type internal Pass = { Label: string; Cells: int[] }

type internal Geometry =
    | Curve of x: Coordinate * passes: Pass list
    | Raster of axes: Coordinate list * section: Section
    | Scattered of coordinates: Coordinate list

type internal Channel =
    {
        Name: string
        Data: Grid
        Estimate: Grid
        Residual: Grid
        Fit: Fit
    }

type internal Exhibit =
    {
        Name: string
        Quantity: string
        Channels: Channel list
        Geometry: Geometry
        Unit: string
        Range: (float * float) option
        Period: float option
    }

[<RequireQualifiedAccess>]
module internal Exhibit =
    let channel (period: float option) (name: string) (data: Grid) (estimate: Grid) (fit: Fit) =
        if Grid.shape data <> Grid.shape estimate then
            invalidArg
                (nameof data)
                $"The data must have the fit's shape, %A{Grid.shape estimate}, but have %A{Grid.shape data}."

        let finite =
            Grid.map (fun value -> if Double.IsFinite value then value else nan) data

        let difference (value: float) (estimate: float) =
            match period with
            | Some turn -> Math.IEEERemainder(value - estimate, turn)
            | None -> value - estimate

        {
            Name = name
            Data = finite
            Estimate = estimate
            Residual = Grid.map2 difference finite estimate
            Fit = fit
        }

    /// A volume is cut across its coarsest axis, as a scanner's is, and else across its shortest.
    let private geometry (unit: string) (grid: Grid) =
        let coordinate (axis: int) (name: string) =
            {
                Name = if unit = "" then name else $"%s{name} (%s{unit})"
                Places = Grid.coordinates axis grid
                IsTime = false
            }

        let raster (section: Section) (name: int -> string) =
            Raster([ for axis in 0 .. grid.Rank - 1 -> coordinate axis (name axis) ], section)

        match Sections.axes grid, Sections.all grid with
        | axes, [] ->
            let inCells = grid.Spacing[axes.Head] = 1.0 && grid.Origin[axes.Head] = 0.0
            let cells = Array.init grid.Count id
            Curve(coordinate axes.Head (if inCells then "cell" else "x"), [ { Label = ""; Cells = cells } ])
        | _, [ section ] -> raster section (fun axis -> if axis = section.Down then "y" else "x")
        | axes, sections ->
            let _, section =
                List.zip axes sections
                |> List.minBy (fun (axis, _) -> -float32 grid.Spacing[axis], grid.Shape[axis])

            raster section (fun axis -> $"axis %d{axis}")

    let create (name: string) (unit: string) (channels: Channel list) =
        {
            Name = name
            Quantity = "value"
            Channels = channels
            Geometry = geometry unit channels.Head.Data
            Unit = unit
            Range = None
            Period = None
        }

    let ofFit (name: string) (data: Grid) (fit: Fit) =
        create name "" [ channel None "" data fit.Estimate fit ]

    let rmse (channel: Channel) =
        Fit.tryCore channel.Fit |> Option.map _.Rmse |> Option.filter Double.IsFinite
