using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>
/// Fits y = f(G) from a start for G, on a grid or at points. In turn, f is a curve through the pairs (G, y), and G
/// takes a penalised Gauss-Newton step. G keeps a standard deviation of 1.
/// </summary>
internal sealed class Alternation
{
    /// <summary>What a degree of freedom costs when fits are compared. Mallows' 2 would ignore the search.</summary>
    private const double Price = 3;

    /// <summary>A round that gains less than this many variances of the noise is the last.</summary>
    private const double Settled = 0.3;

    /// <summary>On more cells than this G is only polished, and its gauge stays as a sample of them left it.</summary>
    private const int MostGauged = 300_000;

    /// <summary>Nor is the gauge free if this share of the link has no data: G would draw them into clumps.</summary>
    private const double MostVacant = 0.3;

    /// <summary>The shares of a step that are tried in turn.</summary>
    private static readonly double[] Strides = [1, 0.4, 0.1];

    private readonly IBasis basis;
    private readonly double[] shape,
        slope;
    private double[] spare;

    public Alternation(IBasis basis, Sample sample, double[] start, Lighting? lighting, Workload work)
    {
        (this.basis, Sample, Lighting) = (basis, sample, lighting);
        int count = sample.Values.Length;
        (Index, spare, shape, slope) = (new double[count], new double[count], new double[count], new double[count]);
        double[] coefficients = new double[basis.Terms.Length];
        start.CopyTo(coefficients, 0);
        Place(coefficients, Index, work);
        Ridge = new Ridge(basis.Terms, coefficients);
        Link = LinkSmoother.First(Equations(Index, work), sample);
    }

    public Sample Sample { get; }

    public Lighting? Lighting { get; }

    public Ridge Ridge { get; }

    /// <summary>G at each cell or point.</summary>
    public double[] Index { get; private set; }

    public LinkFit Link { get; private set; }

    public double Freedom => Link.Freedom + Ridge.Freedom + (Lighting?.Freedom ?? 0);

    public double Variance => Sample.Variance(Link.Misfit, Freedom);

    /// <summary>The estimated squared error of predicting the sample anew.</summary>
    public double Risk => Link.Misfit + (Price * Freedom * Variance);

    private double[] Values => Lighting?.Values ?? Sample.Values;

    private double[] Weights => Lighting?.Weights ?? Sample.Weights;

    /// <summary>Runs at most so many rounds.</summary>
    public Alternation Run(int rounds, Workload work)
    {
        for (int round = 0, idle = 0; round < rounds && idle < 2; round++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double before = Risk;
            Relight(work);
            Step(work);
            Link = LinkSmoother.Improve(Link, Sample, 2);
            idle = Math.Abs(before - Risk) < Settled * Variance ? idle + 1 : 0;
        }

        return this;
    }

    /// <summary>Chooses the kind of the link's penalty anew.</summary>
    public Alternation Relink()
    {
        Link = LinkSmoother.Best(Link.Equations, Sample);
        return this;
    }

    /// <summary>f(G) at each cell or point, until the next round.</summary>
    public double[] Shape(Workload work)
    {
        work.ForRuns(
            Index.Length,
            (_, start, end) =>
                Link.Curve.Evaluate(Index.AsSpan(start..end), shape.AsSpan(start..end), slope.AsSpan(start..end))
        );
        return shape;
    }

    private void Relight(Workload work)
    {
        if (Lighting is not null)
        {
            Lighting.Improve(Shape(work), Variance, work);
            Link = new LinkFit(Equations(Index, work), Link.Penalty);
        }
    }

    private void Step(Workload work)
    {
        double variance = Variance,
            mean = Sample.Mean(Index);
        Shape(work);
        work.ForRuns(Index.Length, (_, start, end) => Linearise(start, end, 1 / variance, mean));
        var system = (Curvature: basis.Gram(slope, work), Pull: basis.Project(shape, work));
        if (Index.Length <= MostGauged && Link.Equations.Vacant < MostVacant)
        {
            Gauge.Release(basis, Index, Link.Curve, (slope, shape), system, work);
        }

        double[] step = Ridge.Step(system.Curvature, system.Pull, basis.Project(spare, work), 1, work);
        double Cost(LinkFit link, double[] coefficients) =>
            (link.Misfit / variance) + (2 * link.Freedom) + Ridge.Penalty(coefficients);
        double cost = Cost(Link, Ridge.Coefficients);
        foreach (double stride in Strides)
        {
            double[] trial = [.. Ridge.Coefficients];
            Vectors.Add(stride, step, trial);
            Place(trial, spare, work);
            var link = new LinkFit(Equations(spare, work), Link.Penalty);
            if (Cost(link, trial) < cost)
            {
                (Ridge.Coefficients, Link, Index, spare) = (trial, link, spare, Index);
                return;
            }
        }
    }

    /// <summary>
    /// Turns slope, shape and spare into the cells' curvature, their pull, and their share in G's scale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(int start, int end, double precision, double mean)
    {
        double[] values = Values,
            weights = Weights,
            index = Index,
            plain = Sample.Weights;
        for (int i = start; i < end; i++)
        {
            double lever = precision * weights[i] * slope[i];
            shape[i] = lever * (values[i] - shape[i]);
            slope[i] *= lever;
            spare[i] = plain[i] * (index[i] - mean);
        }
    }

    /// <summary>Evaluates G, and scales it and its coefficients to a standard deviation of 1.</summary>
    private void Place(double[] coefficients, double[] index, Workload work)
    {
        basis.Evaluate(coefficients, index, work);
        Vectors.Multiply(index, index, shape);
        double variance = Sample.Mean(shape) - Math.Pow(Sample.Mean(index), 2),
            scale = variance > 0 ? 1 / Math.Sqrt(variance) : 1;
        Vectors.Scale(scale, coefficients);
        Vectors.Scale(scale, index);
    }

    private LinkEquations Equations(double[] index, Workload work) => new(index, Values, Weights, Sample.Knots, work);
}
