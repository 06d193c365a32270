using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection;

namespace Composite.Core;

public sealed partial record MinimaxEstimator
{
    /// <summary>
    /// The most directions that are used unless more are asked for. Beyond it the error hardly falls.
    /// </summary>
    private const int DefaultCap = 64;

    /// <summary>
    /// The most directions with which a λ is tried, for each angle that fixes a direction. More hardly move the choice.
    /// </summary>
    private const int TrialDirectionsPerAngle = 16;

    /// <summary>The share of the progress at which the pilot is done, if λ comes from the data.</summary>
    private const double PilotProgress = 0.125;

    /// <summary>The same for the search.</summary>
    private const double SearchProgress = 0.625;

    /// <summary>The share of cells without an acceptable direction above which a fit warns.</summary>
    private const double WarningShare = 0.01;

    /// <summary>The share of σ left by the weights of a λ from the data above which a fit warns.</summary>
    private const double WarningNoise = 0.7;

    private const string LittleSmoothing =
        "The λ chosen from the data removes little noise, since wider weights would blur a jump, an outlier or other "
        + "fine detail. Give a larger λ, or use the default estimator, which adapts cell by cell.";

    private protected override Fit Estimate(Observation observation, Workload work)
    {
        int rank = observation.Data.Rank;
        var domain = PaperDomain.Of(observation);
        double epsilon = domain.Epsilon(observation.Sigma / (IsLiteral ? 1 : domain.Values.Unit));
        Require.That(
            !IsLiteral || epsilon < 1 / Math.E,
            "ε = σ·√(cell volume)",
            "below 1/e for the literal estimator, so that ln ln(1/ε) is positive",
            "larger"
        );

        double c1 = BiasConstant ?? DefaultBiasConstant(rank, Smoothness);
        double lambda =
            Lambda
            ?? (
                PaperWeight
                    ? Balance.Paper(rank, Smoothness, epsilon, c1)
                    : Balance.Lightest(rank, Smoothness, epsilon, c1)
            );

        // Without noise, (17) already leaves the data as they are.
        bool search = AutoLambda && Lambda is null && observation.Sigma > 0;
        if (search)
        {
            var pilot = new Pilot(observation, domain.Values.Unit, work.Part(0, PilotProgress));
            lambda = new LambdaSearch(Smoothness, domain.Cell).Least(
                lambda,
                (size, part) =>
                    Trial(observation, domain, epsilon, size) is { } trial
                        ? pilot.DistanceTo(Apply(observation, domain, epsilon, trial, part).Estimates)
                        : double.PositiveInfinity,
                work.Part(PilotProgress, SearchProgress)
            );
            work = work.Part(SearchProgress, 1);
        }

        var weight = WeightFor(rank, lambda);
        var weights = Turn(weight, NetFor(weight, epsilon, domain.Cell.Min()), domain);
        var choices = Apply(observation, domain, epsilon, weights, work);
        bool thin = weight.Zone == Zone.P1 ? weight.V[0] > weight.U[0] : weight.V[^1] >= 2 * weight.U[^1];
        double share = observation.Sigma > 0 ? choices.UnacceptableShare() : 0;
        var fit = choices.ToFit(lambda, directed: rank > 1 && weights.Length > 1 && thin);
        return share > WarningShare ? fit with { Warnings = [Misfit(share, lambda)] }
            : search && weights.All(turned => turned.L2 > WarningNoise) ? fit with { Warnings = [LittleSmoothing] }
            : fit;
    }

    private static DiscreteWeight[] Turn(Weight weight, DirectionNet net, PaperDomain domain)
    {
        WeightBox[] pieces = [.. weight.Boxes];
        return [.. net.Directions.Select(way => DiscreteWeight.OfBoxes($"along {way}", pieces, way, domain.Cell))];
    }

    private static string Misfit(double share, double lambda) =>
        FormattableString.Invariant($"No direction was acceptable at {100 * share:F0}% of the cells, ")
        + FormattableString.Invariant($"so features may be smeared. Try a λ below {lambda:G2}, or a lower γ or β.");

    /// <summary>(18) and (19).</summary>
    private static void Truncate(Choices choices, double bound)
    {
        double[] estimates = choices.Estimates;
        for (int cell = 0; cell < estimates.Length; cell++)
        {
            estimates[cell] =
                choices.IsAcceptable(cell) || double.IsNaN(estimates[cell])
                    ? Math.Clamp(estimates[cell], -bound, bound)
                    : 0;
        }
    }

    private Choices Apply(
        Observation observation,
        PaperDomain domain,
        double epsilon,
        DiscreteWeight[] weights,
        Workload work
    )
    {
        var plan = Selector.Prepare(observation, weights, work);
        double factor = (2 + Math.Sqrt((4 * Power) + (8 * observation.Data.Rank))) * Math.Sqrt(-Math.Log(epsilon));
        var rule = new Rule(
            new int[weights.Length],
            (j, k) => factor * (weights[j].L1 + weights[k].L1),
            Fallback: null
        );
        var choices = Selector.Choose(observation, domain.Values, weights, rule, plan, Fill, work);
        if (IsLiteral)
        {
            Truncate(choices, Math.Log(-Math.Log(epsilon)));
        }

        return choices;
    }

    /// <summary>The weights with which to try a λ, or null if the fit itself would refuse that λ.</summary>
    private DiscreteWeight[]? Trial(Observation observation, PaperDomain domain, double epsilon, double lambda)
    {
        int rank = observation.Data.Rank,
            few = TrialDirectionsPerAngle * Math.Max(1, rank - 1);
        try
        {
            var weight = WeightFor(rank, lambda);
            var net = NetFor(weight, epsilon, domain.Cell.Min());
            var weights = Turn(weight, net, domain);
            _ = Selector.Plan(observation, weights);
            return Net is null && net.Count > few ? Turn(weight, DirectionNet.Even(rank, few), domain) : weights;
        }
        catch (ArgumentException)
        {
            // The search passes over weights too wide for memory. A fault of every λ comes up again in the fit.
            return null;
        }
    }

    private Weight WeightFor(int rank, double lambda) =>
        PaperWeight ? Weight.Create(rank, Smoothness, lambda) : Weight.Lightest(rank, Smoothness, lambda);

    private DirectionNet NetFor(Weight weight, double epsilon, double cell)
    {
        int rank = weight.Dimension;
        if (Net is not null)
        {
            Require.That(
                Net.Dimension == rank,
                "net",
                $"of dimension {rank}, like the data",
                $"of dimension {Net.Dimension}"
            );
            return Net;
        }

        if (Directions is null && EpsilonNet)
        {
            double count = DirectionNet.CoveringCount(rank, epsilon);
            Require.That(
                count <= WeightFamily.MaxCount,
                "net",
                $"at most {WeightFamily.MaxCount} directions (give a smaller net or a number of directions)",
                FormattableString.Invariant($"an ε-net of {count:G6} for ε = {epsilon:G3}")
            );
            return DirectionNet.Covering(rank, epsilon);
        }

        // From one direction to the next, the weight's far end moves by half its half-width, or a quarter of a cell.
        // The cube needs no direction (Lemma 1).
        double onCircle = weight.Zone == Zone.P4 ? 0 : 2 * Math.PI * weight.V[0] / Math.Max(weight.U[0], cell / 2);
        double needed =
            onCircle <= 1 ? 1
            : rank == 2 ? 2 * Math.Ceiling(onCircle / 2)
            : Math.Ceiling(2 / Math.PI * onCircle * onCircle);
        return DirectionNet.Even(rank, Directions ?? (int)Math.Min(needed, DefaultCap));
    }
}
