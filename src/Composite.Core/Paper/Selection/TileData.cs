using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection.Convolution;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// The observation as a tile sees it. A transform spreads the rounding error of its largest input over all cells, so
/// extreme values and precisions are clipped for it, and the estimates near them are summed directly in double.
/// </summary>
internal sealed class TileData(Observation observation, Scale scale, ConvolutionPlan plan, Workload work)
{
    /// <summary>The convolver's signal that holds precision × value.</summary>
    public const int Signal = 0;

    /// <summary>The largest distance from the centre that a transform sees, in ranges of the data.</summary>
    private const double MostValue = 1e3;

    /// <summary>The largest precision that a transform sees. A typical cell has 1.</summary>
    private const float MostPrecision = 1e3f;

    private readonly Extent shape = plan.Shape;
    private readonly Extent kept = plan.Tile.Kept;
    private readonly bool[] nearClipped = new bool[plan.Tile.Kept.Count];
    private Extent origin;

    /// <summary>
    /// Hands a tile and its halo to the convolver, and returns the root mean square of its precision.
    /// </summary>
    public float Load(Extent first, Convolver convolver)
    {
        origin = first;
        Array.Clear(nearClipped);
        var from = Extent.Of(axis => Math.Max(0, origin[axis] - plan.Halo[axis]));
        var size = Extent.Of(axis =>
            Math.Min(shape[axis] - origin[axis], kept[axis] + plan.Halo[axis]) + origin[axis] - from[axis]
        );
        var squares = new double[size.Layers * size.Rows];
        Copy(values: true);
        convolver.SetSignal(Signal);
        if (plan.Border is null)
        {
            Copy(values: false);
            convolver.SetSignal(Coverage.Signal);
        }

        // Far from underflow, also if the tile has no data at all.
        return (float)Math.Max(1e-20, Math.Sqrt(squares.Sum() / size.Count));

        void Copy(bool values) =>
            work.For(squares.Length, line =>
                squares[line] = CopyRow(
                    convolver,
                    from.Layers + (line / size.Rows),
                    from.Rows + (line % size.Rows),
                    from.Columns,
                    size.Columns,
                    values
                )
            );
    }

    /// <summary>Whether a weight at this cell of the tile may reach a clipped cell.</summary>
    public bool IsNearClipped(int layer, int row, int column) => nearClipped[kept.Index(layer, row, column)];

    /// <summary>
    /// A weight's estimate at a cell of the grid and its deviation for σ = 1; the cell's own if the weight is unusable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Estimate, float Deviation) Sum(DiscreteWeight weight, int layer, int row, int column)
    {
        var values = observation.Data.Values;
        float[]? precision = observation.Precision;
        double sum = 0,
            total = 0,
            absolute = 0,
            squares = 0;
        foreach (var tap in weight.Taps)
        {
            int a = layer + tap.Layer,
                b = row + tap.Row,
                c = column + tap.Column;
            if (shape.Contains(a, b, c) && shape.Index(a, b, c) is var at && !double.IsNaN(values[at]))
            {
                double mass = tap.Mass * (precision?[at] ?? 1);
                sum += mass * (values[at] - scale.Centre);
                total += mass;
                absolute += Math.Abs(mass);
                squares += mass * tap.Mass;
            }
        }

        int cell = shape.Index(layer, row, column);
        return total * weight.L1 > Coverage.LeastSignedShare * absolute && weight.Reach != default
            ? (scale.Centre + (sum / total), (float)(Math.Sqrt(squares) / total))
            : (values[cell], double.IsNaN(values[cell]) ? float.NaN : 1 / MathF.Sqrt(precision?[cell] ?? 1));
    }

    /// <summary>
    /// Copies precision × value or the precision alone, and returns the sum of the squared precisions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CopyRow(Convolver convolver, int layer, int row, int from, int count, bool withValues)
    {
        int start = shape.Index(layer, row, from),
            painted = 0;
        var values = observation.Data.Values.Slice(start, count);
        float[]? precisions = observation.Precision;
        double squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float precision = precisions?[start + i] ?? 1;
            double value = precision > 0 ? scale.Standardise(values[i]) : 0;
            if (Math.Abs(value) > MostValue || precision > MostPrecision)
            {
                (value, precision) = (Math.Clamp(value, -MostValue, MostValue), Math.Min(precision, MostPrecision));
                painted = MarkAround(layer - origin.Layers, row - origin.Rows, from + i - origin.Columns, painted);
            }

            convolver.Cell(layer - origin.Layers, row - origin.Rows, from + i - origin.Columns) = withValues
                ? (float)(precision * value)
                : precision;
            squares += (double)precision * precision;
        }

        return squares;
    }

    /// <summary>
    /// Marks the cells within one weight's reach, from a first column on, and returns the column after them.
    /// </summary>
    private int MarkAround(int layer, int row, int column, int firstColumn)
    {
        var (layers, rows, columns) = (plan.Halo.Layers / 2, plan.Halo.Rows / 2, plan.Halo.Columns / 2);
        int from = Math.Max(firstColumn, column - columns),
            to = Math.Min(kept.Columns, column + columns + 1);
        for (int a = Math.Max(0, layer - layers); a <= Math.Min(kept.Layers - 1, layer + layers) && from < to; a++)
        {
            for (int b = Math.Max(0, row - rows); b <= Math.Min(kept.Rows - 1, row + rows); b++)
            {
                nearClipped.AsSpan(kept.Index(a, b, from), to - from).Fill(true);
            }
        }

        return Math.Max(firstColumn, to);
    }
}
