using Composite.IO.Arrays;
using Composite.IO.Tiff;
using StbImageSharp;

namespace Composite.IO.Jpeg;

/// <summary>JPEG of 8 bits, baseline or progressive, turned upright as its Exif data say. It is only read.</summary>
internal sealed class JpegFormat : Format
{
    /// <summary>Each block of 64 pixels takes at least one bit.</summary>
    private const int MostPixelsPerByte = 512;

    public override string Name => "JPEG";

    /// <summary>Checks the markers and the size that they claim, then decodes.</summary>
    public static (ImageResult Image, int Orientation) Decode(byte[] file)
    {
        if (file is not [0xFF, 0xD8, ..])
        {
            throw new InvalidDataException("it does not start as a JPEG file does");
        }

        int orientation = 1;
        bool grey = false;
        foreach (var (marker, segment) in Segments(file))
        {
            if (marker == 0xE1 && segment.AsSpan().StartsWith("Exif\0\0"u8))
            {
                orientation = ReadOrientation(segment[6..]);
            }
            else if (marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                if (marker > 0xC2 || segment is not [8, _, _, _, _, var components, ..])
                {
                    throw new InvalidDataException(
                        "it is a lossless, arithmetic or 12-bit JPEG; baseline and progressive ones of 8 bits are read"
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
            return (
                ImageResult.FromMemory(file, grey ? ColorComponents.Grey : ColorComponents.RedGreenBlue),
                orientation
            );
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
        var (image, orientation) = Decode(file);
        var (height, width, channels) = (image.Height, image.Width, (int)image.Comp);
        bool transposed = orientation >= 5,
            flipDown = orientation is 3 or 4 or 6 or 7,
            flipAcross = orientation is 2 or 3 or 7 or 8;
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

        return new(layout, grids, SampleType.UInt8) { IsColour = channels == 3 };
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

    private static int ReadOrientation(byte[] exif)
    {
        try
        {
            using var stream = new MemoryStream(exif);
            return
                TiffDirectory.ReadAll(stream).FirstOrDefault()?.Number(TiffTag.Orientation, 1)
                    is >= 1
                        and <= 8
                        and var turn
                ? (int)turn
                : 1;
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            // Damaged Exif data are common, and leave the picture sound.
            return 1;
        }
    }
}
