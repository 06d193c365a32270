using Composite.IO.Tiff;

namespace Composite.IO.Meaning;

/// <summary>The orientation that Exif data give a picture. They are laid out as a TIFF file is.</summary>
internal static class Exif
{
    /// <summary>The way from stored to shown: reverse the rows, or the columns, and then exchange the two.</summary>
    public static (bool Transposed, bool FlipDown, bool FlipAcross) Turn(int orientation) =>
        (orientation >= 5, orientation is 3 or 4 or 6 or 7, orientation is 2 or 3 or 7 or 8);

    /// <summary>The orientation, if a valid one is stated, and whether there is anything else.</summary>
    public static (int? Orientation, bool SaysMore) Read(byte[] exif)
    {
        try
        {
            using var stream = new MemoryStream(exif);
            return TiffDirectory.ReadAll(stream).FirstOrDefault() is { } first
                ? (first.Orientation, first.Entries.Any(entry => entry.Tag != TiffTag.Orientation))
                : default;
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            // Damaged Exif data are common, and leave the picture sound.
            return default;
        }
    }

    /// <summary>A header, and a directory whose one entry is the orientation.</summary>
    public static byte[] Of(int orientation) =>
        [.. "II*\0"u8, 8, 0, 0, 0, 1, 0, 0x12, 0x01, 3, 0, 1, 0, 0, 0, (byte)orientation, 0, 0, 0, 0, 0, 0, 0];
}
