using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>The slow offset a and gain b of the model a + b · f(G). They average about 0 and 1.</summary>
internal sealed class Lighting
{
    /// <summary>The gain stays above this, so that f keeps its sign and the data can be divided by it.</summary>
    private const double LeastGain = 0.02;

    private readonly IBasis basis;
    private readonly Sample sample;
    private readonly Ridge offset,
        gain;
    private readonly Dense plain;

    /// <summary>
    /// Continues from the lighting of other cells, or else gives the offset all that is slow in the data.
    /// </summary>
    public Lighting(IBasis basis, Sample sample, (double[] Offset, double[] Gain)? start, Workload work)
    {
        (this.basis, this.sample) = (basis, sample);
        offset = new Ridge(basis.Terms, start?.Offset ?? []);
        gain = new Ridge(basis.Terms, start?.Gain ?? []);
        int count = sample.Values.Length;
        (Offset, Gain, Values, Weights) = (new double[count], new double[count], new double[count], new double[count]);
        plain = basis.Gram(sample.Weights, work);
        if (start is null)
        {
            double mean = sample.Mean(sample.Values);
            double[] pull = Vectors.Of(count, i => sample.Weights[i] * (sample.Values[i] - mean));
            Move(offset, plain.Copy(), pull, Vectors.Dot(pull, sample.Values) / sample.Present, work);
        }

        Apply(work);
    }

    public double[] Offset { get; }

    public double[] Gain { get; }

    /// <summary>The data as the link sees them, (y − a) / b.</summary>
    public double[] Values { get; }

    /// <summary>Their weights.</summary>
    public double[] Weights { get; }

    public (double[] Offset, double[] Gain) Coefficients => (offset.Coefficients, gain.Coefficients);

    public double Freedom => offset.Freedom + gain.Freedom;

    /// <summary>One step for the offset and one for the gain, given f(G) at each cell.</summary>
    public void Improve(double[] shape, double variance, Workload work)
    {
        // The gain turns about the mean of f, where it interferes least with the offset.
        double pivot = sample.Mean(shape);
        Pull(shape, null);
        Move(offset, plain.Copy(), Values, variance, work);
        basis.Evaluate(offset.Coefficients, Offset, work);
        Pull(shape, pivot);
        double[] step = Move(gain, basis.Gram(Weights, work), Values, variance, work);
        Vectors.Add(-pivot, step, offset.Coefficients);
        Apply(work);
    }

    private double[] Move(Ridge ridge, Dense curvature, double[] cells, double variance, Workload work)
    {
        double[] pull = basis.Project(cells, work);
        variance = Math.Max(variance, sample.LeastVariance);
        Vectors.Scale(1 / variance, pull);
        Vectors.Scale(1 / variance, curvature.Values);
        double[] step = ridge.Step(curvature, pull, null, 2, Workload.Serial);
        Vectors.Add(1, step, ridge.Coefficients);
        return step;
    }

    /// <summary>Borrows the values and weights for the cells' terms of a Newton system.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pull(double[] shape, double? pivot)
    {
        for (int i = 0; i < shape.Length; i++)
        {
            double lever = pivot.HasValue ? shape[i] - pivot.Value : 1;
            Values[i] = sample.Weights[i] * lever * (sample.Values[i] - Offset[i] - (Gain[i] * shape[i]));
            Weights[i] = sample.Weights[i] * lever * lever;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Workload work)
    {
        basis.Evaluate(offset.Coefficients, Offset, work);
        basis.Evaluate(gain.Coefficients, Gain, work);
        for (int i = 0; i < Gain.Length; i++)
        {
            Gain[i] = double.MaxNative(1 + Gain[i], LeastGain);
            Values[i] = (sample.Values[i] - Offset[i]) / Gain[i];
            Weights[i] = sample.Weights[i] * Gain[i] * Gain[i];
        }
    }
}
