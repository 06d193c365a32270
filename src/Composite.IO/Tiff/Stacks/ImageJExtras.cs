using System.Text;
using Composite.IO.Arrays;

namespace Composite.IO.Tiff.Stacks;

/// <summary>
/// ImageJ's labels, lookup tables, display ranges, overlays and notes. One field lists the lengths of the blocks in
/// another, whose first block counts the others by kind. Numbers and text are in the byte order of the file.
/// </summary>
/// <param name="blocks">In little-endian order, in which a kind's name reads backwards.</param>
internal sealed class ImageJExtras(List<(string Kind, byte[] Data)> blocks)
{
    private const string Magic = "JIJI",
        Info = "ofni",
        Labels = "lbal",
        Properties = "porp",
        Ranges = "gnar",
        Luts = "stul";

    public IEnumerable<string> Names =>
        blocks
            .Where(block => block.Kind != Ranges)
            .Select(block =>
                block.Kind switch
                {
                    Info or Properties => "ImageJ notes",
                    Labels => "slice labels",
                    Luts => "lookup tables",
                    _ => "overlays",
                }
            )
            .Distinct();

    /// <summary>Whether the fields are there, but damaged or past the limit.</summary>
    public bool AreLost { get; private init; }

    public static ImageJExtras Read(TiffDirectory directory)
    {
        byte[] all = directory.Optional(TiffTag.ImageJData)?.Data ?? [];
        long[] lengths = directory.Numbers(TiffTag.ImageJLengths);
        List<(string, byte[])> blocks = [];
        if (lengths.Length == 0 || lengths[0] % 8 != 4 || lengths.Sum(length => (double)length) > all.Length)
        {
            return new(blocks) { AreLost = directory.Has(TiffTag.ImageJData) };
        }

        byte[] head = all[..(int)lengths[0]];
        Samples.Reorder(head, 4, directory.BigEndian);
        for (int entry = 4, at = head.Length; entry < head.Length; entry += 8)
        {
            string kind = Encoding.Latin1.GetString(head, entry, 4);
            for (
                int left = BitConverter.ToInt32(head, entry + 4);
                left > 0 && blocks.Count + 1 < lengths.Length;
                left--
            )
            {
                byte[] data = all[at..(at += (int)lengths[blocks.Count + 1])];
                int size = kind switch
                {
                    Info or Labels or Properties => sizeof(char),
                    Ranges => sizeof(double),
                    _ => 1,
                };
                Samples.Reorder(data.AsSpan(0, data.Length / size * size), size, directory.BigEndian);
                blocks.Add((kind, data));
            }
        }

        return new(blocks);
    }

    /// <param name="ranges">Whether the display ranges still suit the values.</param>
    /// <param name="samePages">Whether each page and channel is where it was.</param>
    public TiffField[] Fields(bool ranges, bool samePages)
    {
        var kinds = blocks
            .Where(block => block.Kind == Ranges ? ranges : samePages || block.Kind is Info or Properties)
            .GroupBy(block => block.Kind, block => block.Data)
            .ToList();
        var counts = kinds.SelectMany(kind =>
            Encoding.Latin1.GetBytes(kind.Key).Concat(BitConverter.GetBytes(kind.Count()))
        );
        byte[][] parts =
        [
            [.. Encoding.Latin1.GetBytes(Magic), .. counts],
            .. kinds.SelectMany(kind => kind),
        ];
        return kinds.Count == 0
            ? []
            :
            [
                TiffField.Of(TiffTag.ImageJLengths, TiffField.Long, [.. parts.Select(part => (double)part.Length)]),
                new(TiffTag.ImageJData, TiffField.Byte, [.. parts.SelectMany(part => part)]),
            ];
    }
}
