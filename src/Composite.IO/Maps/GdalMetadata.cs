using System.Xml.Linq;
using Composite.IO.Meaning;

namespace Composite.IO.Maps;

/// <summary>
/// What GDAL says of a raster and its bands, in a TIFF field or an .aux.xml file. Values are read as they are stored,
/// as GDAL reads them, so a band's scale and offset go on holding.
/// </summary>
internal static class GdalMetadata
{
    /// <summary>
    /// What it holds, for a warning. A scale is spelled out, since the values mean nothing without it.
    /// </summary>
    public static string[] Names(string xml)
    {
        if (Markup.Parse(xml) is not { } root)
        {
            return [];
        }

        string? Of(string role) =>
            Numeral.Parse(root.Descendants().FirstOrDefault(item => Role(item) == role)?.Value) is { } number
                ? Numeral.Write(number)
                : null;
        var (scale, offset) = (Of("scale") ?? "1", Of("offset") ?? "0");
        return (scale, offset) != ("1", "0")
                ? [$"scale ({scale}) and offset ({offset}), which were not applied", "GDAL metadata"]
            : root.Descendants().Any(item => !item.HasElements && !IsStale(item)) ? ["GDAL metadata"]
            : [];
    }

    /// <summary>The mark of missing cells in an .aux.xml file.</summary>
    public static double? NoData(string xml) =>
        Numeral.Parse(Markup.Parse(xml)?.Descendants("NoDataValue").FirstOrDefault()?.Value);

    /// <summary>What still holds for other values, or null if nothing does. The output marks its own gaps.</summary>
    public static string? For(Quantity quantity, string xml)
    {
        if (Markup.Parse(xml) is not { } root)
        {
            return null;
        }

        bool Lapses(XElement item) =>
            IsStale(item)
            || Role(item) == "nodatavalue"
            || (quantity != Quantity.Value && Role(item) is "offset" or "colorinterp")
            || (quantity == Quantity.Other && (item.Text("sample") ?? item.Text("band")) is not null);
        root.Descendants().Where(Lapses).Remove();
        return root.Descendants().Any(item => item.Value.Length > 0 || item.Name.LocalName == "GCP")
            ? root.ToString()
            : null;
    }

    /// <summary>An .aux.xml file, which may be new, with a coordinate system if it has none.</summary>
    public static string WithSystem(string? xml, string wellKnownText)
    {
        var root = Markup.Parse(xml ?? "") ?? new XElement("PAMDataset");
        if (root.Element("SRS") is null)
        {
            root.AddFirst(new XElement("SRS", string.Concat(wellKnownText.Where(System.Xml.XmlConvert.IsXmlChar))));
        }

        return root.ToString();
    }

    private static string Role(XElement item) => item.Text("role") ?? item.Name.LocalName.ToLowerInvariant();

    /// <summary>Statistics are of the noisy values, and the image's structure is that of the old file.</summary>
    private static bool IsStale(XElement item) =>
        item.AncestorsAndSelf()
            .Any(each =>
                each.Name.LocalName == "Histograms"
                || each.Text("domain") == "IMAGE_STRUCTURE"
                || (each.Text("name") ?? each.Text("key") ?? "").StartsWith("STATISTICS_", StringComparison.Ordinal)
            );
}
