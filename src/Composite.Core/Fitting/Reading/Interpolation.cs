namespace Composite.Core.Fitting.Reading;

/// <summary>A value with the root mean square of its error.</summary>
internal readonly record struct Measure(double Value, double Error);

/// <summary>Values between cells, from a cubic that is held back where it would overshoot a jump.</summary>
internal static class Interpolation
{
    /// <summary>The cells along each axis that take part.</summary>
    private const int Nodes = 4;

    /// <summary>The value at an index along each axis, up to half a cell beyond the first and the last.</summary>
    /// <param name="index">The place.</param>
    /// <param name="shape">The grid's shape.</param>
    /// <param name="cell">The value of a cell, by its row-major number.</param>
    /// <param name="period">A full turn if the values are angles. The result may lie just outside their range.</param>
    public static Measure At(
        ReadOnlySpan<double> index,
        ReadOnlySpan<int> shape,
        Func<int, Measure> cell,
        double? period
    ) => At(index, shape, cell, period, 0);

    private static Measure At(
        ReadOnlySpan<double> index,
        ReadOnlySpan<int> shape,
        Func<int, Measure> cell,
        double? period,
        int offset
    )
    {
        if (index.IsEmpty)
        {
            return cell(offset);
        }

        if (double.IsInteger(index[0]) || shape[0] == 1)
        {
            return At(index[1..], shape[1..], cell, period, (offset * shape[0]) + (shape[0] > 1 ? (int)index[0] : 0));
        }

        int left = Math.Clamp((int)index[0], 0, shape[0] - 2);
        Span<Measure> nodes = stackalloc Measure[Nodes];
        for (int k = 0, at = left - 1; k < Nodes; k++, at++)
        {
            nodes[k] =
                at >= 0 && at < shape[0]
                    ? At(index[1..], shape[1..], cell, period, (offset * shape[0]) + at)
                    : new(double.NaN, double.NaN);
        }

        return Between(nodes, index[0] - left, period);
    }

    /// <summary>
    /// The value at a share of the way from the second node to the third. The outer two may be missing.
    /// </summary>
    private static Measure Between(ReadOnlySpan<Measure> nodes, double way, double? period)
    {
        double Step(double step) => period is { } turn ? Math.IEEERemainder(step, turn) : step;
        double step = Step(nodes[2].Value - nodes[1].Value),
            first = step - Step(nodes[1].Value - nodes[0].Value),
            second = Step(nodes[3].Value - nodes[2].Value) - step;
        (first, second) = (double.IsNaN(first) ? second : first, double.IsNaN(second) ? first : second);
        double limit = Math.Sign(double.IsNaN(first) ? 0 : first) * second > 0
                ? 2 * Math.Min(Math.Abs(first), Math.Abs(second))
                : 0,
            bend = limit > 0 ? Math.Clamp(double.Lerp(first, second, (1 + way) / 3), -limit, limit) : 0,
            sag = way * (1 - way) / 2;

        // Where the two bends disagree, the cells do not tell what lies between them.
        double unknown = double.IsNaN(first) ? 0 : sag * (second - first);
        return new(
            nodes[1].Value + (way * step) - (sag * bend),
            double.Hypot(double.Lerp(nodes[1].Error, nodes[2].Error, Math.Clamp(way, 0, 1)), 2 * unknown)
        );
    }
}
