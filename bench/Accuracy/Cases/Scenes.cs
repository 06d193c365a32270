using System.Numerics.Tensors;
using static System.Math;

namespace Composite.Accuracy.Cases;

/// <summary>
/// Random scenes without long level sets, where long weights can only invent structure. Lengths are in cells.
/// </summary>
internal static class Scenes
{
    /// <summary>These can be drawn in any rank.</summary>
    public static readonly Twins[] Fields =
    [
        new(Matern("rough-field", smoothness: 0.6, length: 12), Matern("coarse-field", smoothness: 0.8, length: 9)),
        new(Matern("soft-field", smoothness: 1.5, length: 6), Matern("mild-field", smoothness: 2, length: 5)),
        new(Matern("smooth-field", smoothness: 8, length: 1.4), Matern("glassy-field", smoothness: 12, length: 0.9)),
        new(Spots("spots", spacing: 14, width: 1.6), Spots("specks", spacing: 11, width: 1.3)),
        new(Spots("granules", spacing: 9, width: 2.4), Spots("vesicles", spacing: 12, width: 2.9)),
    ];

    public static readonly Twins[] Threads =
    [
        new(Beaded("necklaces", period: 8, depth: 1, width: 1.4), Beaded("chains", period: 10, depth: 0.9, width: 1.6)),
        new(Beaded("fibres", period: 15, depth: 0.5, width: 1), Beaded("strands", period: 12, depth: 0.4, width: 1.1)),
    ];

    /// <summary>The dead leaves model has the edges and the scaling of photographs.</summary>
    public static readonly Twins[] Leaves =
    [
        new(DeadLeaves("pebbles", least: 3, texture: 0.04), DeadLeaves("gravel", least: 2.5, texture: 0.03)),
        new(DeadLeaves("patches", least: 9, texture: 0.12), DeadLeaves("quilt", least: 8, texture: 0.14)),
        new(DeadLeaves("petals", least: 6, texture: 0.02), DeadLeaves("scales", least: 7, texture: 0.05)),
    ];

    private static Truth Matern(string name, double smoothness, double length) =>
        new(name, (shape, random) => MaternField(shape, random, smoothness, length));

    private static double[] MaternField(int[] shape, Random random, double smoothness, double length) =>
        Arrays.RandomField(
            shape,
            random,
            k => Pow(1 + Pow(Tau * length * TensorPrimitives.Norm(k), 2), -(smoothness + (k.Length / 2.0)) / 2)
        );

    private static Truth Spots(string name, double spacing, double width) =>
        new(
            name,
            (shape, random) =>
            {
                // A line needs wider gaps than a plane to leave as much background.
                double share = Pow(spacing, -Max(shape.Length, 1.6));
                double[] points = Arrays.Tabulate(
                    shape,
                    _ => random.NextDouble() < share ? Between(random, 0.25, 1) : 0
                );
                return Arrays.Blur(points, shape, width);
            }
        );

    /// <summary>Wandering threads, whose brightness dips by this depth about once in each period.</summary>
    private static Truth Beaded(string name, double period, double depth, double width) =>
        new(
            name,
            (shape, random) =>
            {
                const double Step = 0.25, Length = 70, CellsPerThread = 900;
                double[] values = new double[Arrays.Count(shape)];
                for (int thread = 0; thread < values.Length / CellsPerThread; thread++)
                {
                    (double y, double x) = (Between(random, 0, shape[0]), Between(random, 0, shape[1]));
                    (double heading, double phase) = (Between(random, 0, Tau), Between(random, 0, Tau));
                    (double bend, double brightness) = (Between(random, -0.04, 0.04), Between(random, 0.4, 1));
                    for (double run = 0; run < Length && y >= 0 && x >= 0 && y < shape[0] && x < shape[1]; run += Step)
                    {
                        values[((int)y * shape[1]) + (int)x] += brightness * (1 - (depth * Pow(Sin(phase), 2)));
                        heading += Step * (bend + Between(random, -0.2, 0.2));
                        phase += Step * Between(random, -2, 4) * PI / period;
                        (y, x) = (y + (Step * Sin(heading)), x + (Step * Cos(heading)));
                    }
                }

                return Arrays.Blur(values, shape, width);
            }
        );

    /// <summary>Shaded discs that hide one another, with radii of density r⁻³, each grainy or striped.</summary>
    private static Truth DeadLeaves(string name, double least, double texture) =>
        new(
            name,
            (shape, random) =>
            {
                const double LensBlur = 0.6;
                double[] grain = MaternField(shape, random, smoothness: 0.4, length: 2);
                double[] values = Array.ConvertAll(grain, value => 0.5 + (texture * value));
                for (int leaf = 0; leaf < values.Length / (4 * least * least); leaf++)
                {
                    double radius = Min(least / Sqrt(1 - random.NextDouble()), shape[0] / 3.0);
                    (double y, double x) = (Between(random, 0, shape[0]), Between(random, 0, shape[1]));
                    (double sin, double cos) = SinCos(Between(random, 0, Tau));
                    (double level, double shading) = (random.NextDouble(), Between(random, 0, 0.15) / radius);
                    (double contrast, double pitch) = (Between(random, 0, texture), Between(random, 0.5, 1.6));
                    bool striped = random.Next(3) == 0;
                    for (int row = (int)Max(y - radius, 0); row < Min(y + radius, shape[0]); row++)
                    {
                        for (int column = (int)Max(x - radius, 0); column < Min(x + radius, shape[1]); column++)
                        {
                            if (double.Hypot(row - y, column - x) < radius)
                            {
                                int cell = (row * shape[1]) + column;
                                double across = ((row - y) * sin) + ((column - x) * cos);
                                double pattern = striped ? 2 * Sin(pitch * across) : grain[cell];
                                values[cell] = level + (shading * across) + (contrast * pattern);
                            }
                        }
                    }
                }

                return Arrays.Blur(values, shape, LensBlur);
            }
        );

    private static double Between(Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());
}
