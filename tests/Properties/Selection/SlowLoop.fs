/// The fast convolution and selection against a slow, obvious loop in double precision.
module Selection.SlowLoop

open System
open Expecto
open FsCheck.FSharp
open Composite
open Composite.Core.Paper.Selection

let private widths =
    Enum.GetValues<Core.Kernels.VectorWidth>()
    |> Array.filter (fun width -> width <= Core.Kernels.Simd.Widest)

let private sigma = 0.05

/// The offsets, on three axes, and the integrals of the cells that are not 0.
let private taps (weight: DiscreteWeight) =
    let values = DiscreteWeight.values weight
    let sides = List.replicate (3 - values.Rank) 1 @ Grid.shape values |> Array.ofList

    values
    |> Grid.toArray
    |> Array.mapi (fun i mass ->
        struct (i / sides[2] / sides[1] - sides[0] / 2,
                i / sides[2] % sides[1] - sides[1] / 2,
                i % sides[2] - sides[2] / 2,
                mass))
    |> Array.filter (fun (struct (_, _, _, mass)) -> mass <> 0.0)

/// The normalised convolution at each cell, and its standard deviation; NaN where the weight is unusable.
let private smooth (data: Grid) (precision: float[]) (weight: DiscreteWeight) (leastShare: float) =
    let n = List.replicate (3 - data.Rank) 1 @ Grid.shape data |> Array.ofList
    let values, own = Grid.toArray data, taps weight

    Array.init data.Count (fun cell ->
        let mutable sum, total, absolute, squares = 0.0, 0.0, 0.0, 0.0

        for struct (da, db, dc, mass) in own do
            let a, b, c = cell / n[2] / n[1] + da, cell / n[2] % n[1] + db, cell % n[2] + dc
            let at = (a * n[1] + b) * n[2] + c

            if
                a >= 0
                && a < n[0]
                && b >= 0
                && b < n[1]
                && c >= 0
                && c < n[2]
                && precision[at] > 0.0
            then
                sum <- sum + mass * precision[at] * values[at]
                total <- total + mass * precision[at]
                absolute <- absolute + abs mass * precision[at]
                squares <- squares + mass * mass * precision[at]

        if total > 0.0 && total * weight.L1 > leastShare * absolute then
            sum / total, sigma * sqrt squares / total
        else
            nan, nan)

/// Per weight and cell: the estimate with its standard deviation, and the statistic.
let private slowly (data: Grid) (precision: float[]) (weights: DiscreteWeight[]) (threshold: int -> int -> float) =
    let once = weights |> Array.map (fun weight -> smooth data precision weight 0.5)

    let statistic j =
        let ratios k =
            (smooth data precision (DiscreteWeight.convolve weights[k] weights[j]) 0.0, once[k])
            ||> Array.map2 (fun (twice, _) (alone, deviation) -> abs (twice - alone) / (deviation * threshold j k))
            |> Array.map (fun ratio -> if Double.IsNaN ratio then 0.0 else ratio)

        Array.init weights.Length ratios |> Array.reduce (Array.map2 max)

    once, Array.init weights.Length statistic

/// Checks each observed cell's estimate and standard error, and lets a rule judge the choice.
let private compare (data: Grid) (once: (float * float)[][]) (fit: Core.Fit) (judge: int -> int -> unit) =
    let chosen, estimate, error =
        Grid.toArray fit.Selection.Chosen, Grid.toArray fit.Estimate, Grid.toArray fit.StandardError

    for cell, value in Array.indexed (Grid.toArray data) do
        if once |> Array.forall (fun own -> Double.IsNaN(fst own[cell])) then
            Expect.isTrue (value.Equals estimate[cell]) "a cell without a usable weight keeps its value"
        elif not (Double.IsNaN value) then
            let expected, deviation = once[int chosen[cell]][cell]
            Check.within 2e-5 expected estimate[cell] "the estimate"
            Check.within (1e-3 * deviation) deviation error[cell] "the standard error"
            judge cell (int chosen[cell])

type private Case =
    {
        Data: Grid
        Precision: float[]
        Uniform: bool
    }

    member case.Noise =
        if case.Uniform then
            Noise.gaussian sigma
        else
            case.Precision
            |> Array.map (fun p -> sigma / sqrt p)
            |> Grid.create (Grid.shape case.Data)
            |> Noise.varying

let private case (shapes: int list list) =
    gen {
        let! shape = Gen.elements shapes
        let! spacing = Gen.elements [ 1.0; 1.0; 1.4 ] |> Gen.listOfLength shape.Length
        let! seed = Gen.choose (0, 10_000)
        let! uniform = Gen.elements [ true; false ]
        let random = Random seed

        let draw _ =
            if uniform then
                1.0
            else
                [| 0.0; 0.25; 1.0; 1.0; 1.0; 1.0; 1.0; 4.0 |][random.Next 8]

        let precision = Array.init (List.reduce (*) shape) draw

        let truth =
            Grid.sampleSpaced shape spacing (fun x -> tanh (6.0 * (Array.sum x - x[0] * x[0])) / 2.0)

        let values =
            (Noise.add (Noise.gaussian sigma) seed truth |> Grid.toArray, precision)
            ||> Array.map2 (fun value p -> if p > 0.0 then value else nan)

        return
            {
                Data = Grid.create shape values |> Grid.withSpacing spacing
                Precision = precision
                Uniform = uniform
            }
    }

let private odd =
    [
        [ 6 ]
        [ 331 ]
        [ 3; 67 ]
        [ 41; 2 ]
        [ 23; 35 ]
        [ 37; 19 ]
        [ 7; 5; 11 ]
        [ 2; 9; 33 ]
    ]

let private cellSizes (data: Grid) =
    let longest =
        List.map2 (fun n step -> float n * step) (Grid.shape data) (Grid.spacing data)
        |> List.max

    Grid.spacing data |> List.map (fun step -> 2.0 * step / longest)

let private leastStatistic (once: (float * float)[][]) (statistics: float[][]) cell chosen =
    let usable =
        [
            for k in 0 .. once.Length - 1 do
                if not (Double.IsNaN(fst (once[k][cell]))) then
                    statistics[k][cell]
        ]

    Check.within 2e-3 (List.min usable) (statistics[chosen][cell]) "the chosen statistic"

let private section5 =
    let smoothness =
        Gen.elements [ 1.0, 2.0, 0.04; 0.5, 1.5, 0.25; 1.0, 1.0, 0.15; 1.3, 2.0, 0.02 ]

    Check.property
        "section 5 takes the least statistic"
        30
        (Gen.zip (case odd) smoothness)
        (fun (case, (gamma, beta, lambda)) ->
            let s, rank = Smoothness.create gamma beta, case.Data.Rank

            let weights =
                DirectionNet.even rank 5
                |> DirectionNet.directions
                |> List.map (fun direction ->
                    Weight.create rank s lambda
                    |> Weight.rotate direction
                    |> DiscreteWeight.ofWeight (cellSizes case.Data))
                |> Array.ofList

            let once, statistics =
                slowly case.Data case.Precision weights (fun j k -> weights[j].L1 + weights[k].L1)

            for width in widths do
                let estimator =
                    Core.MinimaxEstimator(
                        s,
                        Lambda = lambda,
                        Directions = 5,
                        PaperWeight = true,
                        Noise = case.Noise,
                        Width = width
                    )

                compare case.Data once (estimator.Fit case.Data) (leastStatistic once statistics))

/// Smooth kernels, and one that looks to one side only, so that its spectrum is complex.
let private mixed (rank: int) =
    let oneSided =
        Grid.create (List.replicate (rank - 1) 1 @ [ 5 ]) [ 0.0; 0.0; 0.5; 0.3; 0.2 ]
        |> DiscreteWeight.ofGrid "ahead"

    Family.append (Family.bandwidths [ 0.3; 0.5; 0.8 ]) (Family.ofWeights [ oneSided ])

let private observe (data: Grid) (noise: NoiseModel) =
    Core.Fitting.Intake(data, Estimator.withNoise noise Estimator.adaptive, Core.Kernels.Workload.Serial).Observation

let private section2 =
    Check.property "section 2 takes the acceptable weight of least variance" 20 (case (List.tail odd)) (fun case ->
        let family = mixed case.Data.Rank
        let weights = Family.weights (Grid.spacing case.Data) family |> Array.ofList
        let domain = PaperDomain.Of(observe case.Data case.Noise)

        let epsilon =
            min (sigma / domain.Values.Unit) 0.1
            * sqrt (List.reduce (*) (cellSizes case.Data))

        let threshold j k =
            if weights[k].L2 >= weights[j].L2 then
                0.7 * sqrt (-log epsilon)
            else
                infinity

        let once, statistics = slowly case.Data case.Precision weights threshold
        let byVariance = [ 0..3 ] |> List.sortBy (fun k -> weights[k].L2)

        for width in widths do
            let fit =
                Core
                    .SelectionEstimator(
                        family,
                        ThresholdConstant = 0.7,
                        Fallback = 1,
                        Noise = case.Noise,
                        Width = width
                    )
                    .Fit
                    case.Data

            let flags = Grid.toArray fit.Selection.Unacceptable

            compare case.Data once fit (fun cell chosen ->
                if statistics |> Array.forall (fun own -> abs (own[cell] - 1.0) > 1e-3) then
                    let first = byVariance |> List.tryFind (fun k -> statistics[k][cell] <= 1.0)

                    Expect.equal
                        (chosen, flags[cell] = 1.0)
                        (defaultArg first 1, first.IsNone)
                        "the choice and its flag"))

let private tiles =
    let cuts =
        Gen.zip (case [ [ 701 ]; [ 45; 203 ]; [ 19; 17; 37 ] ]) (Gen.elements [ 7; 16; 1000 ])

    Check.property "tiles leave no seams" 12 cuts (fun (case, side) ->
        let data = case.Data

        let weights =
            Family.ridges [ 0.4 ] 1.7 2
            |> Family.append (Family.bandwidths [ 0.5 ])
            |> Family.weights (Grid.spacing data)
            |> Array.ofList

        let observation = observe data case.Noise
        let whole = Selector.Prepare(observation, weights, Core.Kernels.Workload.Serial)
        let shape = whole.Shape

        let kept =
            Core.Tiles.Extent(min side shape.Layers, min side shape.Rows, min (32 * (side / 16 + 1)) shape.Columns)

        let plan =
            ConvolutionPlan.With(shape, whole.Halo, kept, weights.Length, true, case.Uniform)

        let rule = Rule(Array.zeroCreate weights.Length, (fun _ _ -> 1.0), Nullable())

        let choices =
            Selector.Choose(
                observation,
                (PaperDomain.Of observation).Values,
                weights,
                rule,
                plan,
                false,
                Core.Kernels.Workload.Serial
            )

        let once, statistics = slowly data case.Precision weights (fun _ _ -> 1.0)
        compare data once (choices.ToFit(Nullable(), false)) (leastStatistic once statistics))

/// The products of a large tile are stored past the caches, and those of a small one are not.
let private large =
    test "one large tile agrees with many small ones" {
        let data = Grid.sample [ 700; 700 ] (fun x -> sin (40.0 * x[0] * x[1]))
        let observation = observe data (Noise.gaussian sigma)
        let serial = Core.Kernels.Workload.Serial

        let weights =
            Family.ridges [ 1.0 ] 3.0 4
            |> Family.weights (Grid.spacing data)
            |> Array.ofList

        let whole = Selector.Prepare(observation, weights, serial)
        let rule = Rule(Array.zeroCreate weights.Length, (fun _ _ -> 1.0), Nullable())

        let choose (side: int) =
            let kept = Core.Tiles.Extent(1, side, side)

            let plan =
                ConvolutionPlan.With(whole.Shape, whole.Halo, kept, weights.Length, true, true)

            Selector.Choose(observation, (PaperDomain.Of observation).Values, weights, rule, plan, false, serial)

        // Rounding may tip the choice between two weights that are as good as each other.
        let differences =
            Array.map2 (fun a b -> abs (a - b)) (choose 700).Estimates (choose 128).Estimates

        Check.within 1e-5 0.0 (Array.average differences) "the mean difference"
    }

/// Every butterfly, first and later in a transform, and lines that are too long for the cache.
let private lengths =
    test "every length of transform convolves" {
        let weight =
            DiscreteWeight.ofGrid "uneven" (Grid.create [ 3; 3 ] [ 0.1; 0.2; 0.0; 0.05; 0.3; 0.1; 0.0; 0.15; 0.1 ])

        let estimator width =
            Core.SelectionEstimator(
                Family.ofWeights [ DiscreteWeight.convolve weight weight ],
                Noise = Noise.gaussian sigma,
                Width = width
            )

        for rows in
            [
                2
                5
                6
                8
                11
                12
                14
                20
                21
                23
                26
                32
                41
                44
                60
                71
                124
                236
                508
                1148
            ] do
            let data =
                Grid.sample [ rows; 3 ] (fun x -> sin (900.0 * x[0] * x[0] + 70.0 * x[1]))

            let once =
                smooth data (Array.create data.Count 1.0) (DiscreteWeight.convolve weight weight) 0.5

            for width in widths do
                compare data [| once |] ((estimator width).Fit data) (fun _ _ -> ())
    }

[<Tests>]
let tests =
    testList "kernels of selection against a slow loop" [ section5; section2; tiles; large; lengths ]
