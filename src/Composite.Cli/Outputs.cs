using System.Runtime.InteropServices;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The files of one run. They appear together at the end; a failure or a signal leaves none of them.</summary>
internal sealed class Outputs : IDisposable
{
    /// <summary>SIGXFSZ, on Linux and macOS.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>
    /// A write past the user's limit on file size then fails with an error, and does not end the process. It is never
    /// disposed, since the runtime may handle the signal after the error.
    /// </summary>
    private static PosixSignalRegistration? sizeLimit;

    private readonly List<OutputFile> files = [];
    private readonly object gate = new();
    private readonly PosixSignalRegistration[] signals;

    public Outputs() =>
        signals = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Abandon),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Abandon),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Abandon),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Abandon),
        ];

    /// <summary>Fails now if a file could not be written later, or is named twice.</summary>
    /// <param name="input">The file that is read. Only the main output may replace it.</param>
    /// <param name="output">The main output.</param>
    /// <param name="report">The page, if one is asked for.</param>
    /// <param name="others">Further outputs, or null for those that are not asked for.</param>
    public void Probe(string input, string output, string? report, params string?[] others)
    {
        if (report is not null && Path.GetExtension(report).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new ArgumentException($"--report must name an .html file, but is '{report}'.");
        }

        var taken = new List<string>();
        foreach (string? path in (string?[])[output, .. others, report])
        {
            if (path is null)
            {
                continue;
            }

            lock (gate)
            {
                new OutputFile(path).Dispose();
            }

            string full = Path.GetFullPath(path);
            if (taken.Contains(full) || (taken.Count > 0 && input.Length > 0 && full == Path.GetFullPath(input)))
            {
                throw new ArgumentException(
                    $"{path} is named twice. Only --output may be the input, and each output needs a file of its own."
                );
            }

            taken.Add(full);
        }
    }

    public void Write(string path, Dataset data, List<string> warnings) =>
        warnings.AddRange(GridFile.Write(Create(path), data));

    public OutputFile Create(string path)
    {
        sizeLimit ??= OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true);
        lock (gate)
        {
            files.Add(new OutputFile(path));
            return files[^1];
        }
    }

    /// <summary>Makes the files appear, then prints each warning once, and the summary if there is one.</summary>
    public void Commit(List<string> warnings, string? summary)
    {
        files.ForEach(file => file.Close());
        lock (gate)
        {
            files.ForEach(file => file.Commit());
        }

        for (int index = 0; index < warnings.Count; index++)
        {
            if (warnings.IndexOf(warnings[index]) == index)
            {
                Console.Error.WriteLine("warning: " + warnings[index]);
            }
        }

        if (summary is not null)
        {
            Console.WriteLine(summary);
        }
    }

    public void Dispose()
    {
        files.ForEach(file => file.Dispose());
        Array.ForEach(signals, signal => signal.Dispose());
    }

    /// <summary>
    /// The signal then ends the process. The gate stays shut, so that no file appears in the meantime.
    /// </summary>
    private void Abandon(PosixSignalContext context)
    {
        Monitor.Enter(gate);
        files.ForEach(file => file.Abandon());
        ProgressBar.Erase();
    }
}
