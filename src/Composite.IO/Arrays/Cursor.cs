using System.Collections.Immutable;
using Composite.Core;

namespace Composite.IO.Arrays;

/// <summary>Walks the grids of a layout in the order in which a file stores their values.</summary>
internal sealed class Cursor
{
    private readonly int[] lengths,
        gridSteps,
        cellSteps,
        index;
    private int grid,
        cell;

    /// <param name="layout">The array to walk.</param>
    /// <param name="order">Its axes, from the one that varies slowest to the fastest.</param>
    public Cursor(Layout layout, int[] order)
    {
        lengths = new int[order.Length];
        gridSteps = new int[order.Length];
        cellSteps = new int[order.Length];
        index = new int[order.Length];
        for (int level = 0; level < order.Length; level++)
        {
            int axis = order[^(level + 1)];
            lengths[level] = layout.Shape[axis];
            (layout.Kinds[axis] == AxisKind.Space ? cellSteps : gridSteps)[level] = layout.Strides[axis];
        }
    }

    /// <summary>Walks in row-major order.</summary>
    public static Cursor Over(Layout layout)
    {
        int[] order = new int[layout.Shape.Length];
        for (int axis = 0; axis < order.Length; axis++)
        {
            order[axis] = axis;
        }

        return new(layout, order);
    }

    /// <summary>Puts the next values of the file in their places.</summary>
    public void Store(ReadOnlySpan<double> values, double[][] grids)
    {
        for (int run; !values.IsEmpty; values = values[run..])
        {
            run = Math.Min(values.Length, lengths[0] - index[0]);
            if (cellSteps[0] == 1)
            {
                values[..run].CopyTo(grids[grid].AsSpan(cell));
            }
            else
            {
                for (int step = 0; step < run; step++)
                {
                    grids[grid + (step * gridSteps[0])][cell + (step * cellSteps[0])] = values[step];
                }
            }

            Advance(run);
        }
    }

    /// <summary>Collects the next values of the file.</summary>
    public void Fetch(ImmutableArray<Grid> grids, Span<double> values)
    {
        for (int run; !values.IsEmpty; values = values[run..])
        {
            run = Math.Min(values.Length, lengths[0] - index[0]);
            if (cellSteps[0] == 1)
            {
                grids[grid].Values.Slice(cell, run).CopyTo(values);
            }
            else
            {
                for (int step = 0; step < run; step++)
                {
                    values[step] = grids[grid + (step * gridSteps[0])].Values[cell + (step * cellSteps[0])];
                }
            }

            Advance(run);
        }
    }

    private void Advance(int steps)
    {
        for (int level = 0; level < index.Length; level++, steps = 1)
        {
            bool wraps = index[level] + steps == lengths[level];
            int move = wraps ? -index[level] : steps;
            index[level] += move;
            grid += move * gridSteps[level];
            cell += move * cellSteps[level];
            if (!wraps)
            {
                return;
            }
        }
    }
}
