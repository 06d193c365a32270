using Composite.Core;

namespace Composite.IO.Maps;

/// <summary>Where the rows and columns of a raster lie on a map.</summary>
/// <param name="X">The easting or longitude of the first cell's centre.</param>
/// <param name="Y">Its northing or latitude.</param>
/// <param name="Across">The step from one column to the next.</param>
/// <param name="Down">The step from one row to the next.</param>
internal sealed record MapPlace(double X, double Y, (double X, double Y) Across, (double X, double Y) Down)
{
    public bool IsTurned => Across.Y != 0 || Down.X != 0;

    /// <summary>The first cell's centre, then the step along each axis, as northing and easting.</summary>
    public double[][] Affine =>
        [
            [Y, X],
            [Down.Y, Down.X],
            [Across.Y, Across.X],
        ];

    /// <summary>The place that the file gave, or that of a grid whose rows run from north to south.</summary>
    public static MapPlace? Of(Dataset data) =>
        data.Notes.Map
        ?? (data.Grids[0] is { Descending: [true, false] } grid && data.Notes.Affine is null ? Of(grid) : null);

    /// <summary>The place of a grid's last two axes.</summary>
    public static MapPlace Of(Grid grid)
    {
        double Step(Index axis) => grid.Descending[axis] ? -grid.Spacing[axis] : grid.Spacing[axis];
        return new(grid.Origin[^1], grid.Origin[^2], (Step(^1), 0), (0, Step(^2)));
    }

    /// <summary>The place whose first cell lies so many columns and rows from this one's.</summary>
    public MapPlace Shift(double columns, double rows) =>
        this with
        {
            X = X + (columns * Across.X) + (rows * Down.X),
            Y = Y + (columns * Across.Y) + (rows * Down.Y),
        };

    /// <summary>Gives the data this place, unless it is void. A raster that is turned gets only the spacing.</summary>
    public Dataset Apply(Dataset data)
    {
        double width = double.Hypot(Across.X, Across.Y),
            height = double.Hypot(Down.X, Down.Y);
        int lead = data.Grids[0].Rank - 2;
        if (lead < 0 || !(width > 0 && height > 0 && double.IsFinite(X + Y + width + height)))
        {
            return data;
        }

        Grid Place(Grid grid)
        {
            double scale = width / grid.Spacing[^1];
            grid = grid.WithSpacing([.. grid.Spacing[..lead].Select(step => step * scale), height, width]);
            return IsTurned
                ? grid
                : grid.WithOrigin(
                    [.. grid.Origin[..lead], Y, X],
                    [.. grid.Descending[..lead], Down.Y < 0, Across.X < 0]
                );
        }

        return new(data, data.Layout, [.. data.Grids.Select(Place)], data.Depth)
        {
            Notes = data.Notes with { Map = this, Unit = data.Notes.Unit ?? "" },
        };
    }
}
