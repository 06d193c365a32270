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

    /// <summary>Fails now if the path could not be written later.</summary>
    public void Probe(string path)
    {
        lock (gate)
        {
            new OutputFile(path).Dispose();
        }
    }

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

    public void Commit()
    {
        files.ForEach(file => file.Close());
        lock (gate)
        {
            files.ForEach(file => file.Commit());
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
