namespace Released;

internal static class Fitting
{
    public const double Sigma = 0.1;

    public static Grid Truth { get; } = Grid.Sample([48, 40], x => 0.5 + (0.5 * Math.Sin((2 * x[0]) + x[1])));

    public static Grid Noisy { get; } = new GaussianNoise(Sigma).AddTo(signal: Truth, seed: 1);

    public static void Denoised(Grid estimate)
    {
        Is(estimate.Shape, 48, 40);
        Holds(Risk.Rmse(Truth, estimate) < Sigma);
    }

    public static void Run()
    {
        Noise();
        Adaptive();
        Minimax();
        Selecting();
    }

    private static void Noise()
    {
        var gaussian = new GaussianNoise(1);
        Holds(gaussian.Sigma == 1 && gaussian.SigmaAt(signal: Truth)[0, 0] == 1);
        Same(gaussian, new(sigma: 1), gaussian == gaussian with { } && gaussian != new GaussianNoise(2));
        NoiseModel model = gaussian;
        Same(model, model with { }, model == model.Resolve(data: Noisy) && !(model != model with { }));
        Holds(model.AddTo(Truth, 3).Equals(model.AddTo(Truth, 3)) && model.SigmaAt(signal: Truth)[1, 1] == 1);

        var counts = new PoissonGaussianNoise(gain: 2, offset: 1, sigma: 3);
        Holds(counts is { Gain: 2, Offset: 1, Sigma: 3 } && new PoissonGaussianNoise(2) is { Offset: 0, Sigma: 0 });
        Near(counts.SigmaAt(signal: new Grid([1], [9]))[0], 5);
        Same(counts, counts with { }, counts == counts with { } && !(counts != counts with { }));

        var varying = new VaryingNoise(sigma: Truth.Map(_ => Sigma));
        Holds(varying.Sigma.Equals(varying.SigmaAt(signal: Truth)));
        Same(varying, varying with { }, varying == varying with { } && !(varying != varying with { }));
        Denoised(new AdaptiveEstimator { Noise = varying }.Fit(Noisy).Estimate);

        UnknownNoise unknown = UnknownNoise.Gaussian;
        Same(unknown, unknown with { }, unknown == unknown with { } && unknown != UnknownNoise.PoissonGaussian);
        Holds(unknown.Resolve(data: Noisy) is GaussianNoise { Sigma: > Sigma / 2 and < 2 * Sigma });
        Holds(UnknownNoise.Weighted(precision: Truth.Map(_ => 2)).Resolve(Noisy) is not UnknownNoise);
        Func<Grid, Grid> sigmaAt = signal => unknown.SigmaAt(signal: signal);
        Holds(sigmaAt is not null);
    }

    private static void Adaptive()
    {
        var adaptive = new AdaptiveEstimator { Noise = null, Threads = 1, Fill = false };
        Same(adaptive, adaptive with { }, adaptive == adaptive with { } && adaptive != new AdaptiveEstimator());
        Estimator estimator = adaptive;
        Same(estimator, estimator with { }, estimator == adaptive && !(estimator != estimator with { }));
        Holds(estimator is { Noise: null, Threads: 1, Fill: false });

        Fit fit = estimator.Fit(data: Noisy, progress: new Progress<double>(), cancellation: CancellationToken.None);
        Denoised(fit.Estimate);
        Is(fit.StandardError.Shape, 48, 40);
        Holds(((GaussianNoise)fit.Noise).Sigma is > Sigma / 2 and < 2 * Sigma);
        ImmutableArray<string> warnings = fit.Warnings;
        Holds(!warnings.IsDefault);
        Same(fit, fit with { }, fit == fit with { } && !(fit != fit with { }));
        DirectionField field = fit.Direction!;
        Is(field.Strength.Shape, 48, 40);
        Near(double.Hypot(field.Components[0][9, 9], field.Components[1][9, 9]) / 1e3, 1e-3);
        Same(field, field, field.Components.Length == 2);
        Throws<OperationCanceledException>(() => estimator.Fit(Noisy, null, new CancellationToken(true)));

        Grid holed = Noisy.Mask(Grid.Sample([48, 40], x => double.Hypot(x[0], x[1]) < 0.1 ? 0 : 1));
        Holds(double.IsNaN(estimator.Fit(holed).Estimate[24, 20]));
        Holds(double.IsFinite(EstimatorOptions.WithFill(estimator: estimator, fill: true).Fit(holed).Estimate[24, 20]));

        Grid other = new GaussianNoise(Sigma).AddTo(Truth, 2);
        ImmutableArray<Fit> fits;
        fits = estimator.FitChannels(channels: [Noisy, other], progress: null, cancellation: default);
        Holds(fits.Length == 2);
        Denoised(fits[1].Estimate);

        var known = adaptive with { Noise = new GaussianNoise(Sigma) };
        var region = new Region([8, 8], [16, 12]);
        Region around = known.Surroundings(region: region, shape: [48, 40]);
        Fit part = known.FitRegion(
            surroundings: Noisy.Crop(around),
            region: region,
            shape: [48, 40],
            progress: null,
            cancellation: default
        );
        Holds(Risk.Sup(known.Fit(Noisy).Estimate.Crop(region), part.Estimate) < Sigma / 10);
        Holds(known.Equals(EstimatorOptions.WithNoise(estimator: estimator, noise: new GaussianNoise(Sigma))));
        Holds(EstimatorOptions.WithThreads(estimator: estimator, threads: 2).Fit(Noisy).Estimate.Equals(fit.Estimate));
    }

    private static void Minimax()
    {
        var smoothness = new Smoothness(1, 2);
        var net = DirectionNet.Even(2, 4);
        var plain = new MinimaxEstimator(smoothness: smoothness);
        Same(plain, plain with { }, plain == plain with { } && !(plain != plain with { }));
        Holds(plain.Smoothness == smoothness && !plain.IsLiteral);
        Holds(MinimaxEstimator.Literal(smoothness: smoothness).IsLiteral);
        Holds(MinimaxEstimator.DefaultBiasConstant(dimension: 2, smoothness: smoothness) > 0);

        MinimaxEstimator Of(Estimator estimator) => (MinimaxEstimator)estimator;
        Holds(Of(EstimatorOptions.WithBiasConstant(estimator: plain, c1: 3)).BiasConstant == 3);
        Holds(Of(EstimatorOptions.WithDirections(estimator: plain, directions: 4)).Directions == 4);
        Holds(Of(EstimatorOptions.WithEpsilonNet(estimator: plain)).EpsilonNet);
        Holds(Of(EstimatorOptions.WithLambda(estimator: plain, lambda: 0.1)).Lambda == 0.1);
        Holds(Of(EstimatorOptions.WithNet(estimator: plain, net: net)).Net == net);
        Holds(Of(EstimatorOptions.WithPaperWeight(estimator: plain)).PaperWeight);
        Holds(Of(EstimatorOptions.WithPower(estimator: plain, power: 3)).Power == 3);
        Holds(plain with { BiasConstant = 3, EpsilonNet = true, Power = 3 } is { BiasConstant: 3, Power: 3 });

        Fit fit = (plain with { Lambda = 0.05, Net = net, Directions = null, PaperWeight = false }).Fit(Noisy);
        Denoised(fit.Estimate);
        Selection selection = fit.Selection!;
        ImmutableArray<string> labels = selection.Labels;
        Holds(selection.Lambda == 0.05 && labels.Length == 4 && selection.ToString().Length > 0);
        Holds(selection.Chosen[5, 5] is >= 0 and < 4 && selection.Unacceptable[5, 5] is 0 or 1);
    }

    private static void Selecting()
    {
        DiscreteWeight mean = DiscreteWeight.OfGrid(name: "mean", integrals: Grid.Sample([3, 3], _ => 1.0 / 9));
        Holds(mean is { Name: "mean", Dimension: 2 });
        Near(mean.Integral, 1);
        Near(mean.L1, 1);
        Near(mean.L2, 1.0 / 3);
        Is(mean.Convolve(other: mean).Values.Shape, 5, 5);
        Same(mean, mean, true);
        Holds(DiscreteWeight.OfFunction(name: "box", dimension: 2, halfWidth: 1.5, density: _ => 1.0 / 9).L1 > 0);
        Near(DiscreteWeight.OfWeight(weight: Weight.Create(2, new(1, 2), 0.1), cell: [0.05, 0.05]).Integral, 1);

        WeightFamily family = WeightFamily.Bandwidths(1, 2).Append(other: WeightFamily.Of(mean, mean.Convolve(mean)));
        ImmutableArray<DiscreteWeight> weights = family.Weights(spacing: [1, 1]);
        Holds(weights.Length == 4 && WeightFamily.Of(weights: weights).Weights([1, 1]).Length == 4);
        Holds(WeightFamily.Anisotropic(bandwidths: [1, 2]) == WeightFamily.Anisotropic(1, 2));
        Holds(WeightFamily.Ridges(widths: [1], length: 3, directions: 4).Weights([1, 1]).Length >= 4);
        Same(family, family with { }, family == family with { } && family != WeightFamily.Bandwidths(bandwidths: [1]));
        Holds(Checks.WeightSystem(family: family, spacing: [1, 1]).All(finding => finding.Holds));

        var rule = new SelectionEstimator(family: family) { ThresholdConstant = 2, Fallback = 0 };
        Same(rule, rule with { }, rule == rule with { } && !(rule != rule with { }));
        Holds(rule is { ThresholdConstant: 2, Fallback: 0 } && rule.Family == family);
        Holds(rule.Equals(EstimatorOptions.WithThresholdConstant(estimator: rule, constant: 2)));
        Holds(rule.Equals(EstimatorOptions.WithFallback(estimator: rule, index: 0)));
        Fit fit = rule.Fit(Noisy);
        Denoised(fit.Estimate);
        Holds(fit.Selection is { Lambda: null, Labels.Length: 4 });
    }
}
