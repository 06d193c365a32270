using System.Collections.Immutable;

namespace Composite.Core;

public static partial class Checks
{
    /// <summary>
    /// What the selection rule needs of a family, on its cell integrals: unit integrals, commutativity (16) and the
    /// inequality (22). Every pair is convolved directly, so the time grows with the square of the family's cells.
    /// </summary>
    /// <param name="family">The weights.</param>
    /// <param name="spacing">The size of a cell along each of one to three axes.</param>
    public static ImmutableArray<Finding> WeightSystem(WeightFamily family, IReadOnlyList<double> spacing)
    {
        ArgumentNullException.ThrowIfNull(family);
        var weights = family.Weights(spacing);
        double deficit = weights.Max(weight => Math.Abs(weight.Integral - 1)),
            asymmetry = 0,
            inequality = 0;
        foreach (var (index, first) in weights.Index())
        {
            foreach (var second in weights.Skip(index))
            {
                DiscreteWeight forward = first.Convolve(second),
                    backward = second.Convolve(first);
                asymmetry = Math.Max(asymmetry, Distance(forward, backward) / forward.L2);
                inequality = Math.Max(inequality, Distance(forward, first) / ((first.L1 + second.L1) * first.L2));
                inequality = Math.Max(inequality, Distance(backward, second) / ((first.L1 + second.L1) * second.L2));
            }
        }

        return
        [
            Finding.AtMost("Cell integrals sum to 1: error", deficit, Rounding),
            Finding.AtMost("Commutativity (16): relative error", asymmetry, Rounding),
            Finding.AtMost("Inequality (22): left side over right", inequality, 1),
        ];
    }

    /// <summary>The L2 norm of the difference of two weights, whose supports may differ.</summary>
    private static double Distance(DiscreteWeight first, DiscreteWeight second) =>
        Math.Sqrt(
            first
                .Taps.Concat(second.Taps.Select(tap => tap with { Mass = -tap.Mass }))
                .AggregateBy(tap => (tap.Layer, tap.Row, tap.Column), 0.0, (sum, tap) => sum + tap.Mass)
                .Sum(cell => cell.Value * cell.Value)
        );
}
