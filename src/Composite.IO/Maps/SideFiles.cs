using System.Text;
using Composite.IO.Meaning;

namespace Composite.IO.Maps;

/// <summary>The small files that GIS programs keep beside a raster. They are written beside the output too.</summary>
internal sealed class SideFiles
{
    private const string Auxiliary = ".aux.xml",
        Projection = ".prj";

    /// <summary>The endings, in place of the raster's extension, of the files that are copied as they are.</summary>
    private static readonly string[] Copied = [Projection, ".RPB", "_RPC.TXT", ".IMD"];

    private readonly List<(string Ending, byte[] Data)> copies = [];
    private readonly byte[]? world;
    private readonly string? metadata;
    private readonly bool overviews;

    /// <param name="raster">The stream of the raster, which has side files only if it is a file.</param>
    public SideFiles(Stream raster)
    {
        if (raster is not FileStream { Name: var path })
        {
            return;
        }

        string stem = Path.ChangeExtension(path, null);
        world = Read(stem, WorldEnding(path)) ?? Read(path, "w") ?? Read(stem, ".wld");
        metadata = Read(path, Auxiliary) is { } bytes ? Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF') : null;
        overviews = File.Exists(path + ".ovr");
        foreach (string ending in Copied)
        {
            if (Read(stem, ending) is { } data)
            {
                copies.Add((ending, data));
            }
        }
    }

    public bool HasWorldFile => world is not null;

    public double? NoData => metadata is null ? null : GdalMetadata.NoData(metadata);

    /// <summary>What a format without side files loses, besides the place.</summary>
    public IEnumerable<string> Names =>
        copies.Select(copy => copy.Ending + " file").Concat(metadata is null ? [] : GdalMetadata.Names(metadata));

    /// <summary>
    /// Notes the files with the data, and places them by the world file if the raster itself does not.
    /// </summary>
    public Dataset Attach(Dataset data)
    {
        if (world is null && metadata is null && copies.Count == 0 && !overviews)
        {
            return data;
        }

        string[] dropped = overviews ? [.. data.Notes.Dropped, ".ovr file of overviews"] : data.Notes.Dropped;
        data = new(data) { Notes = data.Notes with { SideFiles = this, Dropped = dropped } };
        var numbers = Encoding
            .Latin1.GetString(world ?? [])
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Numeral.Parse(word.Replace(',', '.')) ?? double.NaN);
        return data.Notes.Map is null && numbers.ToArray() is [var a, var d, var b, var e, var x, var y]
            ? new MapPlace(x, y, (a, d), (b, e)).Apply(data)
            : data;
    }

    /// <summary>Adds the side files to an output, with which they appear.</summary>
    /// <param name="file">The output.</param>
    /// <param name="data">Its values.</param>
    /// <param name="image">Whether it is an image, not an ESRI grid with its place in its header.</param>
    public void Write(OutputFile file, Dataset data, bool image)
    {
        string stem = Path.ChangeExtension(file.Path, null);
        copies.ForEach(copy => file.AddSideFile(stem + copy.Ending, copy.Data));
        if (world is not null && image)
        {
            file.AddSideFile(stem + WorldEnding(file.Path), world);
        }

        // GDAL reads a .prj file beside an ESRI grid, but not beside an image.
        string? xml = metadata is null ? null : GdalMetadata.For(data.Quantity, metadata);
        if (image && data.Origin is EsriHeader && copies.Find(copy => copy.Ending == Projection).Data is { } system)
        {
            xml = GdalMetadata.WithSystem(xml, Encoding.UTF8.GetString(system));
        }

        // Stale statistics beside a raster that is replaced must go, even if nothing else is left to say.
        if (xml is not null || (metadata is not null && File.Exists(file.Path + Auxiliary)))
        {
            file.AddSideFile(file.Path + Auxiliary, Encoding.UTF8.GetBytes((xml ?? "<PAMDataset/>") + "\n"));
        }
    }

    /// <summary>The first and last letter of the extension, and a w.</summary>
    private static string WorldEnding(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is [_, var first, .., var last] ? $".{first}{last}w" : ".wld";

    private static byte[]? Read(string start, string ending)
    {
        foreach (string spelling in (string[])[ending.ToLowerInvariant(), ending.ToUpperInvariant()])
        {
            if (new FileInfo(start + spelling) is { Exists: true, Length: > 0 } file)
            {
                return file.Length <= Limits.HeaderLength
                    ? File.ReadAllBytes(file.FullName)
                    : throw new InvalidDataException($"{file.Name} is past the limit of {Limits.HeaderLength} bytes");
            }
        }

        return null;
    }
}
