namespace Composite

open System
open Plotly.NET

type internal ResidualTest =
    {
        Statistic: string
        Value: float
        Least: float
        Greatest: float
    }

    member this.Passes = this.Least <= this.Value && this.Value <= this.Greatest

[<RequireQualifiedAccess>]
module internal Residual =
    /// The most cells that are read.
    let private sampleCells = 1000003

    /// The histogram's half-width and the width of its bins, in σ.
    let private reach, binWidth = 5.0, 0.25

    let standardise (data: Grid) (fit: Fit) =
        Grid.map2 (-) data fit.Estimate
        |> Grid.map2 (fun sigma residual -> residual / sigma) (Noise.sigmaAt fit.Noise fit.Estimate)
        |> Grid.map (fun value -> if Double.IsFinite value then value else nan)

    /// Cells that have a value, evenly spread.
    let private sample (grid: Grid) =
        let count = min sampleCells grid.Count

        Array.init count (fun k -> int (int64 k * int64 grid.Count / int64 count))
        |> Array.filter (fun cell -> not (Double.IsNaN grid.Values[cell]))

    let private correlation (axis: int) (cells: int[]) (grid: Grid) =
        let stride = Grid.shape grid |> List.skip (axis + 1) |> List.fold (*) 1
        let mutable products, squares = 0.0, 0.0

        for cell in cells do
            if
                cell / stride % grid.Shape[axis] > 0
                && not (Double.IsNaN grid.Values[cell - stride])
            then
                let here, before = grid.Values[cell], grid.Values[cell - stride]
                products <- products + here * before
                squares <- squares + (here * here + before * before) / 2.0

        if squares > 0.0 then products / squares else 0.0

    /// The correlation that the model gives adjacent cells.
    let private expectedCorrelation (noise: NoiseModel) (grid: Grid) (axis: int) =
        match noise with
        | :? Core.GaussianNoise as model when grid.Shape[axis] > 1 ->
            let lag =
                [|
                    for other in 0 .. grid.Rank - 1 do
                        if grid.Shape[other] > 1 then
                            if other = axis then 1 else 0
                |]

            match model.Correlation with
            | null -> 0.0
            | correlation -> correlation.At lag
        | _ -> 0.0

    let tests (noise: NoiseModel) (standardised: Grid) =
        let cells = sample standardised

        let mean (f: float -> float) =
            cells |> Array.averageBy (fun cell -> f standardised.Values[cell])

        // Each range is widened by three standard errors of its statistic under white noise.
        let test (statistic: string) (value: float) (least: float, greatest: float) (spread: float) =
            let chance = 3.0 * spread / sqrt (float cells.Length)

            {
                Statistic = statistic
                Value = value
                Least = if least = 0.0 then 0.0 else least - chance
                Greatest = greatest + chance
            }

        // An estimate keeps some noise, which makes the residual a little small and its neighbours a little opposed.
        [
            if cells.Length > 0 then
                test "Mean, in σ" (mean id) (-0.05, 0.05) 1.0
                test "Root mean square, in σ" (sqrt (mean (fun r -> r * r))) (0.7, 1.1) (sqrt 0.5)
                test "Share of cells beyond 3σ" (mean (fun r -> if abs r > 3.0 then 1.0 else 0.0)) (0.0, 0.01) 0.05

                for axis in Sections.axes standardised do
                    let expected = expectedCorrelation noise standardised axis

                    test
                        $"Correlation of neighbours along axis %d{axis}"
                        (correlation axis cells standardised)
                        (expected - 0.25, expected + 0.05)
                        1.0
        ]

    let histogram (standardised: Grid) =
        let cells = sample standardised
        let counts = Array.zeroCreate<float>(int (2.0 * reach / binWidth))

        for cell in cells do
            let bin =
                int (Math.Clamp((standardised.Values[cell] + reach) / binWidth, 0.0, float counts.Length - 1.0))

            counts[bin] <- counts[bin] + 1.0 / (binWidth * float cells.Length)

        let centres =
            Array.init counts.Length (fun bin -> (float bin + 0.5) * binWidth - reach)

        let normal =
            [ for r in -reach .. 0.05 .. reach -> r, exp (-r * r / 2.0) / sqrt Math.Tau ]

        Panel.arrange
            [
                [
                    Panel.create
                        ""
                        "(noisy − estimate) / σ; the end bins hold all beyond"
                        "density"
                        [
                            Chart.Column(counts, Keys = centres, Name = "residual", MarkerColor = Panel.grey)
                            Chart.Line(normal, Name = "standard normal", LineColor = Panel.colour 0)
                        ]
                ]
            ]
