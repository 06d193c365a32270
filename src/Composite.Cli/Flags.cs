using System.CommandLine;
using System.Globalization;

namespace Composite.Cli;

/// <summary>Declares options, and reads their values with errors that name them.</summary>
internal static class Flags
{
    public static string? Text(this ParseResult line, string name) => line.GetValue<string>(name);

    public static ArgumentException Invalid(string name, string allowed, string text) =>
        new($"{name} must be {allowed}, but is '{text}'.");

    public static double? Number(this ParseResult line, string name) =>
        Text(line, name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw Invalid(name, "a number", text);

    public static double Level(this ParseResult line) =>
        (line.Number("--level") ?? 0.95) is > 0 and < 1 and var level
            ? level
            : throw Invalid("--level", "between 0 and 1", line.Text("--level")!);

    public static int Count(string name, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : throw Invalid(name, "a whole number, at least 1", text);

    public static int? Count(this ParseResult line, string name) =>
        Text(line, name) is { } text ? Count(name, text) : null;

    /// <summary>The place of an option's value among its choices.</summary>
    public static int? Choice(this ParseResult line, string name, params string[] choices) =>
        Text(line, name) is not { } text ? null
        : Array.IndexOf(choices, text) is >= 0 and var index ? index
        : throw Invalid(name, string.Join(" or ", choices), text);

    /// <summary>A size with so many digits, or all of those before the point.</summary>
    public static string Size(double value, int digits) =>
        value.ToString(
            value >= Math.Pow(10, digits - 1) && value < 1e7 ? "F0" : $"G{digits}",
            CultureInfo.InvariantCulture
        );

    public static void Forbid(bool condition, string message)
    {
        if (condition)
        {
            throw new ArgumentException(message);
        }
    }

    /// <summary>
    /// Values are taken as text: an option of each number type would cost more to compile than to use.
    /// </summary>
    public static Option<string> Value(
        this Command command,
        string name,
        string value,
        string description,
        params string[] aliases
    )
    {
        var option = new Option<string>(name, aliases) { HelpName = value, Description = description };
        command.Add(option);
        return option;
    }
}
