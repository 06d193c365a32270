using Composite.Core;
using Composite.Core.Grids;
using Composite.IO.Maps;

namespace Composite.IO.Meaning;

/// <summary>What several formats can say about their values, each in its own way.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    Spacing = 1,
    Map = 2,
    Profile = 4,
    Orientation = 8,
    SideFiles = 16,
}

/// <summary>What a file says besides its values, in terms that no one format owns.</summary>
internal sealed record Notes
{
    public static Notes None { get; } = new();

    /// <summary>The name of the format that was read.</summary>
    public string? Format { get; init; }

    /// <summary>The name of the array, in a file that can hold several.</summary>
    public string? Variable { get; init; }

    /// <summary>The array's name in a new file: without the groups that it was in.</summary>
    public string PlainVariable => Variable?.Split('/')[^1] is { Length: > 0 } name ? name : "data";

    /// <summary>The path of the file, if it holds arrays that no output would: then none may replace it.</summary>
    public string? Irreplaceable { get; init; }

    /// <summary>The unit of the spacing, or an empty text if the file states a spacing without one.</summary>
    public string? Unit { get; init; }

    /// <summary>Where the last two axes lie, if they are northing and easting, or latitude and longitude.</summary>
    public MapPlace? Map { get; init; }

    /// <summary>
    /// Where the cells really lie, if their axes differ in kind, so that the spacing only weighs them.
    /// </summary>
    public Cells? Frame { get; init; }

    public SideFiles? SideFiles { get; init; }

    /// <summary>For a picture without alpha in which one level is transparent: 0 where it is.</summary>
    public Grid? Opacity { get; init; }

    /// <summary>The first cell's place in the world, then the step along each axis, for a scan.</summary>
    public double[][]? Affine { get; init; }

    /// <summary>An ICC colour profile.</summary>
    public byte[]? Profile { get; init; }

    /// <summary>How the rows are to be shown, in Exif's code from 1 to 8, if the file says.</summary>
    public int? Orientation { get; init; }

    /// <summary>The names of what only the same format can keep.</summary>
    public string[] Particulars { get; init; } = [];

    /// <summary>The names of what no output keeps.</summary>
    public string[] Dropped { get; init; } = [];

    /// <summary>The profile, if it is one for such values: it names its colour space from byte 16 on.</summary>
    public byte[]? ProfileFor(Dataset data) =>
        data.Quantity == Quantity.Value && SpaceOf(Profile) == (data.IsColour ? 'R' : 'G') ? Profile : null;

    /// <summary>Adds a warning that names all that a file of some format goes without.</summary>
    public void ReportLosses(Format output, Dataset data, ICollection<string> warnings)
    {
        var lost = new List<string>(Dropped);
        void Note(bool present, Traits trait, string name)
        {
            if (present && (output.Keeps & trait) == 0)
            {
                lost.Add(name);
            }
        }

        if (data.Quantity == Quantity.Value && Profile is not null)
        {
            Note(true, ProfileFor(data) is null ? Traits.None : Traits.Profile, "colour profile");
        }

        if (output.Name != Format)
        {
            Note(
                Map is not null,
                Traits.Map | (SideFiles?.HasWorldFile == true ? Traits.SideFiles : 0),
                "map coordinates"
            );
            Note(Map is null && Unit is { Length: > 0 }, Traits.Spacing, "cell size");
            Note(Orientation > 1, Traits.Orientation, "orientation");
            lost.AddRange(Particulars);
            lost.AddRange(output.Keeps.HasFlag(Traits.SideFiles) ? [] : SideFiles?.Names ?? []);
        }

        if (lost.Count > 0)
        {
            warnings.Add($"The {output.Name} output does not keep the input's {string.Join("; ", lost.Distinct())}.");
        }
    }

    private static char? SpaceOf(byte[]? profile) => profile?.Length > 16 ? (char)profile[16] : null;
}
