using System.Globalization;
using System.Text.RegularExpressions;

namespace Composite.IO.Tables;

/// <summary>Dates and times of day as seconds since 1970.</summary>
internal static partial class Times
{
    public const double Day = 86_400;

    /// <summary>Months differ in length by up to this share.</summary>
    public const double MonthTolerance = 0.15;

    /// <summary>A column holds times if at least this share of its filled cells do.</summary>
    private const double LeastShare = 0.9;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public static bool IsTime(string text) =>
        !double.IsNaN(Parse(text, DateTimeFormatInfo.InvariantInfo)) || !double.IsNaN(Parse(text, DayFirst));

    public static bool IsClock(string text) => Clock().IsMatch(text);

    /// <summary>
    /// The times in a column, or null if it holds other text. 01/02 is read in the order that makes more cells dates,
    /// or else their steps more regular.
    /// </summary>
    public static double[]? Of(string[] column)
    {
        string[] filled = Array.FindAll(column, text => !Cell.IsMissing(text));
        if (filled.Length == 0 || !IsTime(filled[filled.Length / 2]))
        {
            return null;
        }

        DateTimeFormatInfo[] orders = filled[0] is [_, _, _, _, '-', ..]
            ? [DayFirst]
            : [DayFirst, DateTimeFormatInfo.InvariantInfo];
        double[] times = orders
            .Select(order => Array.ConvertAll(column, text => Parse(text, order)))
            .MinBy(read => (read.Count(double.IsNaN), Sequence.Irregularity(read, MonthTolerance)))!;
        return times.Count(double.IsFinite) >= LeastShare * filled.Length ? times : null;
    }

    /// <summary>Times of day that pass midnight, as times since the first day.</summary>
    public static double[] Unwrap(double[] clock)
    {
        double days = 0,
            last = double.NaN;
        return Array.ConvertAll(clock, time =>
        {
            days += last - time > Day / 2 && last < Day ? Day : 0;
            last = double.IsNaN(time) ? last : time;
            return time + days;
        });
    }

    /// <summary>Numbers such as 20240131 or 202401311200 as times, or null unless all are of that form.</summary>
    public static double[]? OfDigits(double[] column)
    {
        const string Pattern = "yyyyMMddHHmmss";
        double Read(double number) =>
            Cell.Write(number) is { Length: 6 or 8 or 10 or 12 or 14 } text
            && text is ['1', '8' or '9', ..] or ['2', '0', ..]
            && DateTime.TryParseExact(text, Pattern[..text.Length], DayFirst, DateTimeStyles.None, out var time)
                ? (time - DateTime.UnixEpoch).TotalSeconds
                : double.NaN;
        return column.All(number => double.IsNaN(number) || !double.IsNaN(Read(number)))
            ? Array.ConvertAll(column, Read)
            : null;
    }

    /// <summary>The time of a year, month, day, hour, minute and second, or NaN if they name none.</summary>
    public static double OfParts(double[] parts) =>
        parts is [>= 0 and < 9999, >= 1 and <= 12, ..]
            ? (new DateTime(Math.Max(1, (int)parts[0]), (int)parts[1], 1) - DateTime.UnixEpoch).TotalSeconds
                + ((parts[2] - 1) * Day)
                + (((parts[3] * 60) + parts[4]) * 60)
                + parts[5]
            : double.NaN;

    private static double Parse(string text, DateTimeFormatInfo order)
    {
        if (Clock().Match(text) is { Success: true } clock)
        {
            double Part(int group) => Cell.Plain(clock.Groups[group].Value.Replace(',', '.')) ?? 0;
            string half = clock.Groups[4].Value.ToUpperInvariant();
            double hours = half == "" ? Part(1) : (Part(1) % 12) + (half == "P" ? 12 : 0);
            return (((hours * 60) + Part(2)) * 60) + Part(3);
        }

        // Without a year the runtime would take today's, and read labels such as 1-2 as dates.
        return
            HasYear().IsMatch(text)
            && DateTimeOffset.TryParse(
                text.Replace(" UTC", "Z", StringComparison.Ordinal),
                order,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;
    }

    [GeneratedRegex(@"^([0-9]{1,4}):([0-5][0-9](?:\.[0-9]+)?)(?::([0-5][0-9](?:[.,][0-9]+)?))? ?(?:([AaPp])[Mm])?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^[0-9]{4}[-/]|^[0-9]{4}\.[0-9]+\.|[-/ ][0-9]{4}\b|^[0-9]{1,2}([-/. ])\w{1,9}\1[0-9]{2}")]
    private static partial Regex HasYear();
}
