/// The type of every value, abbreviation, record, union and pattern of 1.0.0. To compile is to pass.
module Released.Signatures

open System.Collections.Generic
open System.Numerics.Tensors
open System.Threading
open MathNet.Numerics.LinearAlgebra
open Plotly.NET
open Composite

/// Compiles only if the value has the written type.
let private has<'T> (value: 'T) : unit = ignore<'T> value

let datasetModule () : unit =
    has<string -> Dataset> Dataset.load
    has<ReadOption list -> string -> Dataset> Dataset.loadWith
    has<string -> Dataset -> unit> Dataset.save
    has<Grid -> Dataset> Dataset.ofGrid
    has<Grid -> Grid -> Grid -> Dataset> Dataset.ofColour
    has<Dataset -> Grid list> Dataset.grids
    has<(Grid -> Grid) -> Dataset -> Dataset> Dataset.map
    has<SampleType -> Dataset -> Dataset> Dataset.withDepth
    has<float list -> Dataset -> Dataset> Dataset.withSpacing
    has<Estimator -> Dataset -> DatasetFit> Dataset.fit
    has<Estimator -> Dataset -> Dataset> Dataset.denoise

let estimatorModule () : unit =
    has<Estimator> Estimator.adaptive
    has<Smoothness -> Estimator> Estimator.minimax
    has<Smoothness -> Estimator> Estimator.literal
    has<Family -> Estimator> Estimator.select
    has<NoiseModel -> Estimator -> Estimator> Estimator.withNoise
    has<int -> Estimator -> Estimator> Estimator.withThreads
    has<Estimator -> Estimator> Estimator.withFill
    has<float -> Estimator -> Estimator> Estimator.withLambda
    has<float -> Estimator -> Estimator> Estimator.withBiasConstant
    has<int -> Estimator -> Estimator> Estimator.withDirections
    has<DirectionNet -> Estimator -> Estimator> Estimator.withNet
    has<Estimator -> Estimator> Estimator.withEpsilonNet
    has<Estimator -> Estimator> Estimator.withPaperWeight
    has<float -> Estimator -> Estimator> Estimator.withPower
    has<float -> Estimator -> Estimator> Estimator.withThresholdConstant
    has<int -> Estimator -> Estimator> Estimator.withFallback
    has<Estimator -> Grid -> Fit> Estimator.fit
    has<(float -> unit) -> CancellationToken -> Estimator -> Grid -> Fit> Estimator.fitWith
    has<Estimator -> Grid list -> Fit list> Estimator.fitChannels
    has<Estimator -> int list -> Region -> Region> Estimator.surroundings
    has<Estimator -> int list -> Region -> Grid -> Fit> Estimator.fitRegion

let checksModule () : unit =
    has<Weight -> Finding list> Checks.identities
    has<(float -> Weight) -> Finding> Checks.localBias
    has<(float -> Weight) -> Finding> Checks.bias
    has<(float -> Weight) -> Finding> Checks.pairedBias
    has<float -> (float -> Weight) -> Finding> Checks.moment
    has<int -> Smoothness -> Finding list> Checks.norms
    has<int -> Smoothness -> Finding list> Checks.balanceRate
    has<Hypotheses -> Finding list> Checks.lowerBound
    has<float list -> Family -> Finding list> Checks.family

let linkModule () : unit =
    has<float -> (float -> float) -> LinkFunction> Link.create
    has<float -> (float -> float) -> (float -> float) -> LinkFunction> Link.createWithDerivative
    has<LinkFunction> Link.identity
    has<float -> LinkFunction> Link.power
    has<float -> LinkFunction> Link.signedPower
    has<float -> LinkFunction> Link.lacunary
    has<float -> LinkFunction -> float> Link.valueAt
    has<float -> LinkFunction -> float> Link.derivativeAt

let indexModule () : unit =
    has<int -> float -> (float[] -> float) -> IndexFunction> Index.create
    has<int -> float -> (float[] -> float) -> (float[] -> float[]) -> IndexFunction> Index.createWithGradient
    has<Direction -> IndexFunction> Index.linear
    has<int -> float -> IndexFunction> Index.sphere
    has<int -> float -> IndexFunction> Index.radial
    has<Direction -> float -> IndexFunction> Index.curved
    has<Direction -> float -> IndexFunction> Index.lacunary
    has<float seq -> IndexFunction -> float> Index.valueAt
    has<float seq -> IndexFunction -> float[]> Index.gradientAt

let compositeFunctionModule () : unit =
    has<LinkFunction -> IndexFunction -> CompositeFunction> CompositeFunction.create
    has<CompositeFunction -> Smoothness> CompositeFunction.smoothness
    has<Smoothness -> CompositeFunction -> CompositeFunction> CompositeFunction.withSmoothness
    has<float seq -> CompositeFunction -> float> CompositeFunction.valueAt
    has<int list -> CompositeFunction -> Grid> CompositeFunction.sample
    has<float seq -> CompositeFunction -> Direction> CompositeFunction.directionAt
    has<float -> float seq -> CompositeFunction -> Window option> CompositeFunction.windowAt
    has<float seq -> CompositeFunction -> (float[] -> float) option> CompositeFunction.approximantAt

let hypothesesModule () : unit =
    has<int -> Smoothness -> float -> float -> Hypotheses> Hypotheses.ridges
    has<int -> Smoothness -> float -> float -> Hypotheses> Hypotheses.bumps
    has<Hypotheses -> int64> Hypotheses.count
    has<int64 -> Hypotheses -> CompositeFunction> Hypotheses.item
    has<Hypotheses -> float> Hypotheses.supDistance
    has<Hypotheses -> float> Hypotheses.divergence
    has<Hypotheses -> float> Hypotheses.exponent

let whiteNoiseModule () : unit =
    has<float -> Grid -> float> WhiteNoise.sigma
    has<float -> Grid -> float> WhiteNoise.epsilon
    has<float -> int -> Grid -> Grid> WhiteNoise.observe

let riskModule () : unit =
    has<Grid -> Grid -> float> Risk.sup
    has<Grid -> Grid -> float> Risk.rmse
    has<int -> Grid -> Grid -> float> Risk.supInside
    has<int -> Grid -> Grid -> float> Risk.rmseInside

let monteCarloModule () : unit =
    has<int -> int -> MonteCarlo> MonteCarlo.create
    has<float -> MonteCarlo -> MonteCarlo> MonteCarlo.withPower
    has<int -> MonteCarlo -> MonteCarlo> MonteCarlo.withMargin
    has<int -> MonteCarlo -> MonteCarlo> MonteCarlo.withThreads
    has<MonteCarlo -> Estimator -> NoiseModel -> Grid -> RiskEstimate> MonteCarlo.risk
    has<MonteCarlo -> (Grid -> Grid) -> NoiseModel -> Grid -> RiskEstimate> MonteCarlo.riskOf
    has<MonteCarlo -> Estimator -> float seq -> Grid -> RateFit> MonteCarlo.rate
    has<MonteCarlo -> (float -> Grid -> Grid) -> float seq -> Grid -> RateFit> MonteCarlo.rateOf

let discreteWeightModule () : unit =
    has<float list -> Weight -> DiscreteWeight> DiscreteWeight.ofWeight
    has<string -> Grid -> DiscreteWeight> DiscreteWeight.ofGrid
    has<string -> int -> float -> (float[] -> float) -> DiscreteWeight> DiscreteWeight.ofFunction
    has<DiscreteWeight -> Grid> DiscreteWeight.values
    has<DiscreteWeight -> float> DiscreteWeight.integral
    has<DiscreteWeight -> float> DiscreteWeight.l1
    has<DiscreteWeight -> float> DiscreteWeight.l2
    has<DiscreteWeight -> DiscreteWeight -> DiscreteWeight> DiscreteWeight.convolve

let familyModule () : unit =
    has<float seq -> Family> Family.bandwidths
    has<float seq -> Family> Family.anisotropic
    has<float seq -> float -> int -> Family> Family.ridges
    has<DiscreteWeight seq -> Family> Family.ofWeights
    has<Family -> Family -> Family> Family.append
    has<float list -> Family -> DiscreteWeight list> Family.weights

let fitModule () : unit =
    has<Core.Fit -> Fit> Fit.ofCore
    has<Fit -> float option> Fit.lambda

let gridModule () : unit =
    has<int list -> float seq -> Grid> Grid.create
    has<int list -> (float[] -> float) -> Grid> Grid.sample
    has<int list -> float list -> (float[] -> float) -> Grid> Grid.sampleSpaced
    has<int list -> (float[] * float) seq -> BinnedPoints> Grid.bin
    has<float[] -> Grid> Grid.ofArray
    has<float[,] -> Grid> Grid.ofArray2D
    has<float[,,] -> Grid> Grid.ofArray3D
    has<Tensor<int16> -> Grid> Grid.ofTensor
    has<Vector<float> -> Grid> Grid.ofVector
    has<Matrix<float> -> Grid> Grid.ofMatrix
    has<Grid -> float[]> Grid.toArray
    has<Grid -> float[,]> Grid.toArray2D
    has<Grid -> float[,,]> Grid.toArray3D
    has<Grid -> Tensor<float>> Grid.toTensor
    has<Grid -> Vector<float>> Grid.toVector
    has<Grid -> Matrix<float>> Grid.toMatrix
    has<Grid -> int list> Grid.shape
    has<Grid -> float list> Grid.spacing
    has<float list -> Grid -> Grid> Grid.withSpacing
    has<(float -> float) -> Grid -> Grid> Grid.map
    has<(float -> float -> float) -> Grid -> Grid -> Grid> Grid.map2
    has<Grid -> Grid -> Grid> Grid.mask
    has<int -> int -> Grid -> Grid> Grid.slice
    has<int list -> int list -> Grid -> Grid> Grid.crop
    has<string -> Grid> Grid.load
    has<string -> Grid -> unit> Grid.save

let noiseModule () : unit =
    has<float -> NoiseModel> Noise.gaussian
    has<Grid -> NoiseModel> Noise.varying
    has<float -> float -> float -> NoiseModel> Noise.poissonGaussian
    has<NoiseModel> Noise.unknownGaussian
    has<NoiseModel> Noise.unknownPoissonGaussian
    has<Grid -> NoiseModel> Noise.unknownWeighted
    has<NoiseModel -> int -> Grid -> Grid> Noise.add
    has<NoiseModel -> Grid -> NoiseModel> Noise.resolve
    has<Grid -> float> Noise.estimateSigma
    has<NoiseModel -> Grid -> Grid> Noise.sigmaAt

    has<NoiseModel -> Choice<float, Grid, float * float * float, unit>>
        Noise.(|Gaussian|Varying|PoissonGaussian|Unknown|)

let directionModule () : unit =
    has<float seq -> Direction> Direction.ofVector
    has<float -> Direction> Direction.ofAngle
    has<int -> int -> Direction> Direction.axis
    has<Direction -> float list> Direction.components
    has<Direction -> float list list> Direction.frame
    has<Direction -> Direction -> float> Direction.angleBetween

let directionNetModule () : unit =
    has<int -> int -> DirectionNet> DirectionNet.even
    has<int -> float -> DirectionNet> DirectionNet.covering
    has<Direction seq -> DirectionNet> DirectionNet.ofDirections
    has<DirectionNet -> Direction list> DirectionNet.directions

let rateModule () : unit =
    has<float -> float> Rate.scale
    has<int -> Smoothness -> float> Rate.exponent
    has<int -> Smoothness -> float> Rate.isotropicExponent
    has<int -> Smoothness -> float -> float> Rate.minimax
    has<int -> Smoothness -> float -> float> Rate.isotropic

let balanceModule () : unit =
    has<int -> Smoothness -> float -> float -> float> Balance.paper
    has<int -> Smoothness -> float -> float -> float> Balance.lightest

let smoothnessModule () : unit =
    has<float -> float -> Smoothness> Smoothness.create
    has<Smoothness -> float> Smoothness.effective
    has<int -> Smoothness -> Zone> Smoothness.zone
    has<Smoothness -> Regime> Smoothness.regime
    has<Smoothness -> LocalModel> Smoothness.localModel

let weightModule () : unit =
    has<int -> Smoothness -> float -> Weight> Weight.create
    has<int -> Smoothness -> float -> Weight> Weight.lightest
    has<int -> Smoothness -> float -> float list -> float list -> Weight> Weight.ofSteps
    has<Direction -> Weight -> Weight> Weight.rotate
    has<Weight -> Direction> Weight.direction
    has<Weight -> int> Weight.steps
    has<Weight -> float list> Weight.u
    has<Weight -> float list> Weight.v
    has<Weight -> WeightBox list> Weight.boxes
    has<Weight -> float> Weight.integral
    has<Weight -> float> Weight.l1
    has<Weight -> float> Weight.l2
    has<float seq -> Weight -> float> Weight.valueAt
    has<(float[] -> float) -> float seq -> Weight -> float> Weight.apply

let windowModule () : unit =
    has<Smoothness -> float -> Direction -> Window> Window.create
    has<float seq -> Window -> bool> Window.contains
    has<float seq -> Window -> float> Window.multiple

let notebookModule () : unit =
    has<obj -> (string * GenericChart) option> Notebook.tryPicture
    has<unit -> unit> Notebook.enable

let paperPlotModule () : unit =
    has<int -> GenericChart> PaperPlot.regimes
    has<unit -> GenericChart> PaperPlot.localModels
    has<int -> GenericChart> PaperPlot.zones
    has<Weight -> GenericChart> PaperPlot.weight
    has<int -> Smoothness -> RateFit -> GenericChart> PaperPlot.risk

let plotModule () : unit =
    has<Grid -> GenericChart> Plot.grid
    has<Grid -> Fit -> GenericChart> Plot.fit
    has<Fit -> GenericChart> Plot.directions
    has<Fit -> GenericChart> Plot.selection
    has<string -> GenericChart -> unit> Plot.save

let abbreviations () : unit =
    has<Dataset list> List.empty<IO.Dataset>
    has<GridFileException list> List.empty<IO.GridFileException>
    has<SampleType list> List.empty<IO.SampleType>
    has<Estimator list> List.empty<Core.Estimator>
    has<Finding list> List.empty<Core.Finding>
    has<LinkFunction list> List.empty<Core.LinkFunction>
    has<IndexFunction list> List.empty<Core.IndexFunction>
    has<CompositeFunction list> List.empty<Core.CompositeFunction>
    has<Hypotheses list> List.empty<Core.Hypotheses>
    has<MonteCarlo list> List.empty<Core.MonteCarlo>
    has<RiskEstimate list> List.empty<Core.RiskEstimate>
    has<RateFit list> List.empty<Core.RateFit>
    has<DiscreteWeight list> List.empty<Core.DiscreteWeight>
    has<Family list> List.empty<Core.WeightFamily>
    has<DirectionField list> List.empty<Core.DirectionField>
    has<Selection list> List.empty<Core.Selection>
    has<Grid list> List.empty<Core.Grid>
    has<Region list> List.empty<Core.Region>
    has<BinnedPoints list> List.empty<Core.BinnedPoints>
    has<NoiseModel list> List.empty<Core.NoiseModel>
    has<Direction list> List.empty<Core.Direction>
    has<DirectionNet list> List.empty<Core.DirectionNet>
    has<Smoothness list> List.empty<Core.Smoothness>
    has<Weight list> List.empty<Core.Weight>
    has<WeightBox list> List.empty<Core.WeightBox>
    has<Window list> List.empty<Core.Window>

let report (settings: KeyValuePair<string, string> seq) (data: Grid) (fit: Fit) (core: Core.Fit) : string list =
    [
        Report.Html(title = "one", settings = settings, data = data, fit = fit)
        Report.Html(title = "parts", settings = settings, parts = [ struct ("part", data, core) ])
    ]

/// A record that gained a field could not be built like this.
let copyFit (fit: Fit) : Fit =
    {
        Estimate = (fit.Estimate: Grid)
        StandardError = (fit.StandardError: Grid)
        Direction = (fit.Direction: DirectionField option)
        Noise = (fit.Noise: NoiseModel)
        Selection = (fit.Selection: Selection option)
        Warnings = (fit.Warnings: string list)
    }

let copyDatasetFit (fit: DatasetFit) : DatasetFit =
    {
        Estimate = (fit.Estimate: Dataset)
        StandardError = (fit.StandardError: Dataset)
        Fits = (fit.Fits: Fit list)
        Warnings = (fit.Warnings: string list)
    }

// A record that came later with the same labels would change what these infer, and so would an overload.
let estimateOf fit = fit.Estimate
let cellAt (grid: Grid) index = grid[index]
let pixelAt (grid: Grid) y x = grid[y, x]

let inferred () : unit =
    has<Fit -> Grid> estimateOf
    has<Grid -> int[] -> float> cellAt
    has<Grid -> int -> int -> float> pixelAt

let noiseCase (model: NoiseModel) : float list =
    match model with
    | Noise.Gaussian sigma -> [ sigma ]
    | Noise.Varying sigma -> List.ofArray (Grid.toArray sigma)
    | Noise.PoissonGaussian(gain, offset, sigma) -> [ gain; offset; sigma ]
    | Noise.Unknown -> []

let zoneCase (zone: Zone) : int =
    match zone with
    | P1 -> 1
    | P2 -> 2
    | P3 -> 3
    | P4 -> 4

let regimeCase (regime: Regime) : int =
    match regime with
    | Regime.Slow -> 1
    | Regime.Inactive -> 2
    | Regime.Improved -> 3

let localModelCase (model: LocalModel) : int =
    match model with
    | LocalModel.Unstructured -> 1
    | LocalModel.SingleIndex -> 2
    | LocalModel.IsolatedRoughness -> 3
    | LocalModel.Unknown -> 4

let copyOption (option: ReadOption) : ReadOption =
    match option with
    | ReadOption.LastAxisChannel -> ReadOption.LastAxisChannel
    | ReadOption.LastAxisSeries -> ReadOption.LastAxisSeries
    | ReadOption.Matrix -> ReadOption.Matrix
    | ReadOption.Points -> ReadOption.Points
    | ReadOption.Bins(shape = shape) -> ReadOption.Bins(shape: int list)
    | ReadOption.Delimiter(delimiter = delimiter) -> ReadOption.Delimiter(delimiter: char)
    | ReadOption.DecimalMark(mark = mark) -> ReadOption.DecimalMark(mark: char)
    | ReadOption.Header(present = present) -> ReadOption.Header(present: bool)
    | ReadOption.SkipEmptyRows -> ReadOption.SkipEmptyRows
    | ReadOption.MissingEmptyRows -> ReadOption.MissingEmptyRows
