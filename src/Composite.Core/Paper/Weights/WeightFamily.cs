using System.Collections.Immutable;
using System.Globalization;

namespace Composite.Core;

/// <summary>
/// A commutative weight system of section 2: weights that act by convolution. Sizes are in cells; if the spacing is
/// unequal, in cells of the finest axis, so that a weight keeps its physical shape.
/// </summary>
public sealed record WeightFamily
{
    /// <summary>The most weights in a family. The work of a fit grows with the square of their number.</summary>
    internal const int MaxCount = 4096;

    /// <summary>The half-width of the triweight kernel (1 − t²)³, in its standard deviations.</summary>
    private const double TriweightReach = 3;

    private readonly string description;
    private readonly ImmutableArray<DiscreteWeight> given;
    private readonly Func<double[], IEnumerable<DiscreteWeight>> weights;

    private WeightFamily(
        string description,
        ImmutableArray<DiscreteWeight> given,
        Func<double[], IEnumerable<DiscreteWeight>> weights
    )
    {
        this.description = description;
        this.given = given;
        this.weights = weights;
    }

    /// <summary>
    /// Kernels with one bandwidth on all axes. A bandwidth is the standard deviation of the triweight kernel, in cells.
    /// </summary>
    public static WeightFamily Bandwidths(params IEnumerable<double> bandwidths)
    {
        double[] sizes = Sizes(bandwidths, nameof(bandwidths));
        return new($"bandwidths {List(sizes)}", [], cell =>
            sizes.Select(size => Product($"bandwidth {Text(size)}", [.. cell.Select(_ => size)], cell))
        );
    }

    /// <summary>
    /// Products of kernels with any of the bandwidths on each axis: n bandwidths give n^d weights, the last axis
    /// varying fastest.
    /// </summary>
    public static WeightFamily Anisotropic(params IEnumerable<double> bandwidths)
    {
        double[] sizes = Sizes(bandwidths, nameof(bandwidths));
        return new($"anisotropic bandwidths {List(sizes)}", [], cell => cell.Aggregate<double, IEnumerable<double[]>>(
                    [
                        [],
                    ],
                    (tuples, _) => tuples.SelectMany(_ => sizes, (tuple, size) => (double[])[.. tuple, size])
                )
                .Select(tuple => Product($"bandwidths {string.Join(" × ", tuple.Select(Text))}", tuple, cell)));
    }

    /// <summary>
    /// Slabs for the single-index model g(x) = F(ϑᵀx): one for each width and direction, directions varying fastest.
    /// </summary>
    /// <param name="widths">The half-widths along ϑ, in cells.</param>
    /// <param name="length">The half-width across ϑ, in cells: as far as the level sets stay straight.</param>
    /// <param name="directions">The number of directions, spread as by <see cref="DirectionNet.Even"/>.</param>
    public static WeightFamily Ridges(IEnumerable<double> widths, double length, int directions)
    {
        double[] sizes = Sizes(widths, nameof(widths));
        Require.Positive(length);
        Require.That(directions is >= 1 and <= MaxCount, nameof(directions), $"from 1 to {MaxCount}", directions);
        return new(
            $"ridges of half-widths {List(sizes)} and half-length {Text(length)} in {directions} directions",
            [],
            cell => sizes.SelectMany(width => Turned(width, length, DirectionNet.Even(cell.Length, directions), cell))
        );
    }

    /// <summary>Weights of the caller's own. They apply cell by cell, whatever the spacing.</summary>
    public static WeightFamily Of(params IEnumerable<DiscreteWeight> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        ImmutableArray<DiscreteWeight> own = [.. weights.Take(MaxCount + 1)];
        Require.That(
            own.Length is >= 1 and <= MaxCount,
            nameof(weights),
            $"from 1 to {MaxCount} in number",
            own.Length
        );
        Require.That(own.All(weight => weight is not null), nameof(weights), "all given", "partly null");
        return new($"weights [{string.Join("; ", own.Select(weight => weight.Name))}]", own, cell =>
            own.Select(weight => WithAxes(weight, cell.Length))
        );
    }

    /// <summary>The weights of this family, followed by those of another.</summary>
    public WeightFamily Append(WeightFamily other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new($"{description}, {other.description}", [.. given, .. other.given], cell =>
            weights(cell).Concat(other.weights(cell))
        );
    }

    /// <summary>The weights on a grid with this size of a cell along each of its one to three axes.</summary>
    public ImmutableArray<DiscreteWeight> Weights(IReadOnlyList<double> spacing)
    {
        DiscreteWeight.RequireCell(spacing, nameof(spacing));
        double finest = spacing.Min();
        ImmutableArray<DiscreteWeight> all =
        [
            .. weights([.. spacing.Select(step => step / finest)]).Take(MaxCount + 1),
        ];
        Require.That(
            all.Length <= MaxCount,
            "family",
            $"at most {MaxCount} weights",
            $"more in {spacing.Count} dimensions"
        );
        return all;
    }

    /// <inheritdoc/>
    public bool Equals(WeightFamily? other) =>
        other is not null && description == other.description && given.SequenceEqual(other.given);

    /// <inheritdoc/>
    public override int GetHashCode() => description.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public override string ToString() => $"Family of {description}";

    private static DiscreteWeight Product(string name, double[] bandwidths, double[] cell)
    {
        double[] extent = [.. bandwidths.Zip(cell, (size, step) => TriweightReach * size / step)];
        return new(name, extent, even: true, reach =>
        {
            double[] masses = [1];
            foreach (var (cells, halfWidth) in reach.Last(cell.Length).Zip(extent))
            {
                double[] line =
                [
                    .. Enumerable
                        .Range(-cells, (2 * cells) + 1)
                        .Select(offset =>
                            TriweightTail((Math.Abs(offset) - 0.5) / halfWidth)
                            - TriweightTail((Math.Abs(offset) + 0.5) / halfWidth)
                        ),
                ];
                masses = [.. masses.SelectMany(_ => line, (a, b) => a * b)];
            }

            return masses;
        });
    }

    /// <summary>The integral of 35/32·(1 − t²)³ from t to 1, in a form that stays accurate near 1.</summary>
    private static double TriweightTail(double t)
    {
        t = Math.Clamp(t, -1, 1);
        return Math.Pow(1 - t, 4) * (16 + (t * (29 + (t * (20 + (t * 5)))))) / 32;
    }

    private static IEnumerable<DiscreteWeight> Turned(double width, double length, DirectionNet net, double[] cell)
    {
        WeightBox[] slab = [new(0, width, 0, length, 1, 1 / (2 * width * Math.Pow(2 * length, cell.Length - 1)))];
        DiscreteWeight? first = null;
        foreach (var direction in net.Directions)
        {
            var weight = DiscreteWeight.OfBoxes($"ridge {Text(width)} along {direction}", slab, direction, cell, first);
            first ??= weight;
            yield return weight;
        }
    }

    /// <summary>A fit ignores axes of length 1, so a weight may drop its own to match.</summary>
    private static DiscreteWeight WithAxes(DiscreteWeight weight, int rank)
    {
        if (weight.Dimension == rank)
        {
            return weight;
        }

        var values = weight.Values;
        List<int> shape = [.. values.Shape];
        Require.That(
            shape.Count > rank && shape.Count(side => side > 1) <= rank,
            $"The weight '{weight.Name}'",
            $"of dimension {rank}, like the data",
            $"of dimension {weight.Dimension}"
        );
        while (shape.Count > rank)
        {
            shape.Remove(1);
        }

        return DiscreteWeight.OfGrid(weight.Name, new Grid(shape, values.Values));
    }

    private static double[] Sizes(IEnumerable<double> sizes, string name)
    {
        ArgumentNullException.ThrowIfNull(sizes, name);
        double[] all = [.. sizes.Take(MaxCount + 1).Select(size => Require.Positive(size, name))];
        Require.That(all.Length is >= 1 and <= MaxCount, name, $"from 1 to {MaxCount} in number", all.Length);
        return all;
    }

    private static string List(double[] sizes) => $"[{string.Join("; ", sizes.Select(Text))}]";

    private static string Text(double size) => size.ToString(CultureInfo.InvariantCulture);
}
