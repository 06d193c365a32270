using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>Smooth functions, none of them constant, at the cells of a grid or at scattered points.</summary>
internal interface IBasis
{
    /// <summary>What is expected of each function's coefficient, in order from plain to intricate.</summary>
    Term[] Terms { get; }

    void Evaluate(double[] coefficients, double[] values, Workload work);

    /// <summary>The inner product of values with each function.</summary>
    double[] Project(double[] values, Workload work);

    /// <summary>The weighted inner products of the functions.</summary>
    Dense Gram(double[] weights, Workload work);
}

/// <summary>The prior of one coefficient.</summary>
/// <param name="Group">Terms of one group share a variance, which is learnt from the data.</param>
/// <param name="Spread">The first guess at the standard deviation, in a G whose own is 1.</param>
internal readonly record struct Term(int Group, double Spread);
