namespace Composite.IO.Meaning;

/// <summary>Units of length, as microscopes and scanners spell them.</summary>
internal static class Lengths
{
    /// <summary>Longer names of units are not shown.</summary>
    private const int LongestName = 16;

    /// <summary>
    /// Sizes in one unit: the largest of theirs. A size whose unit cannot be compared with the last one's is NaN.
    /// </summary>
    public static (double[] Sizes, string Unit) InOneUnit(params (double Size, string Unit)[] axes)
    {
        string last = axes[^1].Unit;
        var stated = axes.Where(axis => axis.Size > 0).Select(axis => Find(axis.Unit)).ToList();
        if (Find(last) is not { } known)
        {
            bool plain = last.Length <= LongestName && last.All(char.IsLetter);
            return ([.. axes.Select(axis => axis.Unit == last ? axis.Size : double.NaN)], plain ? last : "");
        }

        var (symbol, metres) = stated.Append(known).MaxBy(unit => unit?.Metres ?? 0)!.Value;
        double Convert((double Size, string Unit) axis) => axis.Size * (Find(axis.Unit)?.Metres / metres) ?? double.NaN;
        return ([.. axes.Select(Convert)], symbol);
    }

    private static (string Symbol, double Metres)? Find(string unit) =>
        unit.Trim().ToLowerInvariant() switch
        {
            "pm" => ("pm", 1e-12),
            "å" or "a" or "angstrom" or "angstroms" => ("Å", 1e-10),
            "nm" or "nanometer" or "nanometers" or "nanometre" or "nanometres" => ("nm", 1e-9),
            "µm" or "μm" or "um" or "micron" or "microns" or "micrometer" or "micrometers" or "micrometre" => (
                "µm",
                1e-6
            ),
            "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" => ("mm", 1e-3),
            "cm" or "centimeter" or "centimeters" or "centimetre" or "centimetres" => ("cm", 1e-2),
            "in" or "inch" or "inches" => ("in", 0.0254),
            "dm" => ("dm", 0.1),
            "ft" or "foot" or "feet" => ("ft", 0.3048),
            "m" or "meter" or "meters" or "metre" or "metres" => ("m", 1),
            "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => ("km", 1e3),
            _ => null,
        };
}
