using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff;

/// <summary>TIFF and BigTIFF.</summary>
/// <remarks>LibTiff.NET is not used, since it reads neither Zstandard nor differenced samples of 64 bits.</remarks>
internal sealed class TiffFormat : Format
{
    public override string Name => "TIFF";

    public override Traits Keeps =>
        Traits.Spacing | Traits.Map | Traits.Profile | Traits.Orientation | Traits.SideFiles;

    public override Dataset Read(Stream stream, ReadOptions options) => new TiffReader(stream).Read();

    public override bool Holds(SampleType depth) => depth.Bits() >= 8;

    public override void Check(Layout layout)
    {
        Limits.CheckRow((long)layout.GridShape[^1] * layout.Channels);
        if (layout.Channels > ushort.MaxValue)
        {
            throw new InvalidDataException($"TIFF holds at most {ushort.MaxValue} channels; use .npy");
        }
    }

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings) =>
        TiffWriter.Write(stream, data, warnings);
}
