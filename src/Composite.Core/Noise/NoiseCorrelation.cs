using System.Diagnostics;
using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core;

/// <summary>
/// How the noise of a cell goes with that of the cells around it: as if white noise had passed through a filter. Its
/// axes are those of the data that are longer than 1.
/// </summary>
public sealed record NoiseCorrelation
{
    /// <summary>The share of its first tap at which a recursion's kernel is cut off.</summary>
    private const double Negligible = 0.01;

    /// <summary>The most taps of a kernel. Its correlations take their square in time.</summary>
    private const int MostTaps = 20_000;

    private readonly Lazy<Covariance> covariance;

    /// <summary>The correlation of white noise after a filter.</summary>
    /// <param name="kernel">The filter's taps, on one to three axes. Their scale does not matter.</param>
    public NoiseCorrelation(Grid kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        Require.That(kernel.Rank <= Extent.Slots, nameof(kernel), "of one to three axes", kernel);
        Require.That(kernel.Count <= MostTaps, nameof(kernel), $"of at most {MostTaps} cells", kernel);
        double squares = 0;
        foreach (double tap in kernel.Values)
        {
            squares += tap * tap;
        }

        Require.That(double.IsNormal(squares), nameof(kernel), "finite, and not 0 throughout", kernel);
        Kernel = kernel.Map(tap => tap / Math.Sqrt(squares));
        covariance = new(() => Covariance.Of(Kernel));
    }

    /// <summary>The filter, scaled so that it keeps the variance.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Kernel { get; }

    /// <summary>Noise whose correlation falls geometrically with the distance along each axis.</summary>
    /// <param name="neighbours">For each axis, the correlation of adjacent cells: from −0.95 to 0.95.</param>
    public static NoiseCorrelation OfNeighbours(params double[] neighbours)
    {
        ArgumentNullException.ThrowIfNull(neighbours);
        Require.That(neighbours.Length is >= 1 and <= 3, nameof(neighbours), "one to three long", neighbours.Length);
        double[][][] taps = Array.ConvertAll(neighbours, ratio =>
        {
            Require.That(Math.Abs(ratio) <= 0.95, nameof(neighbours), "from −0.95 to 0.95", ratio);
            int length = 1 + (int)Math.Ceiling(Math.Log(Negligible) / Math.Log(Math.Abs(ratio)));
            return AxisProduct.Matrix(length, 1, (lag, _) => Math.Pow(ratio, lag));
        });
        return new(Grid.Wrap(Array.ConvertAll(taps, axis => axis.Length), AxisProduct.Apply([1], taps)));
    }

    /// <summary>The correlation between cells that lie so many apart along each axis.</summary>
    public double At(params int[] lag)
    {
        ArgumentNullException.ThrowIfNull(lag);
        Require.That(lag.Length == Kernel.Rank, nameof(lag), $"{Kernel.Rank} long, one per axis", $"{lag.Length} long");
        return covariance.Value[Extent.Of(lag, absent: 0)];
    }

    /// <inheritdoc/>
    public bool Equals(NoiseCorrelation? other) => other is not null && Kernel.Equals(other.Kernel);

    /// <inheritdoc/>
    public override int GetHashCode() => Kernel.GetHashCode();

    /// <summary>The correlation of adjacent cells along each axis, and along a diagonal if that is stronger.</summary>
    public override string ToString()
    {
        double[] along = new double[Kernel.Rank];
        for (int axis = 0; axis < along.Length; axis++)
        {
            int[] lag = new int[along.Length];
            lag[axis] = 1;
            along[axis] = At(lag);
        }

        static string Text(double value) => FormattableString.Invariant($"{Math.Round(value, 2) + 0:F2}");
        double oblique = covariance.Value.Lags
            .Where(lag => lag.Step.Longest <= 1 && lag.Step is { Layers: >= -1, Rows: >= -1, Columns: >= -1 })
            .Where(lag => lag.Step != default)
            .Select(lag => lag.Value)
            .DefaultIfEmpty()
            .MaxBy(Math.Abs);
        return $"neighbours correlate by {string.Join(", ", along.Select(Text))}"
            + (Math.Abs(oblique) > along.Max(Math.Abs) + 0.005 ? $" and diagonally by {Text(oblique)}" : "");
    }

    /// <summary>The correlations, for data with so many axes longer than 1.</summary>
    internal Covariance For(int rank)
    {
        Require.That(Kernel.Rank == rank, "correlation", $"of {rank} axes, like the data", $"of {Kernel.Rank}");
        return covariance.Value;
    }

    /// <summary>Noise of variance 1 with this correlation, on a shape without axes of length 1.</summary>
    internal double[] Simulate(IReadOnlyList<int> shape, RandomStream random)
    {
        _ = For(shape.Count);
        Extent size = Extent.Of([.. shape], absent: 1),
            sides = Extent.Of(Kernel.Shape.AsSpan(), absent: 1),
            padded = Extent.Of(slot => size[slot] + sides[slot] - 1);
        double[] white = new double[padded.Count],
            noise = new double[size.Count];
        foreach (ref double value in white.AsSpan())
        {
            value = random.Normal();
        }

        for (int row = 0; row < size.Layers * size.Rows; row++)
        {
            for (int tap = 0; tap < Kernel.Count; tap++)
            {
                Extent at = sides.Cell(tap);
                int first = padded.Index((row / size.Rows) + at.Layers, (row % size.Rows) + at.Rows, at.Columns);
                AxisProduct.AddMultiple(
                    Kernel.Values[tap],
                    white.AsSpan(first, size.Columns),
                    noise.AsSpan(row * size.Columns, size.Columns)
                );
            }
        }

        return noise;
    }
}
