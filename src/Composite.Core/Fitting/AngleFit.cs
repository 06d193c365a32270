using Composite.Core.Kernels;

namespace Composite.Core.Fitting;

/// <summary>Fits angles as points on the unit circle, where they have no jump.</summary>
internal static class AngleFit
{
    public static Fit Of(Estimator estimator, Grid data, double period, Workload work)
    {
        Require.That(
            estimator.Noise
                is null
                    or GaussianNoise { ByLevel: null }
                    or VaryingNoise
                    or UnknownNoise { Kind: UnknownNoise.Family.Any or UnknownNoise.Family.Gaussian },
            "the noise of angles",
            "independent of their level",
            estimator.Noise
        );
        double radians = Math.Tau / period;

        // Gaussian noise σ in an angle spreads each part by this much, on average over the circle.
        double OfPart(double sigma) => Math.Sqrt(-double.ExpM1(-Math.Pow(sigma * radians, 2)) / 2);
        NoiseModel? noise = estimator.Noise switch
        {
            GaussianNoise known => known with { Sigma = OfPart(known.Sigma) },
            VaryingNoise known => new VaryingNoise(
                known.Sigma.Map(sigma => double.IsFinite(sigma) ? OfPart(sigma) : sigma)
            ),
            var other => other,
        };
        (Fit x, Fit y) = ComplexFit.Of(
            estimator with { Noise = noise, ChecksNoise = false },
            data.Map(angle => Math.Cos(angle * radians)),
            data.Map(angle => Math.Sin(angle * radians)),
            work
        );

        var turn = new Turn(period, IsSigned: data.Values.ToArray().Any(angle => angle < 0));
        Grid Angles(Grid first, Grid second) =>
            first.Map(second, (cosine, sine) => turn.Wrap(Math.Atan2(sine, cosine) / radians));
        Grid estimate = Angles(x.Estimate, y.Estimate);

        // Only the error along the circle counts, which is that of one part.
        Grid Along(Grid first, Grid second) =>
            first
                .Map(second, (a, b) => double.Hypot(a, b) / Math.Sqrt(2))
                .Map(x.Estimate.Map(y.Estimate, double.Hypot), (error, length) =>
                    Math.Min(error / length / radians, period / 2)
                );
        return x.WithErrors(of => Along(of(x), of(y))) with
        {
            Estimate = estimate,
            Filled = x.Filled is null ? null : Angles(x.Filled, y.Filled!),
            Turn = turn,
            Noise = estimator.Noise is null or UnknownNoise
                ? InAngles(x.Noise, data, estimate, radians)
                : estimator.Noise,
        };
    }

    /// <summary>The model of the parts, with the σ of the wrapped Gaussian that the residuals suggest.</summary>
    private static GaussianNoise InAngles(NoiseModel parts, Grid data, Grid estimate, double radians)
    {
        double[] cosines = data.Map(estimate, (a, b) => Math.Cos((a - b) * radians)).Values.ToArray();
        double length = Math.Clamp(cosines.Where(double.IsFinite).Average(), 1e-9, 1),
            sigma = Math.Sqrt(Math.Abs(2 * Math.Log(length))) / radians;
        return parts is GaussianNoise found ? found with { Sigma = sigma } : new GaussianNoise(sigma);
    }
}
