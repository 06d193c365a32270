using Composite.Core.Kernels;

namespace Composite.Core.Paper.Selection;

/// <summary>Finds the λ of least loss, on a ladder whose every rung doubles the weight's length.</summary>
/// <param name="smoothness">The γ and β of the weights.</param>
/// <param name="cell">The size of a cell along each axis, where the grid spans 2.</param>
internal sealed class LambdaSearch(Smoothness smoothness, double[] cell)
{
    /// <summary>The half-length, in half-axes, beyond which the search does not climb.</summary>
    private const double Longest = 0.5;

    /// <summary>
    /// The descent ends at this multiple of the least loss. Among weights that are far too wide, and have all lost the
    /// same features, the loss wavers by less.
    /// </summary>
    private const double ClearlyWorse = 1.5;

    /// <summary>Losses with a ratio below this differ only by rounding.</summary>
    private const double Tie = 1.000001;

    /// <summary>The share of the progress still ahead that each trial leaves, as their number is not known.</summary>
    private const double ProgressLeft = 0.75;

    /// <summary>λ is about this power of the half-length of the cube, the slab or the box.</summary>
    private readonly double exponent =
        cell.Length == 1 && smoothness.Zone(1) != Zone.P4
            ? smoothness.Gamma
            : Math.Min(smoothness.Gamma, 1) * smoothness.Beta;

    /// <summary>Searches outwards from a first guess, which stands if no loss is finite.</summary>
    /// <param name="guess">A λ in (0, 1].</param>
    /// <param name="loss">The loss of a λ, or infinity if it cannot be used.</param>
    /// <param name="work">Each trial gets a part of it.</param>
    public double Least(double guess, Func<double, Workload, double> loss, Workload work)
    {
        double halfCell = cell.Min() / 2,
            start = Math.Max(guess, Math.Pow(halfCell, exponent));
        double Lambda(double rung) => start * Math.Pow(2, exponent * rung);
        double Rung(double lambda) => Math.Log2(lambda / start) / exponent;

        // At the bottom even a staircase, of half-length λ^(1/γβ), lies within one cell.
        double bottom = Rung(Math.Pow(halfCell, Math.Max(exponent, smoothness.Gamma * smoothness.Beta))),
            top = Math.Max(0, Rung(Math.Pow(Longest, exponent))),
            best = 0,
            least = double.PositiveInfinity,
            ahead = 1;
        Dictionary<double, double> losses = [];
        double Try(double rung)
        {
            double found = losses[rung] = loss(Lambda(rung), work.Part(1 - ahead, 1 - (ahead *= ProgressLeft)));
            (best, least) = found < least ? (rung, found) : (best, least);
            return found;
        }

        int low = 0,
            high = 0;
        while (Try(low) <= ClearlyWorse * least && low > bottom)
        {
            low--;
        }

        // Wide weights are dear, so the climb ends at the first rise. Weights within one cell tie.
        while (losses[high] <= Tie * least && double.IsFinite(least) && high + 1 <= top)
        {
            Try(++high);
        }

        double[] halfway = [best - 0.5, best + 0.5];
        foreach (double rung in halfway.Where(rung => rung > low && rung <= top))
        {
            Try(rung);
        }

        double shift = 0.5 * Vertex(Loss(best - 0.5), least, Loss(best + 0.5));
        return double.IsFinite(least) ? Lambda(best + shift) : guess;

        double Loss(double rung) => losses.GetValueOrDefault(rung, double.NaN);
    }

    /// <summary>The least point of the parabola through values at −1, 0 and 1, or 0 if it has none.</summary>
    private static double Vertex(double before, double middle, double after)
    {
        double vertex = (before - after) / (2 * (before - middle + (after - middle)));
        return double.IsFinite(vertex) ? vertex : 0;
    }
}
