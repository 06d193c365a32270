using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Composite.IO.Tables;

namespace Composite.IO.Workbooks;

/// <summary>Changes cells of one sheet, and copies all else: styles, formulas, charts and the other sheets.</summary>
internal sealed class WorkbookPatch
{
    private readonly Worksheet sheet;

    /// <summary>The parts that change, by path. Null drops a part.</summary>
    private readonly Dictionary<string, XDocument?> parts = new(StringComparer.OrdinalIgnoreCase);

    public WorkbookPatch(Worksheet sheet, Revision revision, ICollection<string> warnings)
    {
        this.sheet = sheet;
        using var archive = new ZipArchive(new MemoryStream(sheet.Workbook));
        XElement Load(string path)
        {
            var entry = archive.Entries.First(entry => entry.FullName.Equals(path, StringComparison.OrdinalIgnoreCase));
            using var reader = XmlReader.Create(entry.Open(), new() { CloseInput = true });
            return (parts[path] = XDocument.Load(reader)).Root!;
        }

        var (book, relations) = (Load("xl/workbook.xml"), Load("xl/_rels/workbook.xml.rels"));
        string id = Named(book, "sheet")
            .First(entry => (string?)entry.Attribute("name") == sheet.Name)
            .Attributes()
            .First(attribute => attribute.Name.LocalName == "id")
            .Value;
        var cells = Load(PathOf(relations.Elements().First(relation => (string?)relation.Attribute("Id") == id)));
        int formulas = Apply(cells, revision);
        if (formulas > 0)
        {
            warnings.Add($"{formulas} value cells held formulas, and now hold numbers.");
            CheckSharedFormulas(cells);

            // The order of calculation lists every formula. Excel rebuilds an absent one, but balks at a wrong one.
            foreach (
                var chain in relations
                    .Elements()
                    .Where(r => PathOf(r).EndsWith("calcChain.xml", StringComparison.Ordinal))
                    .ToList()
            )
            {
                parts[PathOf(chain)] = null;
                Load("[Content_Types].xml")
                    .Elements()
                    .Where(type => (string?)type.Attribute("PartName") == "/" + PathOf(chain))
                    .Remove();
                chain.Remove();
            }
        }

        // Formulas that read the values hold stale results until they are calculated again.
        Named(book, "calcPr").FirstOrDefault()?.SetAttributeValue("fullCalcOnLoad", 1);
        if (revision.NewRows.Count > 0)
        {
            warnings.Add($"{revision.NewRows.Count} filled nodes have no row in the workbook. Write .csv to get them.");
        }
    }

    public void Write(Stream stream)
    {
        using var source = new ZipArchive(new MemoryStream(sheet.Workbook));
        using var target = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var entry in source.Entries.Where(entry => parts.GetValueOrDefault(entry.FullName, new()) is not null))
        {
            using var part = target.CreateEntry(entry.FullName).Open();
            if (parts.GetValueOrDefault(entry.FullName) is { } changed)
            {
                using var writer = XmlWriter.Create(part, SheetXml.Writing);
                changed.Save(writer);
            }
            else
            {
                using var old = entry.Open();
                old.CopyTo(part);
            }
        }
    }

    private static IEnumerable<XElement> Named(XElement root, string name) =>
        root.Descendants(root.Name.Namespace + name);

    private static string PathOf(XElement relation) =>
        (string?)relation.Attribute("Target") is ['/', .. var whole]
            ? whole
            : "xl/" + (string?)relation.Attribute("Target");

    /// <summary>Returns the number of formulas that were replaced.</summary>
    private int Apply(XElement root, Revision revision)
    {
        var space = root.Name.Namespace;
        var data = root.Element(space + "sheetData")!;

        // A row or a cell without a reference follows the one before it.
        int line = -1,
            formulas = 0;
        var rows = new SortedDictionary<int, XElement>(
            data.Elements().ToDictionary(row => line = ((int?)row.Attribute("r") ?? line + 2) - 1)
        );
        for (line = 0; line < sheet.Lines; line++)
        {
            if (revision.Of(line) is not [_, ..] changes)
            {
                continue;
            }

            var row = rows[line] = rows.GetValueOrDefault(line) ?? new(space + "row");
            int field = -1;
            var cells = row.Elements(space + "c")
                .ToDictionary(cell => field = cell.Attribute("r") is { } at ? SheetXml.FieldOf(at.Value) : field + 1);
            foreach (var change in changes)
            {
                var cell = cells[change.Field] = cells.GetValueOrDefault(change.Field)
                    ?? SheetXml.NewCell(space, line, change.Field);
                formulas += cell.Elements(space + "f").Count();
                SheetXml.Fill(cell, change.Entry, revision.IsSingle);
            }

            row.SetAttributeValue("r", line + 1);
            row.SetAttributeValue("spans", null);
            row.Elements(space + "c").Remove();
            row.AddFirst(cells.OrderBy(cell => cell.Key).Select(cell => cell.Value));
        }

        data.RemoveNodes();
        data.Add(rows.Values);

        // The extent is optional, and readers that find a stale one drop added columns.
        root.Elements(space + "dimension").Remove();
        return formulas;
    }

    /// <summary>Cells that share a formula keep its text in the first of them.</summary>
    private static void CheckSharedFormulas(XElement root)
    {
        var shared = Named(root, "f").Where(formula => formula.Attribute("si") is not null);
        if (
            shared
                .GroupBy(formula => (string?)formula.Attribute("si"))
                .Any(all => all.All(formula => formula.Value == ""))
        )
        {
            throw new InvalidDataException(
                "value cells share a formula with other cells, which would lose it; paste them as values, or write .csv"
            );
        }
    }
}
