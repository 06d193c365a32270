using System.Text;
using Composite.Core;

namespace Composite.IO;

/// <summary>Reads and writes a <see cref="Regression"/> as JSON.</summary>
public static class RegressionFile
{
    /// <summary>A model has a few megabytes at most, so a longer file is something else.</summary>
    private const int MostBytes = 64 << 20;

    /// <summary>Reads a model that this release or an earlier one wrote.</summary>
    /// <exception cref="GridFileException">
    /// The file is missing, is no model, is damaged, or is of a newer version.
    /// </exception>
    public static Regression Read(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return GridFileException.Guard(
            "read",
            path,
            () =>
            {
                try
                {
                    return new FileInfo(path).Length <= MostBytes
                        ? Regression.FromJson(File.ReadAllText(path))
                        : throw new InvalidDataException("it is too long to be a saved regression");
                }
                catch (FormatException failure)
                {
                    throw new InvalidDataException(
                        char.ToLowerInvariant(failure.Message[0]) + failure.Message[1..].TrimEnd('.'),
                        failure
                    );
                }
            }
        );
    }

    /// <summary>Writes a model whole or not at all.</summary>
    /// <exception cref="GridFileException">The path cannot be written.</exception>
    public static void Write(string path, Regression model)
    {
        ArgumentNullException.ThrowIfNull(model);
        using var file = new OutputFile(path);
        file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(model.ToJson())));
        file.Commit();
    }
}
