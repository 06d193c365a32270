using Composite.IO.Maps;
using Composite.IO.Meaning;

namespace Composite.IO.Hdf;

/// <summary>What the coordinates that are attached to an axis say of it.</summary>
internal sealed class HdfAxis
{
    /// <summary>Coordinates that lie within this share of a step from a straight line are even.</summary>
    private const double Evenness = 0.1;

    private readonly HdfItem? scale;

    public HdfAxis(HdfItem variable, long[] shape, int axis)
    {
        long length = shape[axis];
        scale = variable.Scales.ElementAtOrDefault(axis)?.FirstOrDefault();
        if (
            scale is { IsBareDimension: false, Value.Type: { } type }
            && scale.Value.Numbers is var places
            && places.Length == length
        )
        {
            new HdfPacking(scale, type, null).Unpack(places);
            (First, Step) = (places[0], (places[^1] - places[0]) / (length - 1));
            IsUneven =
                length > 1
                && !places
                    .Index()
                    .All(place => Math.Abs(First + (place.Index * Step) - place.Item) <= Evenness * Math.Abs(Step));
        }
        else if (variable.Numbers("element_size_um") is var sizes && sizes.Length == shape.Length)
        {
            (First, Step, Unit) = (0, sizes[axis], "µm");
        }

        // Degrees north and degrees east are one unit.
        string units = scale?.Text("units") ?? Unit;
        Unit = units.StartsWith("degree", StringComparison.OrdinalIgnoreCase) ? "degrees" : units;
    }

    public bool IsTime =>
        Name == "time"
        || scale?.Text("axis") == "T"
        || scale?.Text("standard_name") == "time"
        || Unit.Contains(" since ", StringComparison.Ordinal);

    private string Name => scale?.Name.ToLowerInvariant() ?? "";

    private string Unit { get; } = "";

    private double First { get; } = double.NaN;

    private double Step { get; } = double.NaN;

    private bool IsUneven { get; }

    /// <summary>Whether it has a unit, or a name that implies the same one as its fellows have.</summary>
    private bool IsComparable => Unit != "" || Name is "x" or "y" or "z" or "lat" or "lon" or "latitude" or "longitude";

    private bool IsNorthing =>
        Name.StartsWith("lat", StringComparison.Ordinal)
        || (Name == "y" && (Unit == "degrees" || scale!.Text("axis") == "Y"));

    private bool IsEasting => Name.StartsWith("lon", StringComparison.Ordinal) || Name == "x";

    private bool HasPlaces => double.IsFinite(First + Step) && Step != 0;

    /// <summary>
    /// Gives the grids their spacing and origin. Only lengths in one unit are compared: an axis that is none, such as
    /// pressure beside degrees, gets the step of the last.
    /// </summary>
    public static Dataset Place(Dataset data, HdfItem variable, HdfAxis[] axes)
    {
        if (axes.Where(axis => axis.HasPlaces).OrderBy(axis => axis.IsComparable).LastOrDefault() is not { } last)
        {
            return data;
        }

        string UnitOf(HdfAxis axis) => axis.IsComparable ? axis.Unit : "?" + axis.Name;
        var (factors, unit) = Lengths.InOneUnit([
            .. axes.Append(last).Select(axis => (axis.HasPlaces ? 1 : double.NaN, UnitOf(axis))),
        ]);
        var placed = axes.Select(
                (axis, index) =>
                    double.IsNaN(factors[index])
                        ? (First: 0, Step: Math.Abs(last.Step) * factors[^1])
                        : (First: axis.First * factors[index], Step: axis.Step * factors[index])
            )
            .ToList();
        if (!placed.TrueForAll(axis => double.IsFinite(axis.First + axis.Step) && axis.Step != 0))
        {
            return data;
        }

        double[] spacing = [.. placed.Select(axis => Math.Abs(axis.Step))],
            origin = [.. placed.Select(axis => axis.First)];
        bool[] descending = [.. placed.Select(axis => axis.Step < 0)];
        var grids = data.Grids.Select(grid => grid.WithSpacing(spacing).WithOrigin(origin, descending)).ToList();
        var own = axes.Zip(factors, placed)
            .Select(axis =>
                double.IsNaN(axis.Second) && axis.First.HasPlaces ? (axis.First.First, axis.First.Step) : axis.Third
            )
            .ToList();
        bool map =
            axes is [.., { IsUneven: false } down, { IsUneven: false, IsEasting: true }]
            && double.IsFinite(factors[^2] + factors[^3])
            && (down.IsNorthing || (down.Name == "y" && variable.Text("grid_mapping") is not null));
        var uneven = axes.Where(axis => axis.IsUneven).Select(axis => axis.scale!.Name).ToList();
        return new(data, data.Layout, [.. grids], data.Depth)
        {
            Notes = data.Notes with
            {
                Unit = unit,
                Frame = new(
                    grids[0].Shape,
                    [.. own.Select(axis => Math.Abs(axis.Step))],
                    [.. own.Select(axis => axis.First)],
                    [.. own.Select(axis => axis.Step < 0)]
                ),
                Map = map ? MapPlace.Of(grids[0]) : null,
                Particulars =
                [
                    .. data.Notes.Particulars,
                    .. map && data.Shape.Length == 2 ? [] : (string[])["coordinates"],
                ],
            },
            Warnings =
                uneven.Count == 0
                    ? data.Warnings
                    :
                    [
                        .. data.Warnings,
                        $"The coordinates {Variables.List(uneven)} are uneven. The fit takes their steps for equal.",
                    ],
        };
    }
}
