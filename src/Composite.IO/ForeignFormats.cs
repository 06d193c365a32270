namespace Composite.IO;

/// <summary>Formats that are neither read nor written, known by name, each with a command that converts it.</summary>
internal static class ForeignFormats
{
    /// <summary>The bytes at the start of a file that hold every signature.</summary>
    public const int SignatureLength = 212;

    private const string Gdal = "gdal_translate IN out.tif";

    /// <summary>The refusal of a file that is to be read, or null if it is in none of these formats.</summary>
    public static InvalidDataException? RefuseReading(string path, ReadOnlySpan<byte> start) =>
        (ByContent(start) ?? ByName(path)) is { } name
            ? new($"it is {name}, which is not read; convert it with `{Conversion(name)}`")
            : null;

    /// <summary>Without this, any unknown extension would get text.</summary>
    public static InvalidDataException? RefuseWriting(string path) =>
        ByName(path) is { } name
            ? new($"its extension is that of {name}, which is not written; use .tif or .npy")
            : null;

    private static string? ByContent(ReadOnlySpan<byte> start) =>
        start.StartsWith("SIMPLE  ="u8) ? "FITS"
        : start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] ? "classic NetCDF"
        : start[128..].StartsWith("DICM"u8) && start[..144].Contains((byte)0) ? "DICOM"
        : start[208..].StartsWith("MAP "u8) && start[..16].Contains((byte)0) ? "MRC"
        // The first line of a SEG-Y header, "C 1" or "C01", in EBCDIC.
        : start is [0xC3, 0x40 or 0xF0, 0xF1, ..] ? "SEG-Y"
        : start is [0x0E, 0x03, 0x13, 0x01, ..] ? "HDF4"
        : start.StartsWith("MATLAB 5.0 MAT"u8) ? "a MATLAB file"
        : start.StartsWith("NRRD000"u8) ? "NRRD"
        : start.StartsWith("DSAA"u8) || start.StartsWith("DSBB"u8) || start.StartsWith("DSRB"u8) ? "a Surfer grid"
        : start.StartsWith("north:"u8) ? "a GRASS grid"
        : null;

    private static string? ByName(string path)
    {
        bool packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        return Path.GetExtension(packed ? path[..^3] : path).ToLowerInvariant() switch
        {
            ".fits" or ".fts" or ".fz" => "FITS",
            ".sgy" or ".segy" => "SEG-Y",
            ".mrc" or ".mrcs" or ".ccp4" => "MRC",
            ".dcm" or ".dicom" => "DICOM",
            ".nrrd" => "NRRD",
            ".bmp" => "BMP",
            ".gif" => "GIF",
            ".webp" => "WebP",
            ".jp2" => "JPEG 2000",
            ".grib" or ".grb" or ".grib2" or ".grb2" => "GRIB",
            ".czi" or ".nd2" or ".lif" or ".lsm" => "a microscope's own format",
            _ => null,
        };
    }

    private static string Conversion(string name) =>
        name switch
        {
            "FITS" => Python("astropy.io.fits", "astropy.io.fits.getdata('IN')"),
            "SEG-Y" => Python("segyio", "segyio.open('IN', ignore_geometry=True).trace.raw[:]"),
            "MRC" => Python("mrcfile", "mrcfile.read('IN')"),
            "NRRD" => Python("nrrd", "nrrd.read('IN')[0]"),
            "a MATLAB file" => Python("scipy.io", "scipy.io.loadmat('IN')['NAME']"),
            "DICOM" => "dcm2niix -o . IN",
            "classic NetCDF" => "nccopy -k nc4 IN out.nc",
            "HDF4" => "h4toh5 IN out.h5",
            "a microscope's own format" => "bfconvert IN out.ome.tif",
            _ => Gdal,
        };

    private static string Python(string module, string array) =>
        $"python -c \"import numpy, {module}; numpy.save('out.npy', {array})\"";
}
