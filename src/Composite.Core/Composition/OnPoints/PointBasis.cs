using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>A basis given by its values, a row for each point.</summary>
internal sealed class PointBasis(Dense design, Term[] terms) : IBasis
{
    public Term[] Terms => terms;

    public void Evaluate(double[] coefficients, double[] values, Workload work) =>
        design.Times(coefficients).CopyTo(values, 0);

    public double[] Project(double[] values, Workload work) => design.TransposeTimes(values);

    public Dense Gram(double[] weights, Workload work) => design.Gram(weights, work);
}
