using System.Buffers;
using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>
/// G may become h(G) for any monotone h, since f can undo that. A step that holds f still would resist such a change,
/// and G would keep the bunching of its start. So the data's say in those directions is taken out of the step, and
/// the prior picks the smoothest G with the same level sets.
/// </summary>
internal static class Gauge
{
    /// <summary>The number of Chebyshev polynomials that span h.</summary>
    private const int Degrees = 8;

    /// <summary>The share of the data's say that remains, as damping.</summary>
    private const double Damping = 1e-4;

    /// <summary>Replaces a Newton system by its Schur complement, given the cells' terms of both its sides.</summary>
    public static void Release(
        IBasis basis,
        double[] index,
        Spline link,
        (double[] Curvature, double[] Pull) cells,
        (Dense Curvature, double[] Pull) system,
        Workload work
    )
    {
        var pool = ArrayPool<double>.Shared;
        double[] current = pool.Rent(index.Length),
            previous = pool.Rent(index.Length),
            weighted = pool.Rent(index.Length),
            moments = new double[(2 * Degrees) - 1];
        var mixed = new Dense(Degrees, system.Pull.Length + 1);
        for (int degree = 0; degree < moments.Length; degree++)
        {
            Advance(degree, index, link, current, previous);
            (current, previous) = (previous, current);
            moments[degree] = Vectors.Dot(cells.Curvature, current);
            if (degree < Degrees)
            {
                Vectors.Multiply(cells.Curvature, current, weighted);
                basis.Project(weighted, work).CopyTo(mixed.Row(degree));
                mixed.Row(degree)[^1] = Vectors.Dot(cells.Pull, current);
            }
        }

        Array.ForEach([current, previous, weighted], array => pool.Return(array));
        var gram = Dense.Of(
            Degrees,
            Degrees,
            (i, j) =>
                ((1 + Damping) * (moments[i + j] + moments[Math.Abs(i - j)]) / 2) + (i == j ? 1e-9 * moments[0] : 0)
        );
        new Cholesky(gram).Whiten(mixed, Workload.Serial);
        for (int degree = 0; degree < Degrees; degree++)
        {
            double[] row = mixed.Row(degree)[..^1].ToArray();
            system.Curvature.AddOuter(-1, row);
            Vectors.Add(-mixed.Row(degree)[^1], row, system.Pull);
        }
    }

    /// <summary>Overwrites the polynomial before the last with the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(int degree, double[] index, Spline link, double[] last, double[] before)
    {
        double middle = (link.Low + link.High) / 2,
            scale = 2 / (link.High - link.Low);
        for (int i = 0; i < index.Length; i++)
        {
            double t = (index[i] - middle) * scale;
            before[i] =
                degree > 1 ? (2 * t * last[i]) - before[i]
                : degree == 1 ? t
                : 1;
        }
    }
}
