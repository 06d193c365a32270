namespace Released;

internal static class Experiments
{
    public static void Run()
    {
        Risks();
        Findings();
    }

    private static void Risks()
    {
        var zero = Grid.Sample([16, 16], _ => 0);
        Near(Risk.Sup(truth: zero, estimate: zero.Map(_ => 2), margin: 1), 2);
        Near(Risk.Rmse(truth: zero, estimate: zero.Map(_ => 2), margin: 1), 2);
        Near(WhiteNoise.Sigma(grid: zero, epsilon: 0.01), 0.08);
        Near(WhiteNoise.Epsilon(grid: zero, sigma: 0.08), 0.01);
        Is(WhiteNoise.Observe(truth: zero, epsilon: 0.01, seed: 1).Shape, 16, 16);

        var runs = new MonteCarlo(runs: 3, seed: 1) { Power = 2, Margin = 1, Threads = 1 };
        Same(runs, runs with { }, runs == runs with { } && !(runs != runs with { }));
        Holds(runs is { Runs: 3, Seed: 1, Power: 2, Margin: 1, Threads: 1 });
        var noise = new GaussianNoise(1);
        RiskEstimate risk = runs.RiskOf(
            truth: zero,
            noise: noise,
            estimator: data => data.Map(_ => 3),
            progress: null,
            cancellation: default
        );
        Same(risk, risk with { }, risk == risk with { } && !(risk != risk with { }));
        Holds(risk is { Runs: 3, Power: 2 });
        Near(risk.Mean, 9);
        Near(risk.Root, 3);
        Near(risk.StandardError, 0);

        double[] levels = [0.1, 0.01, 0.001];
        RateFit rate = runs.RateOf(
            truth: zero,
            epsilons: levels,
            estimator: (epsilon, data) => data.Map(_ => Rate.Scale(epsilon)),
            progress: null,
            cancellation: default
        );
        Same(rate, rate with { }, rate == rate with { } && !(rate != rate with { }));
        Near(rate.Slope, 1);
        Holds(rate.Lower <= rate.Upper && rate.Risks[2].Runs == 3);
        Is(rate.Epsilons, levels);

        var rule = new SelectionEstimator(WeightFamily.Bandwidths(2));
        Holds(runs.Risk(truth: zero, noise: noise, estimator: rule, progress: null, cancellation: default).Root > 0);
        rate = runs.Rate(truth: zero, epsilons: levels, estimator: rule, progress: null, cancellation: default);
        Holds(rate.Slope > 0);
    }

    private static void Findings()
    {
        var finding = new Finding(Claim: "a", Measured: 1, Least: 0, Most: 2);
        var failed = finding with { Claim = "b", Measured = 5, Least = 1, Most = 3 };
        Same(finding, finding with { }, finding == finding with { } && finding != failed);
        Holds(finding is { Claim: "a", Measured: 1, Least: 0, Most: 2, Holds: true, Limit.Length: > 0 });
        Holds(failed is (Claim: "b", Measured: 5, Least: 1, Most: 3) { Holds: false });
        Holds(Finding.AtLeast(claim: "a", measured: 1, least: 0).Holds);
        Holds(!Finding.AtMost(claim: "a", measured: 1, most: 0).Holds);

        var s = new Smoothness(1, 2);
        Hypotheses ridges = Hypotheses.Ridges(dimension: 2, smoothness: s, epsilon: 0.01, l0: 0.5);
        Same(ridges, ridges with { }, ridges == ridges with { } && !(ridges != ridges with { }));
        Holds(ridges is { Dimension: 2, Epsilon: 0.01, L0: 0.5, Count: > 0L, SupDistance: > 0, Divergence: > 0 });
        Holds(ridges.Smoothness == s && ridges.Function(k: 1L).Index.Dimension == 2);
        Near(ridges.Exponent, 4.0 / 7);
        Hypotheses bumps = Hypotheses.Bumps(dimension: 1, smoothness: new(1, 1), epsilon: 0.01, l0: 0.04);
        Holds(Checks.LowerBound(hypotheses: bumps).Length > 0);

        Weight Paper(double lambda) => Weight.Create(2, s, lambda);
        Finding[] proved =
        [
            .. Checks.Identities(weight: Paper(0.1)),
            .. Checks.Norms(dimension: 2, smoothness: s),
            .. Checks.BalanceRate(dimension: 2, smoothness: s),
            Checks.Bias(weights: Paper),
            Checks.LocalBias(weights: Paper),
            Checks.PairedBias(weights: Paper),
            Checks.Moment(weights: Paper, order: 2),
        ];
        foreach (var claim in proved)
        {
            Holds(claim.Holds, claim.Claim);
        }
    }
}
