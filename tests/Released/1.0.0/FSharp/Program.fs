/// What the F# functions do, above all with arguments of one type, whose order the compiler cannot check.
module Released.Program

open System
open System.IO
open System.Threading
open Composite
open Released.Signatures

let holds (what: string) (condition: bool) : unit =
    if not condition then
        failwith $"A promise of 1.0.0 is broken: %s{what}"

let near (what: string) (expected: float) (actual: float) : unit =
    holds $"%s{what} is %g{actual}, not %g{expected}" (abs (actual - expected) <= 1e-6 * (1.0 + abs expected))

let sigma: float = 0.1

let truth: Grid =
    Grid.sample [ 48; 40 ] (fun x -> 0.5 + 0.5 * sin (2.0 * x[0] + x[1]))

let noisy: Grid = Noise.add (Noise.gaussian sigma) 1 truth
let s: Smoothness = Smoothness.create 1.0 2.0

let denoised (what: string) (estimate: Grid) : unit =
    holds what (Grid.shape estimate = [ 48; 40 ] && Risk.rmse truth estimate < sigma)

let grids () : unit =
    let grid = Grid.create [ 2; 3 ] [ 0.0 .. 5.0 ]
    holds "indexing" (grid[1, 2] = 5.0 && grid[[| 1; 0 |]] = 3.0 && grid.Item(0, 1) = 1.0)
    holds "a curve" ((Grid.ofArray [| 7.0; 8.0 |])[1] = 8.0)
    holds "arrays" (Grid.ofArray2D (Grid.toArray2D grid) = grid)
    holds "tensors" (Grid.ofTensor (Grid.toTensor grid) = grid)
    holds "matrices" (Grid.ofMatrix (Grid.toMatrix grid) = grid)
    let row = Grid.slice 0 1 grid
    holds "vectors" (Grid.toArray (Grid.ofVector (Grid.toVector row)) = [| 3.0; 4.0; 5.0 |])
    let volume = Array3D.init 2 3 4 (fun i j k -> float (100 * i + 10 * j + k))

    holds
        "volumes"
        ((Grid.ofArray3D volume)[1, 2, 3] = 123.0
         && Grid.toArray3D (Grid.ofArray3D volume) = volume)

    holds "crop" (Grid.toArray (Grid.crop [ 1; 0 ] [ 1; 2 ] grid) = [| 3.0; 4.0 |])
    holds "map2" (Grid.map2 (-) (Grid.map ((*) 2.0) grid) grid = grid)
    holds "mask" (Double.IsNaN((Grid.mask grid (Grid.map ((+) 1.0) grid))[0, 0]))
    holds "spacing" (Grid.spacing (Grid.withSpacing [ 1.0; 2.0 ] grid) = [ 1.0; 2.0 ])
    near "sampleSpaced" -0.25 ((Grid.sampleSpaced [ 2; 2 ] [ 1.0; 2.0 ] (fun x -> x[0]))[0, 0])
    holds "bin" (Grid.toArray (Grid.bin [ 2 ] [ [| 0.0 |], 1.0; [| 1.0 |], 5.0 ]).Means = [| 1.0; 5.0 |])

let fitting () : unit =
    let fit = Estimator.fit Estimator.adaptive noisy
    denoised "adaptive" fit.Estimate
    holds "Fit is a value" (copyFit fit = fit)
    let found = (fit.Noise :?> Core.GaussianNoise).Sigma
    holds "the noise" (noiseCase fit.Noise = [ found ] && abs (found - sigma) < sigma / 2.0)
    holds "estimateSigma" (abs (Noise.estimateSigma noisy - sigma) < sigma / 2.0)
    holds "a constructed model" (noiseCase (Core.GaussianNoise 1.0) = [ 1.0 ])
    holds "counts" (noiseCase (Noise.poissonGaussian 2.0 1.0 3.0) = [ 2.0; 1.0; 3.0 ])
    holds "varying" (noiseCase (Noise.varying (Grid.ofArray [| 1.0; 2.0 |])) = [ 1.0; 2.0 ])
    holds "unknown" (List.isEmpty (List.collect noiseCase [ Noise.unknownGaussian; Noise.unknownPoissonGaussian ]))

    let known = Estimator.adaptive |> Estimator.withNoise (Noise.gaussian sigma)
    denoised "fitWith" (Estimator.fitWith ignore CancellationToken.None (Estimator.withFill known) noisy).Estimate
    denoised "fitChannels" (Estimator.fitChannels (Estimator.withThreads 1 known) [ noisy; noisy ]).Head.Estimate
    let region = Region([ 8; 8 ], [ 16; 12 ])
    let around = Estimator.surroundings known [ 48; 40 ] region
    let part = Estimator.fitRegion known [ 48; 40 ] region (noisy.Crop around)
    holds "fitRegion" (Risk.sup ((Estimator.fit known noisy).Estimate.Crop region) part.Estimate < sigma / 10.0)

    let paper =
        Estimator.minimax s |> Estimator.withLambda 0.05 |> Estimator.withDirections 4

    let chosen = Estimator.fit paper noisy
    denoised "minimax" chosen.Estimate
    holds "λ" (Fit.lambda chosen = Some 0.05 && chosen.Selection.Value.Labels.Length = 4)
    let family = Family.append (Family.bandwidths [ 1.0 ]) (Family.ridges [ 1.0 ] 3.0 4)
    denoised "select" (Estimator.fit (Estimator.select family) noisy).Estimate

let theory () : unit =
    holds "smoothness" (s.Gamma = 1.0 && s.Beta = 2.0 && zoneCase (Smoothness.zone 2 s) = 1)

    holds
        "its cases"
        (regimeCase (Smoothness.regime s) = 3
         && localModelCase (Smoothness.localModel s) = 2)

    holds
        "unions compare"
        (P1 < P2
         && Regime.Slow < Regime.Improved
         && LocalModel.SingleIndex < LocalModel.Unknown)

    near "the exponent" (4.0 / 7.0) (Rate.exponent 2 s)
    near "the rate" (Rate.scale 0.01 ** (4.0 / 7.0)) (Rate.minimax 2 s 0.01)
    near "the isotropic rate" (Rate.scale 0.01 ** Rate.isotropicExponent 2 s) (Rate.isotropic 2 s 0.01)
    near "the paper's balance" (Core.Balance.Paper(2, s, 0.01, 2.0)) (Balance.paper 2 s 0.01 2.0)
    near "the lightest balance" (Core.Balance.Lightest(2, s, 0.01, 2.0)) (Balance.lightest 2 s 0.01 2.0)
    holds "an axis" (Direction.components (Direction.axis 3 1) = [ 0.0; 1.0; 0.0 ])
    holds "a net" ((DirectionNet.directions (DirectionNet.even 2 6)).Length = 6)
    let box = Weight.ofSteps 2 s 0.1 [ 0.1 ] [ 0.25 ]
    holds "steps" (Weight.u box = [ 0.1 ] && Weight.v box = [ 0.25 ] && Weight.steps box = 1)
    near "L2" (sqrt 10.0) (Weight.l2 box)
    near "apply" 3.0 (Weight.apply (fun x -> x[1]) [ 2.0; 3.0 ] box)
    holds "identities" (Checks.identities (Weight.create 2 s 0.1) |> List.forall _.Holds)
    let link = Link.createWithDerivative 1.0 (fun u -> 2.0 * u) (fun _ -> 2.0)
    let g = CompositeFunction.create link (Index.linear (Direction.axis 2 0))
    near "a composite function" 0.6 (CompositeFunction.valueAt [ 0.3; 0.4 ] g)
    let ridges = Hypotheses.ridges 2 s 0.01 0.5
    holds "hypotheses" (ridges.Epsilon = 0.01 && ridges.L0 = 0.5)

    let zero = Grid.sample [ 16; 16 ] (fun _ -> 0.0)
    near "white noise" 0.08 (WhiteNoise.sigma 0.01 zero)
    let runs = MonteCarlo.create 3 1
    holds "runs" (runs.Runs = 3 && runs.Seed = 1)
    near "riskOf" 3.0 (MonteCarlo.riskOf runs (Grid.map (fun _ -> 3.0)) (Noise.gaussian 1.0) zero).Root

let files (file: string -> string) : unit =
    Grid.save (file "a.npy") noisy
    holds "load" (Grid.load (file "a.npy") = noisy)
    let data = Dataset.load (file "a.npy")
    let fit = copyDatasetFit (Dataset.fit Estimator.adaptive data)
    denoised "Dataset.fit" (Dataset.grids fit.Estimate).Head
    denoised "Dataset.denoise" (Dataset.grids (Dataset.denoise Estimator.adaptive (Dataset.ofGrid noisy))).Head

    let level (value: float) = Grid.sample [ 6; 5 ] (fun _ -> value)
    let colour = Dataset.ofColour (level 1.0) (level 2.0) (level 3.0)
    Dataset.save (file "b.png") (Dataset.withDepth SampleType.UInt8 colour)
    holds "colour" ([ for grid in Dataset.grids (Dataset.load (file "b.png")) -> grid[0, 0] ] = [ 1.0; 2.0; 3.0 ])

    File.WriteAllText(file "c.csv", "x,y\n0,1\n0.1,3\n1,5\n")
    let options = List.map copyOption [ ReadOption.Points; ReadOption.Bins [ 2 ] ]
    holds "bins" (Grid.toArray (Dataset.grids (Dataset.loadWith options (file "c.csv"))).Head = [| 2.0; 5.0 |])

let plots (file: string -> string) : unit =
    let core = (Estimator.minimax s |> Estimator.withDirections 4).Fit noisy
    let fit = Fit.ofCore core
    let scaled (epsilon: float) = Grid.map (fun _ -> epsilon)

    let rate =
        MonteCarlo.rateOf (MonteCarlo.create 2 1) scaled [ 0.1; 0.01; 0.001 ] (scaled 0.0 truth)

    let charts =
        [ Plot.grid noisy; Plot.fit noisy fit; Plot.directions fit; Plot.selection fit ]
        @ [ PaperPlot.regimes 2; PaperPlot.localModels (); PaperPlot.zones 2 ]
        @ [ PaperPlot.weight (Weight.create 2 s 0.1); PaperPlot.risk 2 s rate ]

    holds "pictures" (charts |> List.forall (fun chart -> (Notebook.tryPicture chart).IsSome))
    Plot.save (file "chart.html") charts.Head

    for page in File.ReadAllText(file "chart.html") :: report [] noisy fit core do
        holds "a page" (page.Contains("<html", StringComparison.OrdinalIgnoreCase))

[<EntryPoint>]
let main (_: string[]) : int =
    let folder = Directory.CreateTempSubdirectory "composite-"
    let file (name: string) = Path.Combine(folder.FullName, name)

    try
        grids ()
        fitting ()
        theory ()
        files file
        plots file
    finally
        folder.Delete true

    Console.WriteLine "F#: the promises of 1.0.0 are kept."
    0
