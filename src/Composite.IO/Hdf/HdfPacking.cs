using Composite.IO.Arrays;

namespace Composite.IO.Hdf;

/// <summary>How a variable's stored numbers stand for values, by the CF conventions of NetCDF.</summary>
internal sealed class HdfPacking
{
    public const string Fill = "_FillValue",
        Scale = "scale_factor",
        Offset = "add_offset";

    /// <summary>The attributes that speak of the stored numbers.</summary>
    public static readonly string[] Names =
    [
        Fill,
        Scale,
        Offset,
        "missing_value",
        "valid_range",
        "valid_min",
        "valid_max",
        "_Unsigned",
    ];

    private readonly double[] marks;

    /// <param name="variable">The dataset.</param>
    /// <param name="stored">Its type.</param>
    /// <param name="fill">The value of cells that were never written, if the dataset sets one.</param>
    public HdfPacking(HdfItem variable, SampleType stored, double? fill)
    {
        IsRetyped =
            stored.Kind() == 'i'
            && string.Equals(variable.Text("_Unsigned"), "true", StringComparison.OrdinalIgnoreCase);
        Type = IsRetyped ? Samples.Find('u', stored.Bits())!.Value : stored;
        var (slope, intercept) = (
            variable.Numbers(Scale).FirstOrDefault(1),
            variable.Numbers(Offset).FirstOrDefault(0)
        );
        Scaling =
            (slope, intercept) == (1, 0) ? null
            : slope != 0 && double.IsFinite(slope + intercept) ? (slope, intercept)
            : throw new InvalidDataException($"its {Scale} and {Offset} must be finite, and the first not 0");

        double Unsigned(double number) => IsRetyped && number < 0 ? number + Type.Most() + 1 : number;
        IEnumerable<double> Stored(string name) => variable.Numbers(name).Select(Unsigned);

        // A fill of 0 is what HDF5 does anyway, and NetCDF counts its own fill of bytes as a value.
        bool filled =
            fill is not (null or 0) && !(stored.Size() == 1 && variable.Scales.Length > 0 && fill is 255 or -127);
        double[] stated =
        [
            .. Stored(Fill),
            .. Stored("missing_value"),
            .. filled ? [Unsigned(fill!.Value)] : (double[])[],
        ];
        marks = [.. stated.Select(mark => Type.Nearest(mark)).OfType<double>().Distinct()];

        // Limits in floating point on packed integers are values, not stored numbers.
        IEnumerable<double> Limit(string name) =>
            !Type.IsFloat() && variable.Attributes.GetValueOrDefault(name)?.Type?.IsFloat() == true
                ? variable.Numbers(name).Select(value => Math.Round((value - intercept) / slope))
                : Stored(name);
        double[] range = [.. Limit("valid_range").Order()];
        Least = range is [var least, _] ? least : Limit("valid_min").FirstOrDefault(double.NegativeInfinity);
        Most = range is [_, var most] ? most : Limit("valid_max").FirstOrDefault(double.PositiveInfinity);
    }

    public SampleType Type { get; }

    /// <summary>Whether signed numbers stand for unsigned ones.</summary>
    public bool IsRetyped { get; }

    public (double Slope, double Intercept)? Scaling { get; }

    /// <summary>The stored number to write for a missing cell, if there is one.</summary>
    public double? Mark => marks.Length > 0 ? marks[0] : null;

    /// <summary>Stored numbers beyond these count as missing.</summary>
    public double Least { get; }

    /// <inheritdoc cref="Least"/>
    public double Most { get; }

    /// <summary>Turns stored numbers into values, in place.</summary>
    public void Unpack(Span<double> values)
    {
        var (slope, intercept) = Scaling ?? (1, 0);
        foreach (ref double value in values)
        {
            bool missing = value < Least || value > Most || marks.AsSpan().Contains(value);
            value = missing ? double.NaN : (slope * value) + intercept;
        }
    }
}
