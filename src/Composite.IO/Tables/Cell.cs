using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Composite.IO.Tables;

/// <summary>The text of one field: a number, a mark of a missing value, or a label.</summary>
internal static partial class Cell
{
    private static readonly string[] Errors = ["#N/A", "#NV", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NULL!"];

    private static readonly FrozenSet<string> Missing = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            .. Errors,
            "",
            "NA",
            "N/A",
            "n.a.",
            "<NA>",
            "NaN",
            "-NaN",
            "null",
            "none",
            "missing",
            "-",
            "--",
            "–",
            "—",
            "?",
            ".",
        ]
    );

    public static bool StartsWithError(string line) =>
        Errors.Any(error => line.AsSpan().TrimStart().StartsWith(error, StringComparison.Ordinal));

    /// <summary>The number, NaN if the field marks a missing value, or null if it is neither.</summary>
    /// <param name="text">A trimmed field.</param>
    /// <param name="mark">
    /// The decimal mark. The other of point and comma may group thousands, as may spaces and apostrophes.
    /// </param>
    public static double? Parse(string text, char mark)
    {
        if (mark == '.' && Plain(text) is { } plain)
        {
            return plain;
        }

        if (Missing.Contains(text))
        {
            return double.NaN;
        }

        text = text.Replace('−', '-');
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] != mark)
        {
            text =
                text.Remove(grouped.Length).Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal)
                + text[grouped.Length..];
        }

        return text.TrimStart('+', '-').ToLowerInvariant() is "inf" or "∞"
                ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : mark == '.' ? Plain(text)
            : text.Contains('.', StringComparison.Ordinal) ? null
            : Plain(text.Replace(',', '.'));
    }

    /// <summary>Whether the field is a number or missing under either decimal mark.</summary>
    public static bool IsValue(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    public static bool IsMissing(string text) => Missing.Contains(text);

    /// <summary>Whether the field is a number, or looks like a mistyped or decorated one.</summary>
    public static bool IsLikeNumber(string text) =>
        text.AsSpan().TrimStart("+-−－.,<>~($€£ ") is [var first, ..] && char.IsDigit(first);

    /// <summary>A field's text for a message: short, and without control characters.</summary>
    public static string Show(string text)
    {
        const int MostShown = 40;
        string start = string.Concat(text.Take(MostShown).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"'{start}{(text.Length > MostShown ? "…" : "")}'";
    }

    /// <summary>The shortest text that reads back as the same number in NumPy, pandas and R.</summary>
    public static string Write(double value, bool single = false) =>
        double.IsInfinity(value) ? (value > 0 ? "Inf" : "-Inf")
        : single ? ((float)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Puts an apostrophe where a spreadsheet would start a formula, whichever delimiter it splits at.
    /// </summary>
    public static string Disarm(string text) => FormulaStart().Replace(text, "'");

    /// <summary>A label as one field.</summary>
    public static string Quote(string label, char delimiter) =>
        label.Any(letter => letter == delimiter || ",;\t\r\n\"".Contains(letter, StringComparison.Ordinal))
        || (label is ['#' or '%' or '!' or '/', ..] && !IsMissing(label))
        || (label == "" && delimiter == ' ')
            ? $"\"{label.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : label;

    public static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}([.,'’ \u00A0\u202F\u2009])[0-9]{3}(?:\\1[0-9]{3})*(?![0-9eE])")]
    private static partial Regex Grouped();

    /// <summary>A rule of dashes, and a signed number with or without a unit, are no formulas.</summary>
    [GeneratedRegex(
        """(?=[=+\-@＝＋－＠])(?<=(^|[,;\t\r\n])[ "]*)"""
            + """(?!(?>[-=+ ]+|[+-][0-9.]+([eE][+-]?[0-9]+)?[\p{L} °%/]*)"?($|[,;\t\r\n]))"""
    )]
    private static partial Regex FormulaStart();
}
