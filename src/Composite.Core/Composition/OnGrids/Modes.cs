using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using MathNet.Numerics.LinearAlgebra;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Functions on [0, 1] in order of roughness: the cubics, and then the eigenfunctions of the fourth derivative's
/// energy. Like cosines they resolve the whole interval evenly, and like polynomials they leave its ends free.
/// </summary>
internal static class Modes
{
    public const int Count = 40;

    private const int Knots = 64;

    private const int Cubics = 4;

    private static readonly Spline[] Splines = Build();

    /// <summary>The first modes at some places, a row for each place, and their slopes.</summary>
    public static (Dense Values, Dense Slopes) At(double[] places, int count)
    {
        Dense values = new(count, places.Length),
            slopes = new(count, places.Length);
        for (int mode = 0; mode < count; mode++)
        {
            Splines[mode].Evaluate(places, values.Row(mode), slopes.Row(mode));
        }

        return (values.Transpose(), slopes.Transpose());
    }

    private static Spline[] Build()
    {
        double[] stencil = LinkPenalty.Even(Cubics, Knots, 1).Stencil;
        var differences = Dense.Of(Knots - Cubics, Knots, (i, j) => j >= i && j <= i + Cubics ? stencil[j - i] : 0);
        var energy = differences.Transpose().Times(differences);
        var vectors = Matrix<double>.Build.Dense(Knots, Knots, energy.Values).Evd(Symmetricity.Symmetric).EigenVectors;

        // Gram-Schmidt on a fine grid gives each mode a mean square of 1, and all but the first a mean of 0.
        double[] places = Vectors.Of(4 * Knots, i => (i + 0.5) / (4 * Knots)),
            slopes = new double[places.Length];
        var values = new Dense(Count, places.Length);
        var modes = new Spline[Count];
        for (int mode = 0; mode < Count; mode++)
        {
            double[] c = Vectors.Of(
                Knots,
                i => mode < Cubics ? Math.Pow((2.0 * i / (Knots - 1)) - 1, mode) : vectors[i, mode]
            );
            modes[mode] = new Spline(0, 1, c);
            modes[mode].Evaluate(places, values.Row(mode), slopes);
            for (int earlier = 0; earlier < mode; earlier++)
            {
                double overlap = Vectors.Dot(values.Row(mode), values.Row(earlier)) / places.Length;
                Vectors.Add(-overlap, values.Row(earlier), values.Row(mode));
                Vectors.Add(-overlap, modes[earlier].Coefficients, c);
            }

            double scale = Math.Sqrt(places.Length / Vectors.Dot(values.Row(mode), values.Row(mode)));
            Vectors.Scale(scale, values.Row(mode));
            Vectors.Scale(scale, c);
        }

        return modes;
    }
}
