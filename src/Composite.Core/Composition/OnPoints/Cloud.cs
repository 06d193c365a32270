using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// Features and responses in standard units, in random order, so that any run of rows is a fair sample.
/// </summary>
internal sealed record Cloud(Dense Features, double[] Values, double[] Weights)
{
    /// <summary>The least variance of the noise, as a share of the response's.</summary>
    private const double LeastVariance = 1e-10;

    public int Count => Values.Length;

    public Cloud Slice(int first, int most)
    {
        int end = Math.Min(Count, first + most);
        return end - first == Count ? this : new(Features.Slice(first, most), Values[first..end], Weights[first..end]);
    }

    public Cloud Pick(int[] rows) =>
        new(
            Features.Pick(rows),
            Array.ConvertAll(rows, row => Values[row]),
            Array.ConvertAll(rows, row => Weights[row])
        );

    public Sample ToSample() => new(Values, Weights, LeastVariance, (int)Math.Clamp(2 * Math.Sqrt(Count), 8, 160));
}
