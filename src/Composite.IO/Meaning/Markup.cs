using System.Xml;
using System.Xml.Linq;

namespace Composite.IO.Meaning;

/// <summary>The XML that files carry. Elements are found by their local names, whatever the schema's version.</summary>
internal static class Markup
{
    /// <summary>Deeper nesting is no metadata, and would make the tree slow to build.</summary>
    private const int MostDepth = 256;

    /// <summary>The root, or null if the text is no XML. A document type is refused, and nothing is fetched.</summary>
    public static XElement? Parse(string text)
    {
        XmlReader Open() => XmlReader.Create(new StringReader(text.Trim()), new() { XmlResolver = null });
        try
        {
            using var trial = Open();
            while (trial.Read())
            {
                if (trial.Depth > MostDepth)
                {
                    return null;
                }
            }

            using var reader = Open();
            return XElement.Load(reader);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    public static List<XElement> Children(this XElement parent, string name) =>
        [.. parent.Elements().Where(child => child.Name.LocalName == name)];

    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value;

    public static string Write(this XElement root) => root.ToString(SaveOptions.DisableFormatting);
}
