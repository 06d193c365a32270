using Composite.IO.Meaning;
using Composite.IO.Tables;

namespace Composite.IO.Maps;

/// <summary>The lines of a key and a number that start an ESRI ASCII grid.</summary>
internal sealed class EsriHeader
{
    public const string NoDataKey = "NODATA_value";

    /// <summary>The mark of missing cells where the header names none.</summary>
    public const double DefaultNoData = -9999;

    /// <summary>The column at which a number stands.</summary>
    private const int KeyWidth = 13;

    private static readonly string[] Keys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "xllcenter",
        "yllcorner",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        NoDataKey,
    ];

    private readonly OrderedDictionary<string, (double Value, string Line)> entries = new(
        StringComparer.OrdinalIgnoreCase
    );

    public long[] Shape => [Whole("nrows"), Whole("ncols")];

    public double? NoData => Find(NoDataKey);

    public MapPlace Place
    {
        get
        {
            double width = Find("dx") ?? Need("cellsize"),
                height = Find("dy") ?? Need("cellsize");
            double x = Find("xllcenter") ?? (Need("xllcorner") + (width / 2)),
                y = Find("yllcenter") ?? (Need("yllcorner") + (height / 2));
            return width > 0 && height > 0 && double.IsFinite(x + y + width + height)
                ? new MapPlace(x, y, (width, 0), (0, -height)).Shift(0, 1 - Whole("nrows"))
                : throw new InvalidDataException("its cell size must be above 0, and its corner finite");
        }
    }

    /// <summary>The header of a grid whose rows run from north to south.</summary>
    public static EsriHeader Of(MapPlace place, int rows, int columns)
    {
        var corner = place.Shift(-0.5, rows - 0.5);
        var (width, height) = (place.Across.X, -place.Down.Y);
        (string, double)[] size =
            Math.Abs(width - height) <= 1e-12 * width ? [("cellsize", width)] : [("dx", width), ("dy", height)];
        (string Key, double Value)[] all =
        [
            ("ncols", columns),
            ("nrows", rows),
            ("xllcorner", corner.X),
            ("yllcorner", corner.Y),
            .. size,
        ];
        var header = new EsriHeader();
        Array.ForEach(all, entry => header.entries[entry.Key] = (entry.Value, Line(entry.Key, entry.Value)));
        return header;
    }

    /// <summary>A number of the header or the body. Programs write a decimal comma where their users do.</summary>
    public static double? Parse(ReadOnlySpan<char> word) =>
        Numeral.Parse(word.Contains(',') ? word.ToString().Replace(',', '.') : word);

    /// <summary>Takes the line if it is one of the header.</summary>
    public bool TryAdd(TextLine line, char[] separators)
    {
        string[] words = line.Text.Split(separators, 3, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || !Keys.Contains(words[0], StringComparer.OrdinalIgnoreCase))
        {
            return false;
        }

        double value = (words.Length == 2 ? Parse(words[1]) : null)
            ?? throw line.Fault($"{words[0]} must have one number");
        bool plain = line.Text.All(letter =>
            char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '_' or '.' or '-' or '+'
        );
        return entries.TryAdd(words[0], (value, plain ? line.Text : Line(words[0], value)))
            ? true
            : throw line.Fault($"{words[0]} is given twice");
    }

    /// <summary>The lines as they were read, with a mark of missing cells if one is given.</summary>
    public IEnumerable<string> Lines(double? noData) =>
        noData is not { } mark || mark.Equals(NoData)
            ? entries.Values.Select(entry => entry.Line)
            : entries
                .Where(entry => !entries.Comparer.Equals(entry.Key, NoDataKey))
                .Select(entry => entry.Value.Line)
                .Append(Line(NoDataKey, mark));

    private static string Line(string key, double value) => key.PadRight(KeyWidth) + Numeral.Write(value);

    private double? Find(string key) => entries.TryGetValue(key, out var entry) ? entry.Value : null;

    private double Need(string key) => Find(key) ?? throw new InvalidDataException($"its ESRI header lacks {key}");

    private long Whole(string key) =>
        Need(key) is >= 0 and var count && double.IsInteger(count)
            ? (long)count
            : throw new InvalidDataException($"its {key} must be a whole number");
}
