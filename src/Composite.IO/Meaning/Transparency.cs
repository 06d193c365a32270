using Composite.Core;

namespace Composite.IO.Meaning;

/// <summary>Keeps fully transparent cells out of a fit: their values are a filler, not data.</summary>
internal sealed class Transparency(Grid alpha)
{
    /// <summary>Null if no cell is transparent, or if all are, as where the channel is mere padding.</summary>
    public static Transparency? Of(Grid? alpha) =>
        alpha is not null && alpha.Values.Contains(0) && alpha.Values.ContainsAnyExcept(0) ? new(alpha) : null;

    public Grid Hide(Grid grid) => grid.Mask(alpha);

    /// <summary>Gives the filler back to the transparent cells that the fit left missing.</summary>
    public Grid Restore(Grid estimate, Grid data)
    {
        double[] values = estimate.Values.ToArray();
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] = alpha.Values[cell] == 0 && double.IsNaN(values[cell]) ? data.Values[cell] : values[cell];
        }

        return Grid.Wrap(data.Shape, values, data.Spacing).WithOrigin(data.Origin, data.Descending);
    }
}
