namespace Composite.Cli;

/// <summary>Many inputs in one process, each to a file of its own name in one folder.</summary>
internal static class Batch
{
    /// <summary>Whether OUT is a folder: it is one, ends as one, or has several inputs to hold.</summary>
    public static bool Applies(string[] inputs, string output) =>
        inputs.Length > 1 || Directory.Exists(output) || Path.EndsInDirectorySeparator(output);

    /// <summary>Goes on past a bad file. The status is 0 only if every input was done.</summary>
    /// <param name="inputs">The files.</param>
    /// <param name="folder">It is made if need be.</param>
    /// <param name="describe">The job for an input and its output.</param>
    public static int Run(string[] inputs, string folder, Func<string, string, DenoiseJob> describe)
    {
        string[] outputs = Array.ConvertAll(inputs, input => Path.Join(folder, NameFor(input)));
        Flags.Forbid(
            !Directory.Exists(folder)
                && (File.Exists(folder) || (Path.HasExtension(folder) && !Path.EndsInDirectorySeparator(folder))),
            $"With several inputs, --output must be a folder, but is '{folder}'."
        );
        foreach (var same in inputs.Zip(outputs).GroupBy(pair => pair.Second, StringComparer.OrdinalIgnoreCase))
        {
            Flags.Forbid(
                same.Count() > 1,
                $"{string.Join(" and ", same.Select(pair => pair.First))} would both be written to {same.Key}."
            );
        }

        DenoiseJob[] jobs = [.. inputs.Zip(outputs, describe)];
        Flags.Forbid(
            jobs[0].HasFurtherFiles,
            "With a folder as --output, each input gets one file. Leave out the options that name further ones."
        );
        IO.GridFileException.Guard("write", folder, () => Directory.CreateDirectory(folder));
        Flags.Forbid(
            inputs.Select(Path.GetDirectoryName).Distinct().Any(own => AreOne(own is null or "" ? "." : own, folder)),
            $"{folder} holds inputs, which their estimates would replace. Give another folder."
        );
        string[] failed = [.. jobs.Where(job => Attempt(job) != 0).Select(job => job.Input.Path)];
        return failed.Length == 0
            ? 0
            : Failure.Tell(
                $"{failed.Length} of {inputs.Length} inputs failed: {string.Join(", ", failed)}",
                Failure.OfFile
            );
    }

    /// <summary>JPEG is not written.</summary>
    private static string NameFor(string input) =>
        Path.GetFileName(IO.Format.Of(input) is IO.Jpeg.JpegFormat ? Path.ChangeExtension(input, ".png") : input);

    /// <summary>
    /// Whether two paths lead to one folder, through whatever links: a file in one then shows in the other.
    /// </summary>
    private static bool AreOne(string first, string second)
    {
        string name = $".composite-{Random.Shared.NextInt64():x}.tmp";
        using var probe = IO.GridFileException.Guard(
            "write",
            second,
            () => File.Create(Path.Join(second, name), 1, FileOptions.DeleteOnClose)
        );
        return File.Exists(Path.Join(first, name));
    }

    private static int Attempt(DenoiseJob job) =>
        Failure.Guard(
            () =>
            {
                job.Run(subject: $"{job.Input.Path}: ");
                return 0;
            },
            $"{job.Input.Path}: "
        );
}
