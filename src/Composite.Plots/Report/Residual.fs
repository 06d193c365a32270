namespace Composite

open System

[<Struct>]
type internal Removal =
    {
        Level: float
        Amount: float
        Sigma: float
    }

type internal Correlogram =
    {
        Axis: string
        Measured: float list
        Expected: float list
    }

type internal Residual =
    {
        Channel: Channel
        Removals: Removal[]
        Standardised: float[]
        Correlograms: Correlogram list
    }

type internal Symptom =
    | Offset
    | HeavyTails
    | SignalRemoved
    | NoiseKept

type internal ResidualTest =
    {
        Statistic: string
        Value: float
        Least: float
        Greatest: float
        Symptom: Symptom option
    }

[<RequireQualifiedAccess>]
module internal Residual =
    /// The most cells that are read.
    let private sampleCells = 1000003

    /// The greatest distance in a correlogram, in cells.
    let private farthest = 6

    /// Cells that have a value, evenly spread.
    let private sample (grid: Grid) =
        let count = min sampleCells grid.Count

        Array.init count (fun k -> int (int64 k * int64 grid.Count / int64 count))
        |> Array.filter (fun cell -> Double.IsFinite grid.Values[cell])

    let private correlation (cells: int[]) (grid: Grid) (axis: int) (lag: int) =
        let stride = Sections.stride grid axis
        let mutable products, squares = 0.0, 0.0

        for cell in cells do
            if
                cell / stride % grid.Shape[axis] >= lag
                && Double.IsFinite grid.Values[cell - lag * stride]
            then
                let here, before = grid.Values[cell], grid.Values[cell - lag * stride]
                products <- products + here * before
                squares <- squares + (here * here + before * before) / 2.0

        if squares > 0.0 then products / squares else 0.0

    let correlationOf (noise: NoiseModel) =
        match noise with
        | :? Core.GaussianNoise as model -> Option.ofObj model.Correlation
        | :? Core.RicianNoise as model -> Option.ofObj model.Correlation
        | _ -> None

    let private expected (noise: NoiseModel) (grid: Grid) (axis: int) (lag: int) =
        match correlationOf noise, Sections.axes grid with
        | Some correlation, axes when correlation.Kernel.Rank = axes.Length ->
            correlation.At [| for other in axes -> if other = axis then lag else 0 |]
        | _ -> 0.0

    let private correlograms (geometry: Geometry) (noise: NoiseModel) (standardised: Grid) =
        let along (name: int -> string) (grid: Grid) =
            let cells = sample grid

            [
                for axis in Sections.axes grid do
                    let lags = [ 1 .. min farthest (grid.Shape[axis] - 1) ]

                    if not lags.IsEmpty then
                        {
                            Axis = name axis
                            Measured = List.map (correlation cells grid axis) lags
                            Expected = List.map (expected noise grid axis) lags
                        }
            ]

        match geometry with
        | Raster(axes, _) -> along (fun axis -> axes[axis].Name) standardised
        | Curve(x, passes) ->
            [|
                for pass in passes do
                    for cell in pass.Cells -> standardised.Values[cell]
            |]
            |> Grid.ofArray
            |> along (fun _ -> x.Name)
        | Scattered _ -> []

    let measure (geometry: Geometry) (channel: Channel) =
        let sigma = Noise.sigmaAt channel.Fit.Noise channel.Estimate
        let standardised = Grid.map2 (/) channel.Residual sigma

        {
            Channel = channel
            Removals =
                [|
                    for cell in sample channel.Residual do
                        if Double.IsFinite sigma.Values[cell] then
                            {
                                Level = channel.Estimate.Values[cell]
                                Amount = channel.Residual.Values[cell]
                                Sigma = sigma.Values[cell]
                            }
                |]
            Standardised = sample standardised |> Array.map (fun cell -> standardised.Values[cell])
            Correlograms = correlograms geometry channel.Fit.Noise standardised
        }

    let size (pick: Removal -> float) (removals: Removal[]) =
        Sections.rootMeanSquare (Array.map pick removals)

    let tests (residual: Residual) =
        let mean (f: float -> float) = Array.averageBy f residual.Standardised

        // Each range is widened by three standard errors of its statistic under white noise.
        let test (statistic: string) (value: float) (spread: float) (least: float, below) (greatest: float, above) =
            let chance = 3.0 * spread / sqrt (float residual.Standardised.Length)

            let least, greatest =
                (if least = 0.0 then 0.0 else least - chance), greatest + chance

            {
                Statistic = statistic
                Value = value
                Least = least
                Greatest = greatest
                Symptom =
                    if value < least then Some below
                    elif value > greatest then Some above
                    else None
            }

        // An estimate keeps some noise, which makes the residual a little small and its neighbours a little opposed.
        [
            if residual.Standardised.Length > 0 then
                let spread = sqrt (mean (fun r -> r * r))
                let far = mean (fun r -> if abs r > 3.0 then 1.0 else 0.0)
                test "Mean, in σ" (mean id) 1.0 (-0.05, Offset) (0.05, Offset)
                test "Root mean square, in σ" spread (sqrt 0.5) (0.7, NoiseKept) (1.1, SignalRemoved)
                test "Share of cells beyond 3σ" far 0.05 (0.0, HeavyTails) (0.01, HeavyTails)

                for along in residual.Correlograms do
                    test
                        $"Correlation of neighbours along %s{along.Axis}"
                        along.Measured.Head
                        1.0
                        (along.Expected.Head - 0.25, NoiseKept)
                        (along.Expected.Head + 0.05, SignalRemoved)
        ]
