using System.CommandLine;
using System.Globalization;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The options that say which cells of a file to take, and how they lie.</summary>
internal static class InputFlags
{
    public static void AddTo(Command command)
    {
        command.Value("--spacing", "A,B[,C]", "The size of a cell along each axis, in place of the file's.");
        command.Value("--mask", "FILE", "Cells where this grid is 0 count as missing.");
        command.Value("--time", "together|apart", "Fit the frames of a movie as one volume, or each on its own.");
        command.Value("--variable", "NAME", ".npz, HDF5 and NetCDF: the array to read, if there are several.");
        command.Value("--last-axis", "space|channel|series", "NumPy and HDF5: what the last axis is; space if absent.");
        TableFlags.AddTo(command);
    }

    public static Input Choose(ParseResult line, string path) =>
        new()
        {
            Path = path,
            Reading = TableFlags
                .Choose(line, (AxisKind?)line.Choice("--last-axis", "space", "series", "channel"))
                .WithVariable(line.Text("--variable")),
            Time = (Frames?)line.Choice("--time", "apart", "together"),
            Spacing = ChooseSpacing(line),
            Mask = line.Text("--mask"),
        };

    private static double[]? ChooseSpacing(ParseResult line) =>
        line.Text("--spacing") is not { } text
            ? null
            : Array.ConvertAll(text.Split(','), part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double step)
                && step > 0
                && double.IsFinite(step)
                    ? step
                    : throw Flags.Invalid("--spacing", "numbers above 0 with commas between", text)
            );
}
