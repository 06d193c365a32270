using System.CommandLine;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The option that chooses how the output stores its values.</summary>
internal static class DepthFlag
{
    public static void AddTo(Command command) =>
        command.Value("--depth", "float32|float64|uint8|int16|…", "How OUT stores its values; as IN does if absent.");

    public static SampleType? Choose(ParseResult line) =>
        line.Text("--depth") is not { } text ? null
        : text.All(char.IsAsciiLetterOrDigit)
        && text is [> '9', ..]
        && Enum.TryParse(text, ignoreCase: true, out SampleType depth)
            ? depth
        : throw Flags.Invalid("--depth", "float16, float32, float64, or int or uint with 8, 16, 32 or 64", text);
}
