using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Meaning;

/// <summary>Puts the cells of a file that goes with the data, such as a mask, on the data's own.</summary>
internal static class Alignment
{
    /// <summary>Cells that lie closer than this share of a cell are the same.</summary>
    private const double Tolerance = 0.1;

    /// <returns>One grid for all of the data's, or one for each but alpha. Null if the shapes do not match.</returns>
    public static Grid[]? Match(Dataset companion, Dataset data, string name, List<string> warnings)
    {
        var frame = data.Grids[0];
        int time = Array.IndexOf(data.Layout.AxesOf(AxisKind.Space), data.TimeAxis ?? -1);
        bool single = companion.Grids.Length == (companion.HasAlpha ? 2 : 1);
        if (single && time >= 0 && companion.Grids[0].Rank == frame.Rank - 1)
        {
            frame = frame.Slice(time, 0);
            return Turn(companion, frame, data.Notes, name, warnings) is [var one] ? [Repeat(one, data, time)] : null;
        }

        if (Turn(companion, frame, data.Notes, name, warnings) is not { } grids)
        {
            // The same array may be divided into grids in another way, as a plain stack is beside a hyperstack.
            bool same = !data.HasAlpha && companion.Shape.SequenceEqual(data.Shape);
            return same ? [.. companion.Regroup(data.Layout).Select(values => Grid.Wrap(frame.Shape, values))] : null;
        }

        return single || grids.Length == data.Grids.Length / data.Channels * data.FittedChannels ? grids : null;
    }

    /// <summary>The companion's grids but alpha, with their axes in the order and the sense of the data's.</summary>
    private static Grid[]? Turn(Dataset companion, Grid frame, Notes notes, string name, List<string> warnings)
    {
        Grid[] grids = [.. companion.Grids.Where((_, index) => index % companion.Channels < companion.FittedChannels)];
        var (first, other) = (grids[0], companion.Notes);
        bool sameShape = first.Shape.SequenceEqual(frame.Shape),
            shown = notes.Orientation > 1 || other.Orientation > 1;
        if (shown && other.Orientation is null && sameShape)
        {
            warnings.Add($"The data are shown turned, and {name} states no orientation. It was matched as stored.");
            return grids;
        }

        var (here, there) = shown
            ? (OnScreen(frame, notes), OnScreen(first, other))
            : (InWorld(frame, notes), InWorld(first, other));
        if (here is null || there is null || here.Length != there.Length || here[0].Length != there[0].Length)
        {
            return sameShape ? grids : null;
        }

        if (Relate(here, frame, there, first) is not { } axes)
        {
            warnings.Add($"{name} lies elsewhere than the data, by its own header. It was matched cell by cell.");
            return sameShape ? grids : null;
        }

        if (axes.Where((each, axis) => each != (axis, false)).Any())
        {
            warnings.Add($"{name} is stored in another orientation than the data, and was turned to match them.");
            return Array.ConvertAll(grids, grid => Reorder(grid, axes));
        }

        return grids;
    }

    /// <summary>The place of the first cell, then the step along each axis. Null if the file does not say.</summary>
    private static double[][]? InWorld(Grid grid, Notes notes) =>
        (notes.Affine ?? notes.Map?.Affine) is { } affine && affine.Length == grid.Rank + 1 ? affine : null;

    private static IEnumerable<double[]> Steps(int rank, Func<int, double> step) =>
        Enumerable
            .Range(0, rank)
            .Select(axis => (double[])[.. new double[axis], step(axis), .. new double[rank - axis - 1]]);

    /// <summary>As <see cref="InWorld"/>, in pixels of the picture as it is shown.</summary>
    private static double[][]? OnScreen(Grid grid, Notes notes)
    {
        if (grid.Rank < 2)
        {
            return null;
        }

        var (transposed, flipDown, flipAcross) = Exif.Turn(notes.Orientation ?? 1);
        bool Flips(int axis) => axis == grid.Rank - 1 ? flipAcross : axis == grid.Rank - 2 && flipDown;
        double[][] affine =
        [
            [.. grid.Shape.Select((length, axis) => Flips(axis) ? length - 1.0 : 0)],
            .. Steps(grid.Rank, axis => Flips(axis) ? -1 : 1),
        ];
        return transposed ? Array.ConvertAll(affine, row => (double[])[.. row[..^2], row[^1], row[^2]]) : affine;
    }

    /// <summary>For each axis of the data, that of the companion and whether it runs the other way.</summary>
    private static (int Axis, bool Reversed)[]? Relate(double[][] here, Grid frame, double[][] there, Grid other)
    {
        static double[] Add(double[] to, double times, double[] step) => [.. to.Zip(step, (a, b) => a + (times * b))];
        static double Length(double[] vector) => Math.Sqrt(vector.Sum(part => part * part));
        double tolerance = Tolerance * here.Skip(1).Min(Length);
        double[] corner = there[0];
        List<(int Axis, bool Reversed)> axes = [];
        for (int axis = 0; axis < frame.Rank; axis++)
        {
            int length = frame.Shape[axis];
            bool Runs(int candidate, int sign) =>
                other.Shape[candidate] == length
                && !axes.Exists(taken => taken.Axis == candidate)
                && Length(Add(here[axis + 1], -sign, there[candidate + 1])) * length <= tolerance;
            int found = Enumerable.Range(0, other.Rank).FirstOrDefault(each => Runs(each, 1) || Runs(each, -1), -1);
            if (found < 0)
            {
                return null;
            }

            axes.Add((found, !Runs(found, 1)));
            corner = axes[^1].Reversed ? Add(corner, length - 1, there[found + 1]) : corner;
        }

        return Length(Add(corner, -1, here[0])) <= tolerance ? [.. axes] : null;
    }

    private static Grid Reorder(Grid grid, (int Axis, bool Reversed)[] axes)
    {
        int[] strides = Layout.Of(grid.Shape).Strides,
            shape = Array.ConvertAll(axes, each => grid.Shape[each.Axis]);
        double[] values = new double[grid.Count];
        for (int cell = 0; cell < values.Length; cell++)
        {
            int source = 0;
            for (int axis = shape.Length - 1, rest = cell; axis >= 0; rest /= shape[axis--])
            {
                int index = rest % shape[axis];
                source += (axes[axis].Reversed ? shape[axis] - 1 - index : index) * strides[axes[axis].Axis];
            }

            values[cell] = grid.Values[source];
        }

        return Grid.Wrap(shape, values);
    }

    /// <summary>One frame at every time.</summary>
    private static Grid Repeat(Grid frame, Dataset data, int time)
    {
        int[] strides = Layout.Of(frame.Shape).Strides;
        return Grid.From(data.Layout.GridShape, frame.Values, [.. strides[..time], 0, .. strides[time..]]);
    }
}
