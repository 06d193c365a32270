using System.Xml.Linq;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff.Stacks;

/// <summary>The planes of one OME image that lie in this file, which may be one of a set.</summary>
/// <param name="Image">The image's place in the document.</param>
/// <param name="Order">The letters Z, C and T, slowest first.</param>
/// <param name="Planes">For each plane, its page and its index along each letter.</param>
internal sealed record OmePlanes(int Image, string Order, List<(int Page, long[] Index)> Planes)
{
    /// <summary>The indices along a letter that occur, in rising order.</summary>
    public long[] Along(char letter) =>
        [.. Planes.Select(plane => plane.Index[Order.IndexOf(letter, StringComparison.Ordinal)]).Distinct().Order()];

    /// <summary>The pages, with the letters running in a given order.</summary>
    public IEnumerable<int> Pages(string order)
    {
        int[] at = [.. order.Select(letter => Order.IndexOf(letter, StringComparison.Ordinal))];
        return Planes
            .OrderBy(plane => (plane.Index[at[0]], plane.Index[at[1]], plane.Index[at[2]]))
            .Select(plane => plane.Page);
    }

    /// <summary>The images that have planes here. Null unless they account for every page once.</summary>
    public static List<OmePlanes>? Find(XElement root, int pages, int samples, string fileName)
    {
        var isHere = Ownership(root, fileName);
        List<OmePlanes> found = [];
        HashSet<long> taken = [];
        foreach (var (number, image) in root.Children("Image").Index())
        {
            if (
                image.Children("Pixels") is not [var pixels]
                || pixels.Text("DimensionOrder") is not ['X', 'Y', .. var fastestFirst]
                || string.Concat(fastestFirst.Order()) != "CTZ"
            )
            {
                return null;
            }

            string order = string.Concat(fastestFirst.Reverse());
            long Size(char letter) =>
                Math.Max(1, (Whole(pixels, $"Size{letter}") ?? 1) / (letter == 'C' ? samples : 1));
            long[] sizes = [.. order.Select(Size)];
            long all = sizes[0] * sizes[1] * sizes[2];
            var own = new OmePlanes(number, order, []);

            // Without a word on where the planes are, they follow those of the image before.
            var blocks = pixels.Children("TiffData");
            var runs =
                blocks.Count == 0
                    ? [(taken.Count, all, 0)]
                    : blocks
                        .FindAll(isHere)
                        .ConvertAll(block =>
                            (
                                Page: Whole(block, "IFD") ?? 0,
                                Count: Whole(block, "PlaneCount")
                                    ?? Whole(block, "NumPlanes")
                                    ?? (block.Text("IFD") is null ? all : 1),
                                First: order
                                    .Zip(sizes)
                                    .Aggregate(0L, (at, axis) =>
                                        (at * axis.Second) + (Whole(block, $"First{axis.First}") ?? 0)
                                    )
                            )
                        );
            foreach (var (page, count, first) in runs)
            {
                for (long step = 0, at = first; step < count; step++, at++)
                {
                    if (page + step >= pages || at >= all || !taken.Add(page + step))
                    {
                        return null;
                    }

                    own.Planes.Add(
                        ((int)(page + step), [at / sizes[2] / sizes[1], at / sizes[2] % sizes[1], at % sizes[2]])
                    );
                }
            }

            found.Add(own);
        }

        return taken.Count == pages ? found.FindAll(image => image.Planes.Count > 0) : null;
    }

    /// <summary>An attribute that is a count or an index, within the limit on pages.</summary>
    public static long? Whole(XElement element, string name) =>
        Numeral.Parse(element.Text(name)) is >= 0 and var value ? (long)Math.Min(value, Limits.Grids) : null;

    /// <summary>A file is known by its UUID, else by its name. If only one is named, it is this one, renamed.</summary>
    private static Predicate<XElement> Ownership(XElement root, string fileName)
    {
        var links = root.Descendants().Where(element => element.Name.LocalName == "UUID").ToList();
        string? own = links.Find(link => link.Value.Trim() == root.Text("UUID"))?.Value
            ?? links.Find(link => link.Text("FileName") == fileName)?.Value
            ?? (links.DistinctBy(link => link.Value).Count() == 1 ? links[0].Value : null);
        return block => block.Children("UUID") is not [var link, ..] || link.Value == own;
    }
}
