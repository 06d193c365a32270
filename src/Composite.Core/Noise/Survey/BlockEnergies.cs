using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// A small box of the data, split by polynomial degree into orthogonal bands. White noise has the same energy per
/// dimension in each band, independently; a signal has less and less as the degree rises. So blocks can be chosen for
/// their low <see cref="Texture"/> without biasing their <see cref="Fine"/> energy.
/// </summary>
/// <param name="Level">The mean value.</param>
/// <param name="Spread">The energy per dimension of all degrees but 0: the variance of the values.</param>
/// <param name="Texture">The energy per dimension of the middle degrees, above the trend.</param>
/// <param name="TextureDimensions">The number of those dimensions, which is 0 in a block of a few cells.</param>
/// <param name="Fine">The energy per dimension of all higher degrees.</param>
/// <param name="FineDimensions">The number of those dimensions, at least 1.</param>
/// <param name="Decay">The energy per dimension of the lower of the fine degrees over that of the rest, or NaN.</param>
internal sealed record BlockEnergies(
    double Level,
    double Spread,
    double Texture,
    int TextureDimensions,
    double Fine,
    int FineDimensions,
    double Decay
)
{
    /// <summary>The value of a measure that a share of the blocks stay below.</summary>
    public static double Quantile(List<BlockEnergies> blocks, Func<BlockEnergies, double> measure, double share)
    {
        double[] values = new double[blocks.Count];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = measure(blocks[index]);
        }

        return Order.Quantile(values, share);
    }

    /// <summary>
    /// How far the lowest tenth of some energies lies below their median, over what noise with this scatter gives.
    /// It reorders them.
    /// </summary>
    public static double LowerSpread(double[] energies, double scatter)
    {
        const double LowestTenthOfNormal = 1.28;
        return Math.Log(Order.Quantile(energies, 0.5) / Order.Quantile(energies, 0.1))
            / (LowestTenthOfNormal * scatter);
    }

    /// <summary>The relative standard deviation of the energy of Gaussian noise in so many dimensions.</summary>
    public static double Scatter(double dimensions) => Math.Sqrt(2 / Math.Max(1, dimensions));
}
