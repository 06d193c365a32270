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
}

/// <summary>What a file says besides its values, in terms that no one format owns.</summary>
internal sealed record Notes
{
    public static Notes None { get; } = new();

    /// <summary>The name of the format that was read.</summary>
    public string? Format { get; init; }

    /// <summary>The name of the array, in a file that can hold several.</summary>
    public string? Variable { get; init; }

    /// <summary>The unit of the spacing, or an empty text if the file states a spacing without one.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether the grids' last two coordinates are northing and easting, or latitude and longitude.</summary>
    public bool IsMap { get; init; }

    /// <summary>The first cell's place in the world, then the step along each axis, if the axes may be turned.</summary>
    public double[][]? Affine { get; init; }

    /// <summary>An ICC colour profile.</summary>
    public byte[]? Profile { get; init; }

    /// <summary>How the rows are to be shown, in Exif's code from 1 to 8, if the file says.</summary>
    public int? Orientation { get; init; }

    /// <summary>The names of what only the same format can keep.</summary>
    public string[] Particulars { get; init; } = [];

    /// <summary>The names of what no output keeps.</summary>
    public string[] Dropped { get; init; } = [];

    /// <summary>Adds a warning that names all that a file of some format goes without.</summary>
    public void ReportLosses(Format output, ICollection<string> warnings)
    {
        var lost = new List<string>(Dropped);
        void Note(bool present, Traits trait, string name)
        {
            if (present && (output.Keeps & trait) == 0)
            {
                lost.Add(name);
            }
        }

        if (output.Name != Format)
        {
            Note(IsMap, Traits.Map, "map coordinates");
            Note(!IsMap && Unit is { Length: > 0 }, Traits.Spacing, "cell size");
            Note(Profile is not null, Traits.Profile, "colour profile");
            Note(Orientation > 1, Traits.Orientation, "orientation");
            lost.AddRange(Particulars);
        }

        if (lost.Count > 0)
        {
            warnings.Add($"The {output.Name} output does not keep the input's {string.Join("; ", lost)}.");
        }
    }
}
