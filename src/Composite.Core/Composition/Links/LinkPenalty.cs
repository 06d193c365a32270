using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.Links;

/// <summary>A penalty on the squared differences of a spline's coefficients.</summary>
/// <param name="Order">The order of the differences, from 2 to 4.</param>
/// <param name="Local">Whether the weights vary along the curve, as a cusp or a front needs.</param>
/// <param name="Weights">One for each difference, in units of <see cref="LinkEquations.Mass"/>.</param>
internal sealed record LinkPenalty(int Order, bool Local, double[] Weights)
{
    /// <summary>Beyond this weight the data would be lost in rounding.</summary>
    public const double Stiffest = 1e10;

    public const double Slackest = 1e-6;

    private static readonly double[][] Stencils =
    [
        [1, -2, 1],
        [-1, 3, -3, 1],
        [1, -4, 6, -4, 1],
    ];

    public double[] Stencil => Stencils[Order - 2];

    /// <summary>An even penalty that leaves about so many degrees of freedom.</summary>
    public static LinkPenalty Even(int order, int knots, double freedom) =>
        new(
            order,
            false,
            Vectors.Filled(knots - order, Math.Min(Stiffest, Math.Pow(knots / Math.PI / freedom, 2 * order)))
        );

    /// <summary>Adds the penalty's matrix to a band matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double[] band, double mass)
    {
        double[] stencil = Stencil;
        for (int j = 0; j < Weights.Length; j++)
        {
            for (int a = 0; a < stencil.Length; a++)
            {
                double factor = mass * Weights[j] * stencil[a];
                for (int b = a; b < stencil.Length; b++)
                {
                    band[((j + a) * LinkEquations.Band) + b - a] += factor * stencil[b];
                }
            }
        }
    }
}
