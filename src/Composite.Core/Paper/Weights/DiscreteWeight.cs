using System.Diagnostics;
using System.Runtime.CompilerServices;
using Composite.Core.Paper.Weights;
using Composite.Core.Tiles;

namespace Composite.Core;

/// <summary>A weight's integral over the cell at an offset from the centre.</summary>
internal readonly record struct Tap(int Layer, int Row, int Column, double Mass);

/// <summary>
/// A weight integrated over each cell of a grid of one to three axes. The integrals sum to 1, and the weight's linear
/// estimate at the cell x is Σ integral(t)·value(x + t).
/// </summary>
public sealed class DiscreteWeight : IEquatable<DiscreteWeight>
{
    /// <summary>The most cells in the box around a weight's support.</summary>
    internal const int MaxCells = 1 << 25;

    /// <summary>How far from 1 the sum of given cell integrals may be: enough for values that were singles.</summary>
    private const double SumTolerance = 1e-6;

    /// <summary>
    /// How far from 1 the integral of a function may be: enough for the quadrature of one with jumps.
    /// </summary>
    private const double IntegralTolerance = 0.02;

    /// <summary>The number of points that the quadrature of a function aims at.</summary>
    private const int QuadraturePoints = 2_000_000;

    private readonly Lazy<Tap[]> taps;

    /// <summary>The integrals are found on first use, so that a fit can refuse a family by its reach alone.</summary>
    internal DiscreteWeight(string name, ReadOnlySpan<double> extent, bool even, Func<Extent, double[]> integrals)
    {
        var reach = new int[extent.Length];
        double cells = 1;
        for (int axis = 0; axis < reach.Length; axis++)
        {
            double side = Math.Max(0, Math.Ceiling(extent[axis] - 0.5 - CellVolume.LeastCut));
            reach[axis] = (int)side;
            cells *= (2 * side) + 1;
        }

        if (!(cells <= MaxCells))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The weight '{name}' is wider than memory allows: it must span at most {MaxCells} cells, but spans {cells:G3}."
                )
            );
        }

        (Name, Dimension, Reach, Even) = (name, reach.Length, Extent.Of(reach, 0), even);
        taps = new(() => TapsOf(integrals(Reach), Reach));
    }

    /// <summary>What fits and errors call the weight.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public string Name { get; }

    /// <summary>The number of axes.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension { get; }

    /// <summary>The integral over each cell. Every side is odd, and the middle cell is the centre.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Values
    {
        get
        {
            var sides = SidesOf(Reach);
            var values = new double[sides.Count];
            foreach (var tap in Taps)
            {
                values[(values.Length / 2) + sides.Index(tap.Layer, tap.Row, tap.Column)] = tap.Mass;
            }

            return Grid.Wrap(sides.Last(Dimension), values);
        }
    }

    /// <summary>The sum of the cell integrals, which is 1 up to rounding.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Integral => Sums.Signed;

    /// <summary>The sum of the absolute cell integrals.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double L1 => Sums.Absolute;

    /// <summary>The root of the sum of their squares: the linear estimate's standard deviation for σ = 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double L2 => Math.Sqrt(Sums.Squared);

    /// <summary>The largest offset along each axis.</summary>
    internal Extent Reach { get; }

    internal bool Even { get; }

    /// <summary>The direction along which the weight is thin, if it has one.</summary>
    internal Direction? Direction { get; private init; }

    /// <summary>A weight whose variance stands for this one's, because only their directions differ.</summary>
    internal DiscreteWeight? Model { get; private init; }

    internal Tap[] Taps => taps.Value;

    private Totals Sums => field ??= Totals.Of(Taps);

    /// <summary>
    /// Integrates a weight of section 6 over cells. The integrals are exact volumes, up to an error of 1e-9,
    /// or of 1e-5 if a box is thinner than a millionth of a cell.
    /// </summary>
    /// <param name="weight">A weight of one to three dimensions.</param>
    /// <param name="cell">
    /// The size of a cell along each axis, on the weight's scale: 2/n if n cells span [−1, 1].
    /// </param>
    public static DiscreteWeight OfWeight(Weight weight, IReadOnlyList<double> cell)
    {
        ArgumentNullException.ThrowIfNull(weight);
        RequireCell(cell, nameof(cell));
        Require.That(
            cell.Count == weight.Dimension,
            nameof(cell),
            $"{weight.Dimension} long, one per axis",
            $"{cell.Count} long"
        );
        return OfBoxes(weight.ToString(), [.. weight.Boxes], weight.Direction, cell);
    }

    /// <summary>
    /// Takes cell integrals as they are. Every side must be odd, and the sum must be within 1e-6 of 1.
    /// </summary>
    public static DiscreteWeight OfGrid(string name, Grid integrals)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(integrals);
        Require.That(
            integrals.Rank <= 3 && integrals.Shape.All(side => side % 2 == 1),
            $"The shape of the weight '{name}'",
            "one to three odd lengths, so that it has a middle cell",
            string.Join(" × ", integrals.Shape)
        );
        return Normalised(
            name,
            [.. integrals.Shape.Select(side => side / 2.0)],
            integrals.Values.ToArray(),
            SumTolerance
        );
    }

    /// <summary>
    /// Integrates a function over cells by the midpoint rule. Its integral must be within 2% of 1, and is then made 1.
    /// </summary>
    /// <param name="name">What fits and errors call the weight.</param>
    /// <param name="dimension">The number of axes, from 1 to 3.</param>
    /// <param name="halfWidth">The function counts as 0 where a coordinate is larger than this, in cells.</param>
    /// <param name="density">The weight at an offset from the centre, in cells. It must not keep its argument.</param>
    public static DiscreteWeight OfFunction(
        string name,
        int dimension,
        double halfWidth,
        Func<double[], double> density
    )
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(density);
        Require.That(dimension is >= 1 and <= 3, nameof(dimension), "from 1 to 3", dimension);
        double[] extent = [.. Enumerable.Repeat(Require.Positive(halfWidth), dimension)];
        int reach = new DiscreteWeight(name, extent, false, _ => []).Reach.Columns,
            side = (2 * reach) + 1;
        int perCell = 2 * Math.Clamp((int)(Math.Pow(QuadraturePoints, 1.0 / dimension) / side / 2), 1, 128);

        // Nodes along one axis. The outer cells are cut at the half-width, so that a jump there costs nothing.
        var nodes = new (double At, double Length)[side * perCell];
        for (int node = 0; node < nodes.Length; node++)
        {
            int cell = (node / perCell) - reach;
            double from = Math.Max(cell - 0.5, -halfWidth),
                step = (Math.Min(cell + 0.5, halfWidth) - from) / perCell;
            nodes[node] = (from + (((node % perCell) + 0.5) * step), step);
        }

        double[] integrals = new double[(int)Math.Pow(side, dimension)],
            point = new double[dimension];
        for (int index = 0, count = (int)Math.Pow(nodes.Length, dimension); index < count; index++)
        {
            int cell = 0;
            double volume = 1;
            for (int axis = 0, rest = index; axis < dimension; axis++, rest /= nodes.Length)
            {
                int node = rest % nodes.Length;
                (point[axis], volume, cell) = (
                    nodes[node].At,
                    volume * nodes[node].Length,
                    (cell * side) + (node / perCell)
                );
            }

            integrals[cell] += volume * density(point);
        }

        return Normalised(name, extent, integrals, IntegralTolerance);
    }

    /// <summary>The convolution of two weights: K_{J′∗J} of section 5, and K₁ ⊗ K₂ of section 2.</summary>
    public DiscreteWeight Convolve(DiscreteWeight other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Require.That(
            other.Dimension == Dimension,
            nameof(other),
            $"of dimension {Dimension}",
            $"of dimension {other.Dimension}"
        );
        double[] extent =
        [
            .. Extent.Of(axis => Reach[axis] + other.Reach[axis]).Last(Dimension).Select(cells => (double)cells),
        ];
        return new($"{Name} ∗ {other.Name}", extent, Even && other.Even, reach =>
        {
            var sides = SidesOf(reach);
            var masses = new double[sides.Count];
            foreach (var a in Taps)
            {
                int origin = (masses.Length / 2) + sides.Index(a.Layer, a.Row, a.Column);
                foreach (var b in other.Taps)
                {
                    masses[origin + sides.Index(b.Layer, b.Row, b.Column)] += a.Mass * b.Mass;
                }
            }

            return masses;
        });
    }

    /// <inheritdoc/>
    public bool Equals(DiscreteWeight? other) =>
        other is not null
        && (Name, Dimension, Reach) == (other.Name, other.Dimension, other.Reach)
        && Taps.SequenceEqual(other.Taps);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as DiscreteWeight);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Reach);

    /// <summary>The name and the size.</summary>
    public override string ToString() => $"{Name}, on {string.Join(" × ", SidesOf(Reach).Last(Dimension))} cells";

    internal static DiscreteWeight OfBoxes(
        string name,
        WeightBox[] pieces,
        Direction direction,
        IReadOnlyList<double> cell,
        DiscreteWeight? model = null
    )
    {
        var boxes = new TurnedBoxes(pieces, direction, cell);
        return new(name, boxes.Extent, even: true, boxes.Integrals) { Direction = direction, Model = model };
    }

    internal static Extent SidesOf(Extent reach) =>
        new((2 * reach.Layers) + 1, (2 * reach.Rows) + 1, (2 * reach.Columns) + 1);

    internal static void RequireCell(IReadOnlyList<double> sizes, string name)
    {
        ArgumentNullException.ThrowIfNull(sizes, name);
        Require.That(sizes.Count is >= 1 and <= 3, name, "1 to 3 long, one per axis", $"{sizes.Count} long");
        foreach (double size in sizes)
        {
            Require.Positive(size, name);
        }
    }

    private static DiscreteWeight Normalised(string name, double[] extent, double[] integrals, double tolerance)
    {
        double sum = integrals.Sum();
        Require.That(Math.Abs(sum - 1) <= tolerance, $"The integral of the weight '{name}'", "1", sum);
        double[] masses = [.. integrals.Select(mass => mass / sum)];
        return new(name, extent, masses.Zip(Enumerable.Reverse(masses), (a, b) => Math.Abs(a - b)).Sum() < 1e-12, _ =>
            masses
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tap[] TapsOf(double[] masses, Extent reach)
    {
        int count = 0,
            index = 0;
        foreach (double mass in masses)
        {
            count += mass == 0 ? 0 : 1;
        }

        var taps = new Tap[count];
        count = 0;
        for (int layer = -reach.Layers; layer <= reach.Layers; layer++)
        {
            for (int row = -reach.Rows; row <= reach.Rows; row++)
            {
                for (int column = -reach.Columns; column <= reach.Columns; column++, index++)
                {
                    if (masses[index] != 0)
                    {
                        taps[count++] = new(layer, row, column, masses[index]);
                    }
                }
            }
        }

        return taps;
    }

    private sealed record Totals(double Signed, double Absolute, double Squared)
    {
        public static Totals Of(Tap[] taps)
        {
            double signed = 0,
                absolute = 0,
                squared = 0;
            foreach (var tap in taps)
            {
                signed += tap.Mass;
                absolute += Math.Abs(tap.Mass);
                squared += tap.Mass * tap.Mass;
            }

            return new(signed, absolute, squared);
        }
    }
}
