using System.IO.Compression;
using System.Text;
using System.Xml;
using Composite.IO.Tables;

namespace Composite.IO.Workbooks;

/// <summary>
/// Excel's .xlsx. A workbook that was read is rewritten in place, and any other table becomes a new one.
/// </summary>
internal sealed class WorkbookFormat : TableFormat
{
    private const string Schemas = "http://schemas.openxmlformats.org/",
        Main = Schemas + "spreadsheetml/2006/main",
        Related = Schemas + "officeDocument/2006/relationships",
        Content = "application/vnd.openxmlformats-";

    private static readonly (string Path, string Xml)[] Parts =
    [
        (
            "[Content_Types].xml",
            $"""
            <Types xmlns="{Schemas}package/2006/content-types">
            <Default Extension="rels" ContentType="{Content}package.relationships+xml"/>
            <Default Extension="xml" ContentType="application/xml"/>
            <Override PartName="/xl/workbook.xml" ContentType="{Content}officedocument.spreadsheetml.sheet.main+xml"/>
            <Override PartName="/xl/worksheets/sheet1.xml"
             ContentType="{Content}officedocument.spreadsheetml.worksheet+xml"/>
            </Types>
            """
        ),
        ("_rels/.rels", Relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", Relation("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/workbook.xml",
            $"""
            <workbook xmlns="{Main}" xmlns:r="{Related}">
            <sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets>
            </workbook>
            """
        ),
    ];

    public override string Name => "a workbook";

    public override bool HoldsVariables => true;

    public override Table ReadTable(Stream stream, ReadOptions options) =>
        new(Guard(() => Worksheet.Read(stream, options)), options);

    public override void CheckValues(Dataset data, bool filled)
    {
        base.CheckValues(data, filled);
        var grid = data.Grids[0];
        if ((data.ByRow ?? data).Origin is TableOrigin { IsBinned: false, Table: var table })
        {
            SheetXml.CheckSize(table.Rows, table.Columns.Length);
        }
        else
        {
            bool listed = data.Origin is TableOrigin || grid.Rank != 2;
            SheetXml.CheckSize(listed ? grid.Count : grid.Shape[0], listed ? 1 : grid.Shape[1]);
        }
    }

    public override void WriteTable(Stream stream, Table table, Revision revision, ICollection<string> warnings)
    {
        if (table.Sheet is Worksheet sheet)
        {
            Guard(() => new WorkbookPatch(sheet, revision, warnings)).Write(stream);
        }
        else
        {
            WriteRows(stream, table.Entries(revision), revision.IsSingle);
        }
    }

    protected override void WriteRows(Stream stream, IEnumerable<Entry[]> rows, bool single)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (path, xml) in Parts)
        {
            using var part = archive.CreateEntry(path).Open();
            part.Write(Encoding.UTF8.GetBytes(xml));
        }

        using var sheet = archive.CreateEntry("xl/worksheets/sheet1.xml", CompressionLevel.Fastest).Open();
        using var writer = XmlWriter.Create(sheet, SheetXml.Writing);
        writer.WriteStartElement("worksheet", Main);
        writer.WriteStartElement("sheetData", Main);
        foreach (var (line, entries) in rows.Index())
        {
            writer.WriteStartElement("row", Main);
            writer.WriteAttributeString("r", $"{line + 1}");
            foreach (
                var (field, entry) in entries.Index().Where(cell => cell.Item is not { Number: null, Text: null or "" })
            )
            {
                SheetXml.Fill(SheetXml.NewCell(Main, line, field), entry, single).WriteTo(writer);
            }

            writer.WriteEndElement();
        }
    }

    private static string Relation(string type, string target) =>
        $"""
            <Relationships xmlns="{Schemas}package/2006/relationships">
            <Relationship Id="rId1" Type="{Related}/{type}" Target="{target}"/>
            </Relationships>
            """;

    /// <summary>The reader reports damage by whatever exception it runs into.</summary>
    private static T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not (IOException or OutOfMemoryException or InvalidDataException))
        {
            throw new InvalidDataException("it is damaged, or is no .xlsx workbook", failure);
        }
    }
}
