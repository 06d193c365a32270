using System.Numerics;
using Composite.Core.Kernels;

namespace Composite.Core.Fitting;

/// <summary>
/// Fits two parts together, in the frame of their principal axis, so that no choice of phase matters.
/// </summary>
internal static class ComplexFit
{
    public static (Fit Real, Fit Imaginary) Of(Estimator estimator, Grid real, Grid imaginary, Workload work)
    {
        (double sine, double cosine) = Math.SinCos(PrincipalPhase(real, imaginary));
        Intake[] intakes =
        [
            new(real.Map(imaginary, (x, y) => (cosine * x) + (sine * y)), estimator, work),
            new(real.Map(imaginary, (x, y) => (cosine * y) - (sine * x)), estimator, work),
        ];
        double sigma = double.Hypot(intakes[0].Observation.Sigma, intakes[1].Observation.Sigma) / Math.Sqrt(2);
        bool even = Array.TrueForAll(intakes, intake => intake.Observation.Variance is null);
        Fit[] fits = estimator.Solve(
            Array.ConvertAll(intakes, intake =>
                even ? intake.Observation with { Sigma = sigma } : InUnitsOf(sigma, intake.Observation)
            ),
            work
        );
        (Fit along, Fit across) = (intakes[0].Deliver(fits[0]), intakes[1].Deliver(fits[1]));
        static Grid Mix(Grid one, Grid other, double first, double second) =>
            one.Map(other, (a, b) => (first * a) + (second * b));
        Fit Turned(double first, double second) =>
            along.WithErrors(of => of(along).Map(of(across), (a, b) => double.Hypot(first * a, second * b))) with
            {
                Estimate = Mix(along.Estimate, across.Estimate, first, second),
                Filled = along.Filled is null ? null : Mix(along.Filled, across.Filled!, first, second),

                // A curve of the level belongs to one part in that frame.
                Noise = along.Noise is GaussianNoise found ? found with { Sigma = sigma, ByLevel = null } : along.Noise,
                Warnings = [.. along.Warnings.Union(across.Warnings)],
            };
        return (Turned(cosine, -sine), Turned(sine, cosine));
    }

    /// <summary>Half the phase of Σz²/|z|.</summary>
    private static double PrincipalPhase(Grid real, Grid imaginary)
    {
        Complex sum = 0;
        for (int cell = 0; cell < real.Count; cell++)
        {
            var value = new Complex(real.Values[cell], imaginary.Values[cell]);
            sum += Complex.IsFinite(value) && value != 0 ? value * (value / value.Magnitude) : 0;
        }

        return Complex.IsFinite(sum) ? sum.Phase / 2 : 0;
    }

    private static Observation InUnitsOf(double sigma, Observation part)
    {
        float factor = (float)Math.Max(Math.Pow(part.Sigma / sigma, 2), 1e-4);
        float[] variance = new float[part.Data.Count];
        for (int cell = 0; cell < variance.Length; cell++)
        {
            variance[cell] = factor * (part.Variance?[cell] ?? 1);
        }

        return part with { Sigma = sigma, Variance = variance };
    }
}
