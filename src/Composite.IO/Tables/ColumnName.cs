using System.Text.RegularExpressions;

namespace Composite.IO.Tables;

/// <summary>What the name of a column says about it. A unit may follow any name.</summary>
internal static partial class ColumnName
{
    private const RegexOptions Loosely = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What may follow a known word: nothing, or the start of a unit.</summary>
    private const string End = @"($|[ _(\[/])";

    private static readonly string[] Calendar = ["year", "month", "day", "hour", "minute", "second"];

    public static bool IsCoordinate(string name) => IsTime(name) || Space(name) is not null || Setting().IsMatch(name);

    public static bool IsTime(string name) =>
        Time().IsMatch(name) && name is not ['T'] and not ['T', ' ' or '_' or '(' or '[', ..]
        || Unit(name) is "s" or "ms" or "min" or "h" && name is ['T', ..] && Time().IsMatch(name);

    /// <summary>The system of coordinates that a name belongs to: its members share a unit.</summary>
    public static string? Space(string name) =>
        Cartesian().IsMatch(name) ? "length"
        : Degrees().IsMatch(name) ? "degrees"
        : Projected().IsMatch(name) ? "length"
        : null;

    /// <summary>Whether the name gives a place on the earth, which is no measurement even along a track.</summary>
    public static bool IsGeographic(string name) => Degrees().IsMatch(name) || Projected().IsMatch(name);

    public static bool IsError(string name) => Error().IsMatch(name);

    /// <summary>Whether the numbers of such a column count, name or flag the rows.</summary>
    public static bool IsLabel(string name) => Label().IsMatch(name);

    /// <summary>The place of a name among year, month, day, hour, minute and second, or −1.</summary>
    public static int CalendarPart(string name) => Array.IndexOf(Calendar, name.ToLowerInvariant());

    public static bool IsUnit(string name) => name is { Length: <= 5 } or ['(' or '[', ..];

    /// <summary>The unit in brackets or after a slash, or the empty string.</summary>
    public static string Unit(string name) => Bracketed().Match(name).Groups[1].Value.Trim();

    /// <summary>Names such as V1, V2, V3 number the columns. Names such as x1, x2, y do not.</summary>
    public static bool AreNumbered(string[] names) =>
        names.All(name => name != Stem(name) && Stem(name) == Stem(names[0]));

    /// <summary>Whether a name such as flux_err or dy holds another as a word.</summary>
    public static bool Mentions(string name, string other) =>
        other.Split('(', '[', '/')[0].Trim() is [_, ..] word
        && Regex.IsMatch(name, $@"(^d?|[ _.(]){Regex.Escape(word)}($|[ _.)]|err)", Loosely);

    private static string Stem(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    [GeneratedRegex(
        @"^(t|time\w*|date\w*|zeit|datum|temps|tiempo|epoch|elapsed|seconds|year|day|decimal.date)" + End,
        Loosely
    )]
    private static partial Regex Time();

    [GeneratedRegex(
        @"^([xyz]|(?-i:[ijk])|x_?[0-3]|[xyz][_ ]?(pos|coord)\w*|pos\w*[_ ][xyz]|row|col(umn)?|slice)" + End,
        Loosely
    )]
    private static partial Regex Cartesian();

    [GeneratedRegex("^(long?(itude)?|lng|lat(itude)?)" + End, Loosely)]
    private static partial Regex Degrees();

    [GeneratedRegex("^(easting|northing|utm_?[xyen])" + End, Loosely)]
    private static partial Regex Projected();

    [GeneratedRegex(
        "^(index|depth|position|distance|wavelength|wavenumber|frequency|freq|energy|angle|2.?theta|2θ|q|raman.shift)"
            + End,
        Loosely
    )]
    private static partial Regex Setting();

    [GeneratedRegex(
        @"(^[xyi]?|[ _.(])(err(ors?)?|sig(ma)?|σ|e?sd|std(ev|dev|err)?|sem?|unc(ert\w*)?)($|[ _()\[/])|^±|^\+/-",
        Loosely
    )]
    private static partial Regex Error();

    [GeneratedRegex(
        @"(^|[ _.])(id|flags?|mask|qc|quality|status|code|valid)$|"
            + @"^(no\.?|nr\.?|#|index|idx|unnamed: 0|record|sample|frame|run|scan|cycle|trial|"
            + "rep(licate)?|station|site|sensor|group|month|hour)$",
        Loosely
    )]
    private static partial Regex Label();

    [GeneratedRegex(@"[(\[/]([^)\]]*)[)\]]?$")]
    private static partial Regex Bracketed();
}
