using Composite.IO.Arrays;
using Composite.IO.Hdf;
using Composite.IO.Jpeg;
using Composite.IO.Maps;
using Composite.IO.Meaning;
using Composite.IO.Nifti;
using Composite.IO.Npy;
using Composite.IO.Png;
using Composite.IO.Tables;
using Composite.IO.Tiff;
using Composite.IO.Workbooks;

namespace Composite.IO;

/// <summary>
/// A file format. It reports a fault in a file as an <see cref="InvalidDataException"/> with the cause.
/// </summary>
internal abstract class Format
{
    private const string Zip = "a zip archive, such as .npz or .xlsx";

    public abstract string Name { get; }

    /// <summary>Whether fractions can be written.</summary>
    public virtual bool HoldsFloats => true;

    public virtual bool HoldsComplex => false;

    /// <summary>Whether a file can hold several arrays, each with a name.</summary>
    public virtual bool HoldsVariables => false;

    /// <summary>What it keeps of a file in another format.</summary>
    public virtual Traits Keeps => Traits.None;

    /// <summary>The format that a path's extension names.</summary>
    public static Format Of(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".npy" => new NpyFormat(),
            ".npz" => new NpzFormat(),
            ".h5" or ".hdf5" or ".hdf" or ".he5" or ".nxs" or ".nc" or ".nc4" => new HdfFormat(),
            ".tif" or ".tiff" or ".btf" => new TiffFormat(),
            ".png" => new PngFormat(),
            ".jpg" or ".jpeg" => new JpegFormat(),
            ".xlsx" => new WorkbookFormat(),
            ".nii" => new NiftiFormat(gzipped: false),
            ".gz" when path.EndsWith(".nii.gz", StringComparison.OrdinalIgnoreCase) => new NiftiFormat(gzipped: true),
            var other => new TextFormat(other),
        };

    /// <summary>The format in which data are written to a path.</summary>
    public static Format For(string path, Dataset data) =>
        Of(path) is var format && format is not TextFormat ? format
        : ForeignFormats.RefuseWriting(path) is { } refusal ? throw refusal
        : EsriFormat.Suits(Path.GetExtension(path).ToLowerInvariant(), data) ? new EsriFormat()
        : format;

    /// <summary>Opens a file for reading, after checking that it is what its name says.</summary>
    public static FileStream Open(string path, out Format format)
    {
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        try
        {
            format = Of(path);
            if (!stream.CanSeek || stream.Length == 0)
            {
                throw new InvalidDataException(stream.CanSeek ? "it is empty" : "it is a pipe, not a file");
            }

            byte[] start = new byte[ForeignFormats.SignatureLength];
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            stream.Position = 0;
            string? found = Recognise(start);
            if (found == format.Name || (found == Zip && format is WorkbookFormat or NpzFormat))
            {
                return stream;
            }

            if (ForeignFormats.RefuseReading(path, start) is { } refusal)
            {
                throw refusal;
            }

            format = format is TextFormat && found is null && EsriFormat.Suits(stream) ? new EsriFormat() : format;
            return found is null
                ? stream
                : throw new InvalidDataException($"it is named as {format.Name}, but its content is {found}");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public abstract Dataset Read(Stream stream, ReadOptions options);

    /// <summary>Whether values can be stored at exactly this depth.</summary>
    public virtual bool Holds(SampleType depth) => false;

    /// <summary>
    /// Fails if the format cannot hold such an array. It is called before the work, and before writing.
    /// </summary>
    public virtual void Check(Layout layout) { }

    /// <summary>Fails if the format cannot hold these values, or, before the work, an estimate of them.</summary>
    /// <param name="data">The values.</param>
    /// <param name="filled">Whether the missing cells are yet to be filled.</param>
    public virtual void CheckValues(Dataset data, bool filled) { }

    public abstract void Write(Stream stream, Dataset data, ICollection<string> warnings);

    private static string? Recognise(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "NumPy",
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => "TIFF",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "PNG",
            [0xFF, 0xD8, 0xFF, ..] => "JPEG",
            [0x5C, 1, 0, 0, ..] or [0, 0, 1, 0x5C, ..] or [0x1C, 2, 0, 0, ..] or [0, 0, 2, 0x1C, ..] => "NIfTI",
            [(byte)'P', (byte)'K', 3, 4, ..] => Zip,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Office document, such as .xls",
            _ => null,
        };
}
