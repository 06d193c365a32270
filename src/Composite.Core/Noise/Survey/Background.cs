namespace Composite.Core.Noise.Survey;

/// <summary>
/// An empty background beside an object that is far louder throughout, as the water above a seismic section is. The
/// quietest blocks all lie in it, and would set the noise of the object. Loud noise and texture can be told apart here
/// only in traces: noise that is correlated along one axis, and independent from one trace to the next.
/// </summary>
internal sealed class Background
{
    /// <summary>
    /// A node is empty if its blocks have at most this many times the noise, and loud from so many times.
    /// </summary>
    private const double Empty = 3,
        Loud = 6;

    /// <summary>
    /// The least share of the nodes that are empty, and that are loud; and the most that are neither.
    /// </summary>
    private const double LeastShare = 0.15,
        MostBetween = 0.15;

    /// <summary>Adjacent cells that correlate by less are taken as independent.</summary>
    private const double Independent = 0.15;

    private readonly int[] sides;
    private readonly bool[] loud;

    private Background(int[] sides, bool[] loud, int axis) => (this.sides, this.loud, Axis) = (sides, loud, axis);

    /// <summary>The axis along which the traces run.</summary>
    public int Axis { get; }

    /// <summary>Null unless the data fall plainly into the two.</summary>
    /// <param name="blocks">The evidence.</param>
    /// <param name="shape">The whole grid.</param>
    /// <param name="correlation">The correlation of the background's noise.</param>
    /// <param name="variance">Its variance, in the blocks' units.</param>
    public static Background? Of(LocalVariances blocks, int[] shape, NoiseCorrelation correlation, double variance)
    {
        double Adjacent(int along) => correlation.At([.. shape.Select((_, other) => other == along ? 1 : 0)]);
        if (
            shape.Length == 1
            || Enumerable.Range(0, shape.Length).Where(along => Math.Abs(Adjacent(along)) > Independent).ToArray()
                is not [var axis]
        )
        {
            return null;
        }

        var mesh = new Mesh(blocks.Batch, shape);
        Bands bands = blocks.Measure(correlation.For(shape.Length));
        double[] fine = mesh.Means(block => bands.Fine[block] / variance),
            trend = mesh.Means(block => bands.Trend[block] / variance);
        double empty = fine.Zip(trend).Count(node => Math.Max(node.First, node.Second) < Empty) / (double)fine.Length,
            louder = fine.Count(energy => energy > Loud) / (double)fine.Length;
        if (!(Math.Min(empty, louder) > LeastShare && empty + louder > 1 - MostBetween))
        {
            return null;
        }

        bool[] loud = new bool[mesh.Count];
        for (int block = 0; block < fine.Length; block++)
        {
            loud[mesh.Nodes[block]] = fine[block] > Loud;
        }

        return new(mesh.Sides, loud, axis);
    }

    /// <summary>The excerpts with only the object present.</summary>
    public Excerpts Hide(Excerpts excerpts)
    {
        Grid mask = Grid.Wrap(sides, Array.ConvertAll(loud, flag => flag ? 1.0 : 0));
        return excerpts with
        {
            Boxes =
            [
                .. excerpts.Boxes.Zip(excerpts.Starts, (box, start) =>
                    box.Map(
                        PlaceMap.Stretch(mask, excerpts.Shape, new(start.Last(box.Rank), box.Shape)),
                        (value, inside) => inside > 0.5 ? value : double.NaN
                    )
                ),
            ],
        };
    }

    /// <summary>The object's noise, lowered to this σ in the background; or null if it has none like it.</summary>
    public GaussianNoise? Join(double sigma, GaussianNoise inObject)
    {
        if (inObject.Correlation is null)
        {
            return null;
        }

        double[] factors =
        [
            .. loud.Select(
                flag => flag ? 1 : sigma / inObject.Sigma
            ),
        ];
        return inObject with { ByPlace = Grid.Wrap(sides, factors) };
    }
}
