using System.Globalization;

namespace Composite.IO.Meaning;

/// <summary>Numbers in the text of headers.</summary>
internal static class Numeral
{
    /// <summary>Also reads C's spellings of infinity and NaN. Null if the text is no number.</summary>
    public static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : text.Trim().ToString().ToLowerInvariant() switch
            {
                "inf" or "+inf" or "1.#inf" => double.PositiveInfinity,
                "-inf" or "-1.#inf" => double.NegativeInfinity,
                "1.#qnan" or "-1.#qnan" or "-1.#ind" => double.NaN,
                _ => null,
            };

    public static string Write(double value) =>
        double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture)
        : double.IsNaN(value) ? "nan"
        : value > 0 ? "inf"
        : "-inf";
}
