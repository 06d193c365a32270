using Composite.IO.Arrays;
using Composite.IO.Maps;
using Composite.IO.Meaning;
using StbImageSharp;

namespace Composite.IO.Jpeg;

/// <summary>JPEG of 8 bits, baseline or progressive, turned upright as its Exif data say. It is only read.</summary>
internal sealed class JpegFormat : Format
{
    /// <summary>Each block of 64 pixels takes at least one bit.</summary>
    private const int MostPixelsPerByte = 512;

    public override string Name => "JPEG";

    /// <summary>Adds Adobe's segment, in the form that tells a decoder to leave three components as they are.</summary>
    public static byte[] AsBands(byte[] file) =>
        [.. file.Take(2), 0xFF, 0xEE, 0, 14, .. "Adobe"u8, 0, 100, 0, 0, 0, 0, 0, .. file.Skip(2)];

    /// <summary>Checks the markers and the size that they claim, then decodes.</summary>
    public static ImageResult Decode(byte[] file)
    {
        if (file is not [0xFF, 0xD8, ..])
        {
            throw new InvalidDataException("it does not start as a JPEG file does");
        }

        bool grey = false;
        foreach (var (marker, segment) in Segments(file))
        {
            if (marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                if (marker > 0xC2 || segment is not [8, _, _, _, _, var components, ..])
                {
                    throw new InvalidDataException(
                        "it is a lossless, arithmetic or 12-bit JPEG; baseline and progressive ones of 8 bits "
                            + "are read; convert it with `gdal_translate IN out.tif`"
                    );
                }

                long pixels = (long)((segment[1] << 8) | segment[2]) * ((segment[3] << 8) | segment[4]);
                Limits.CheckLength(pixels / MostPixelsPerByte, file.Length);
                Limits.CheckMemory(pixels * components * sizeof(double));
                grey = components == 1;
            }
        }

        try
        {
            return ImageResult.FromMemory(file, grey ? ColorComponents.Grey : ColorComponents.RedGreenBlue);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The decoder has no exception type of its own.
            throw new InvalidDataException($"its JPEG data are damaged ({failure.Message})", failure);
        }
    }

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        byte[] file =
            stream.Length <= Array.MaxLength
                ? new byte[stream.Length]
                : throw new InvalidDataException("it is past JPEG's limit of 2 GB");
        stream.ReadExactly(file);
        var image = Decode(file);
        var (orientation, saysMore) = Exif.Read(Payloads(file, 0xE1, [.. "Exif\0\0"u8]).FirstOrDefault([]));
        var (height, width, channels) = (image.Height, image.Width, (int)image.Comp);
        var (transposed, flipDown, flipAcross) = Exif.Turn(orientation ?? 1);
        var layout = Layout.Of(transposed ? [width, height] : [height, width], channels);
        double[][] grids = layout.Allocate();
        for (int y = 0, at = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                int row = flipDown ? height - 1 - y : y,
                    column = flipAcross ? width - 1 - x : x;
                foreach (double[] grid in grids)
                {
                    grid[transposed ? (column * height) + row : (row * width) + column] = image.Data[at++];
                }
            }
        }

        // A profile may span several segments, each of which starts with its number and their count.
        var parts = Payloads(file, 0xE2, [.. "ICC_PROFILE\0"u8]).OrderBy(part => part.FirstOrDefault());
        byte[] profile = [.. parts.SelectMany(part => part.Skip(2))];
        var data = new Dataset(layout, grids, SampleType.UInt8)
        {
            IsColour = channels == 3,
            Notes = new()
            {
                Format = Name,
                Profile = profile.Length > 0 ? profile : null,
                Orientation = orientation > 1 ? 1 : null,
                Dropped = saysMore ? ["Exif data"] : [],
            },
        };
        return new SideFiles(stream).Attach(data);
    }

    public override void Check(Layout layout) => throw ReadOnly();

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings) => throw ReadOnly();

    private static InvalidDataException ReadOnly() =>
        new("JPEG is only read, since it would add errors of its own; use .png");

    /// <summary>The segments up to the marker that ends the image, without the coded data between them.</summary>
    private static IEnumerable<(byte Marker, byte[] Data)> Segments(byte[] file)
    {
        for (int at = 2; at + 1 < file.Length; at++)
        {
            byte marker = file[at + 1];
            if (file[at] != 0xFF || marker is 0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8))
            {
                continue;
            }

            if (marker == 0xD9)
            {
                yield break;
            }

            int length = at + 3 < file.Length ? (file[at + 2] << 8) | file[at + 3] : 0;
            if (length < 2 || at + 2 + length > file.Length)
            {
                break;
            }

            yield return (marker, file[(at + 4)..(at + 2 + length)]);
            at += 1 + length;
        }

        throw new EndOfStreamException();
    }

    /// <summary>What follows a name in the segments that start with it.</summary>
    private static IEnumerable<byte[]> Payloads(byte[] file, byte marker, byte[] name) =>
        Segments(file)
            .Where(segment => segment.Marker == marker && segment.Data.AsSpan().StartsWith(name))
            .Select(segment => segment.Data[name.Length..]);
}
