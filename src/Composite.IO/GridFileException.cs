namespace Composite.IO;

/// <summary>A file could not be read or written. The message names the file and the cause.</summary>
public sealed class GridFileException : IOException
{
    internal GridFileException(string action, string path, string cause, Exception? inner = null)
        : base($"Cannot {action} {path}: {cause.TrimEnd('.')}.", inner) => Path = path;

    /// <summary>The path as it was given.</summary>
    public string Path { get; }

    /// <summary>Runs a step on a file, and turns the failures that files cause into this exception.</summary>
    internal static T Guard<T>(string action, string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure)
            when (failure
                    is (IOException and not GridFileException)
                        or InvalidDataException
                        or UnauthorizedAccessException
                || failure.Source == "ZstdSharp"
            )
        {
            string cause = failure switch
            {
                FileNotFoundException => "there is no such file",
                DirectoryNotFoundException => "its folder does not exist",
                EndOfStreamException => "it is truncated",
                { Source: "System.IO.Compression" or "ZstdSharp" } => "its compressed data are damaged",
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission is denied",

                // The runtime appends the path, which may be that of a temporary file.
                IOException => failure.Message.Split(" : '")[0],
                _ => failure.Message,
            };
            throw new GridFileException(action, path, cause, failure);
        }
    }

    internal static void Guard(string action, string path, Action step) => Guard(action, path, () =>
        {
            step();
            return path;
        });
}
