using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Composite.Core.Fitting;

namespace Composite.Core.Paper.Selection;

/// <summary>What a rule found at each cell, in 15 bytes, from which a fit makes its grids on demand.</summary>
internal sealed class Choices(Observation observation, DiscreteWeight[] weights)
{
    private const int UnacceptableBit = 1 << 15;

    private readonly ImmutableArray<int> shape = observation.Data.Shape;
    private readonly ImmutableArray<double> spacing = observation.Data.Spacing;
    private readonly double sigma = observation.Sigma;
    private readonly ImmutableArray<string> labels = [.. weights.Select(weight => weight.Name)];
    private readonly Direction?[] directions = [.. weights.Select(weight => weight.Direction)];
    private readonly float[] deviations = new float[observation.Data.Count];
    private readonly ushort[] chosen = new ushort[observation.Data.Count];
    private readonly byte[] strengths = new byte[observation.Data.Count];

    public double[] Estimates { get; } = new double[observation.Data.Count];

    /// <summary>Records a cell. Its deviation is the standard error for σ = 1, or NaN if it has no estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int cell, double estimate, float deviation, int weight, bool acceptable, float strength)
    {
        Estimates[cell] = estimate;
        deviations[cell] = deviation;
        chosen[cell] = (ushort)(weight | (acceptable ? 0 : UnacceptableBit));
        strengths[cell] = (byte)((strength * byte.MaxValue) + 0.5f);
    }

    public bool IsAcceptable(int cell) => (chosen[cell] & UnacceptableBit) == 0;

    /// <summary>The share of the estimated cells at which no weight was acceptable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double UnacceptableShare()
    {
        int count = 0;
        for (int cell = 0; cell < chosen.Length; cell++)
        {
            count += IsAcceptable(cell) || float.IsNaN(deviations[cell]) ? 0 : 1;
        }

        return (double)count / chosen.Length;
    }

    public Fit ToFit(double? lambda, bool directed) =>
        new(Grid.Wrap(shape, Estimates, spacing), () => Expand(cell => sigma * deviations[cell]))
        {
            Selection = new(
                () => Expand(cell => Weight(cell)),
                () => Expand(cell => IsAcceptable(cell) ? 0 : 1),
                labels,
                lambda
            ),
            Direction = directed
                ? new(
                    shape.Length,
                    axis => Expand(cell => directions[Weight(cell)]!.Components[axis]),
                    () => Expand(cell => (double)strengths[cell] / byte.MaxValue)
                )
                : null,
        };

    private int Weight(int cell) => chosen[cell] & ~UnacceptableBit;

    private Grid Expand(Func<int, double> value)
    {
        var values = new double[chosen.Length];
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] = float.IsNaN(deviations[cell]) ? double.NaN : value(cell);
        }

        return Grid.Wrap(shape, values, spacing);
    }
}
