using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Composite.IO.Tables;

namespace Composite.IO.Workbooks;

/// <summary>The cells of a worksheet, as ECMA-376 spells them.</summary>
internal static partial class SheetXml
{
    private const int MostRows = 1 << 20,
        MostColumns = 1 << 14,
        MostLetters = 32_767;

    /// <summary>
    /// Excel shows so many digits. A longer whole number is a name or a time stamp, and must stay text.
    /// </summary>
    private const int MostDigits = 15;

    private const int Alphabet = 26;

    public static XmlWriterSettings Writing =>
        new() { Encoding = new UTF8Encoding(false), NewLineHandling = NewLineHandling.Entitize };

    public static void CheckSize(long rows, long columns)
    {
        if (rows > MostRows || columns > MostColumns)
        {
            throw new InvalidDataException($"a sheet holds at most {MostRows} rows of {MostColumns} cells; use .csv");
        }
    }

    /// <summary>The field of a reference such as AB12, from 0.</summary>
    public static int FieldOf(string reference) =>
        reference
            .TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (field, letter) => (field * Alphabet) + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    public static string Reference(int line, int field)
    {
        CheckSize(line + 1, field + 1);
        string letters = "";
        for (; field >= 0; field = (field / Alphabet) - 1)
        {
            letters = (char)('A' + (field % Alphabet)) + letters;
        }

        return $"{letters}{line + 1}";
    }

    public static XElement NewCell(XNamespace space, int line, int field) =>
        new(space + "c", new XAttribute("r", Reference(line, field)));

    /// <summary>Gives a cell other content, and leaves its style. Text is stored as text, so it is never run.</summary>
    public static XElement Fill(XElement cell, Entry entry, bool single)
    {
        var space = cell.Name.Namespace;
        cell.RemoveNodes();
        cell.SetAttributeValue("t", null);
        bool isName = entry.Text is { Length: > MostDigits } or ['0', _, ..] && entry.Text.All(char.IsAsciiDigit);
        if (entry.Number is { } number && double.IsFinite(number) && !isName)
        {
            cell.Add(new XElement(space + "v", Cell.Write(number, single && entry.Text is null)));
        }
        else if (entry.Number is not double.NaN)
        {
            string text = entry.Text ?? Cell.Write(entry.Number ?? 0);
            cell.SetAttributeValue("t", "inlineStr");
            cell.Add(
                new XElement(
                    space + "is",
                    new XElement(
                        space + "t",
                        new XAttribute(XNamespace.Xml + "space", "preserve"),
                        text.Length <= MostLetters
                            ? Unwritable().Replace(text, match => $"_x{(int)match.Value[0]:X4}_")
                            : throw new InvalidDataException($"a cell holds at most {MostLetters} characters; use .csv")
                    )
                )
            );
        }

        return cell;
    }

    /// <summary>What XML cannot hold, and an underscore that would be read as the start of such a code.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Unwritable();
}
