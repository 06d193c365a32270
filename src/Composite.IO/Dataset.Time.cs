using System.Collections.Immutable;
using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO;

// The frames of a movie, as separate grids or as one.
public sealed partial class Dataset
{
    private const int MostFittedAxes = 3;

    /// <summary>The axis of <see cref="Shape"/> that is time, or that would be if a plain stack were a movie.</summary>
    internal int? TimeAxis { get; init; }

    /// <summary>
    /// The same array, with the frames of its movie as separate grids or as one volume. Time is the axis that the file
    /// names so, else the first of a stack. In a volume, a frame is as far from the next as the nearest two cells are.
    /// </summary>
    /// <exception cref="ArgumentException">There are no frames, or together they would have four axes.</exception>
    public Dataset WithTime(Frames frames)
    {
        if (!Enum.IsDefined(frames))
        {
            throw new ArgumentException($"frames must be a member of Frames, but is {frames}.", nameof(frames));
        }

        int time = TimeAxis ?? throw new ArgumentException($"These data ({this}) have no frames in time.");
        var kind = frames == Frames.Together ? AxisKind.Space : AxisKind.Series;
        if (Layout.Kinds[time] == kind)
        {
            return this;
        }

        var layout = Layout.WithKind(time, kind);
        if (kind == AxisKind.Space && layout.GridShape.Count(length => length > 1) > MostFittedAxes)
        {
            throw new ArgumentException(
                $"The frames of these data ({this}) cannot be fitted together: "
                    + $"each has {MostFittedAxes} axes already, which is the most that a fit takes."
            );
        }

        int at = Layout.AxesOf(AxisKind.Space).Count(axis => axis < time);
        ImmutableArray<T> Change<T>(ImmutableArray<T> entries, T ofTime) =>
            kind == AxisKind.Space ? entries.Insert(at, ofTime) : entries.RemoveAt(at);
        var first = Grids[0];
        var steps = first.Spacing.Where((_, axis) => first.Shape[axis] > 1 || first.Count == 1);
        Grid Place(double[] values) =>
            Grid.Wrap(layout.GridShape, values, Change(first.Spacing, steps.Min()))
                .WithOrigin(Change(first.Origin, 0), Change(first.Descending, false));
        return new(this, layout, [.. Regroup(layout).Select(Place)], Depth);
    }

    /// <summary>The values in the same row-major order, divided into grids in another way.</summary>
    internal double[][] Regroup(Layout layout)
    {
        double[][] grids = layout.Allocate();
        var (from, to) = (Cursor.Over(Layout), Cursor.Over(layout));
        double[] values = new double[Samples.Chunk];
        for (long left = layout.Count; left > 0; left -= Samples.Chunk)
        {
            var chunk = values.AsSpan(0, (int)Math.Min(left, Samples.Chunk));
            from.Fetch(Grids, chunk);
            to.Store(chunk, grids);
        }

        return grids;
    }
}
