using static System.Math;

namespace Composite.Accuracy.Cases;

/// <summary>Composite functions f(G(x)) on [-1, 1]^d: a rough f of a smooth G.</summary>
internal static class Functions
{
    public static readonly Twins[] Curves =
    [
        new(
            Of("two-cusps", x => Pow(Abs((x - 0.35) * (x + 0.52)), 0.4)),
            Of("arches", x => Pow(Abs(Cos((3.3 * x) + (x * x))), 0.6))
        ),
        new(Of("zigzag", x => Asin(Sin((7 * x) + (2 * x * x)))), Of("ramps", x => Max(Sin((6 * x) - 1), 0.4 * x))),
        new(
            Of("terraces", x => Floor((2.6 * x) + Sin(4 * x))),
            Of("sawtooth", x => Exp(x + 0.7) - Floor(Exp(x + 0.7)))
        ),
        new(
            Of("chirp", x => Sin(14 * (x + 1) * (x + 1))),
            Of("ringing", x => Exp(-1.5 * x) * Cos(55 * Sqrt(x + 1.15)))
        ),
        new(
            Of("lines", x => Bell(x + 0.7, 0.012) + (0.5 * Bell(x + 0.1, 0.04)) + (0.7 * Bell(x - 0.62, 0.02))),
            Of("doublet", x => Peak(x - 0.2, 0.015) + (0.6 * Peak(x - 0.29, 0.02)) + (0.4 * Peak(x + 0.5, 0.07)))
        ),
        new(Of("swell", x => Sin(2.7 * x) + (0.4 * x * x)), Of("decay", x => Exp(-2 * x) + (2 * Bell(x - 0.3, 0.4)))),
        new(
            Of("switches", x => Tanh(12 * Sin((5 * x) + 0.4))),
            Of("edge", x => (1 - (0.3 * x)) * Atan(60 * (x + 0.23)))
        ),
    ];

    public static readonly Twins[] Surfaces =
    [
        new(
            Of("parabola-cusp", (x, y) => Pow(Abs(y - (0.8 * x * x) + 0.35), 0.6)),
            Of("oval-cusp", (x, y) => Pow(Abs(Hypot(x + (0.3 * y), 1.3 * y) - 0.7), 0.45))
        ),
        new(
            Of("pleats", (x, y) => Asin(Sin((5 * x) + (2 * y) + (1.5 * y * y)))),
            Of("crease", (x, y) => Abs(Cos((2.5 * y) - (1.5 * x) + (0.7 * Sin(2 * x)))))
        ),
        new(
            Of("shore", (x, y) => Tanh(18 * (x - (0.3 * Cos(3.4 * y)) + (0.4 * y)))),
            Of("peanut", (x, y) => Atan(25 * ((Hypot(x - 0.45, y) * Hypot(x + 0.45, y - 0.2)) - 0.36)))
        ),
        new(
            Of("ripples", (x, y) => Cos(17 * Hypot(x + 0.4, (0.8 * y) - 0.3))),
            Of("fringes", (x, y) => Sin((13 * x) - (6 * y) + (7 * Bell(Hypot(x, y), 0.7))))
        ),
        new(
            Of("beds", (x, y) => Layers(x + (0.5 * y) + (0.2 * Sin(2.6 * y)), 0.8)),
            Of("dome", (x, y) => Layers(y + (0.5 * Bell(x - 0.2, 0.6)), 0.55))
        ),
        new(
            Of("hills", (x, y) => Bell(Hypot(x - 0.4, y), 0.5) + (0.7 * Bell(Hypot(x + 0.5, y - 0.4), 0.35))),
            Of("swell", (x, y) => (Sin((2 * x) + 0.5) * Cos(1.7 * y)) + (0.3 * y))
        ),
        new(
            Of("plateau", (x, y) => (Hypot(x - 0.1, (1.4 * y) + (0.4 * x)) < 0.65 ? 1 : 0) + (0.25 * x)),
            Of("terraces", (x, y) => Floor((1.3 * y) + (0.8 * x) + (0.4 * Sin(2.2 * x))))
        ),
        new(
            Of("chirp", (x, y) => Sin(4 * Pow(1.4 + x + (0.35 * y), 2))),
            Of("fan", (x, y) => Cos(22 * Atan2(y + 0.2, x + 1.5)))
        ),
        new(
            Of("crest", (x, y) => Peak(y - (0.5 * Sin((2 * x) + 1)), 0.06)),
            Of("halo", (x, y) => Bell(Hypot(x + 0.15, y - 0.1) - 0.6, 0.07))
        ),
    ];

    public static readonly Twins[] Volumes =
    [
        new(
            Of("bowl-cusp", (x, y, z) => Pow(Abs(z + 0.3 - (0.5 * x * x) - (0.4 * y * y)), 0.6)),
            Of("tube-kink", (x, y, z) => Abs(Hypot(x - (0.3 * z), y + (0.2 * z * z)) - 0.55))
        ),
        new(
            Of("beds", (x, y, z) => Layers((0.6 * x) + (0.2 * y) + (0.2 * Sin(1.5 * z)), 0.9)),
            Of("onion", (x, y, z) => Cos(8 * Hypot(Hypot(x + 0.6, y - 0.4), z + 0.8)))
        ),
        new(
            Of("torus", (x, y, z) => Tanh(12 * (Hypot(Hypot(x, y) - 0.55, z - (0.2 * x)) - 0.3))),
            Of("egg", (x, y, z) => (Hypot(Hypot(x, 1.2 * y), z + (0.3 * x)) < 0.7 ? 1 : 0) + (0.2 * y))
        ),
        new(
            Of("hill", (x, y, z) => Bell(Hypot(Hypot(x - 0.2, y), z + 0.3), 0.7)),
            Of("swell", (x, y, z) => Sin((1.8 * x) + (y * z)) + (0.5 * Cos(2 * y)))
        ),
    ];

    private static double Hypot(double x, double y) => double.Hypot(x, y);

    private static double Bell(double x, double width) => Exp(-Pow(x / width, 2));

    private static double Peak(double x, double width) => 1 / (1 + Pow(x / width, 2));

    /// <summary>Four waves whose sizes fall with frequency as those of a Hölder function do.</summary>
    private static double Layers(double depth, double smoothness) =>
        Enumerable.Range(0, 4).Sum(j => Pow(2.2, -smoothness * j) * Sin((3 * Pow(2.2, j) * depth) + (j * j)));

    private static Truth Of(string name, Func<double, double> f) => Sampled(name, p => f(p[0]));

    private static Truth Of(string name, Func<double, double, double> f) => Sampled(name, p => f(p[0], p[1]));

    private static Truth Of(string name, Func<double, double, double, double> f) =>
        Sampled(name, p => f(p[0], p[1], p[2]));

    private static Truth Sampled(string name, Func<double[], double> f) =>
        new(name, (shape, _) => Arrays.Sample(shape, f));
}
