namespace Composite.IO;

/// <summary>
/// A file that appears whole or not at all: it is written beside its target, and renamed when complete.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string target,
        temporary;
    private readonly FileStream stream;
    private readonly List<OutputFile> sideFiles = [];
    private bool abandoned;

    /// <summary>Fails at once if the path cannot be written.</summary>
    public OutputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Path = path;
        target = GridFileException.Guard("write", path, () => Resolve(path));
        temporary = System.IO.Path.Join(
            System.IO.Path.GetDirectoryName(target),
            $".composite-{Random.Shared.NextInt64():x}.tmp"
        );

        // Unbuffered, so that nothing is left to fail when the stream is closed.
        stream = GridFileException.Guard("write", path, () =>
            new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0)
        );
    }

    public string Path { get; }

    /// <summary>The full path of a file, or of the one that a link leads to.</summary>
    public static string Follow(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
    }

    public void Write(Action<Stream> write) => GridFileException.Guard("write", Path, () =>
        {
            try
            {
                write(stream);
            }
            catch (ArgumentOutOfRangeException failure) when (failure.ParamName == "value")
            {
                // This is how the runtime reports EFBIG.
                throw new IOException("it is larger than the file system or a quota allows", failure);
            }
        });

    /// <summary>A small file that appears, or does not, together with this one.</summary>
    public void AddSideFile(string path, byte[] content)
    {
        lock (sideFiles)
        {
            if (!abandoned)
            {
                sideFiles.Add(new(path));
                sideFiles[^1].Write(side => side.Write(content));
                sideFiles[^1].Close();
            }
        }
    }

    /// <summary>Makes sure that the new content is on the disk, if it is to replace a file.</summary>
    public void Close() => GridFileException.Guard("write", Path, () =>
        {
            if (stream.CanWrite && File.Exists(target))
            {
                stream.Flush(flushToDisk: true);
                if (!OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }
            }

            stream.Dispose();
        });

    public void Commit()
    {
        Close();
        GridFileException.Guard("write", Path, () => File.Move(temporary, target, overwrite: true));
        sideFiles.ForEach(side => side.Commit());
    }

    /// <summary>Removes what was written, unless it was committed. Another thread may still be writing.</summary>
    public void Abandon()
    {
        File.Delete(temporary);
        lock (sideFiles)
        {
            abandoned = true;
            sideFiles.ForEach(side => side.Dispose());
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        Abandon();
    }

    /// <summary>The full path of the file that writing would replace. It fails if that must not be replaced.</summary>
    private static string Resolve(string path)
    {
        string target = Follow(path);
        if (Directory.Exists(target))
        {
            throw new IOException("it is a folder");
        }

        if (File.Exists(target))
        {
            // Renaming would replace a file that its owner has protected, or a device.
            using var existing = new FileStream(
                target,
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.ReadWrite,
                bufferSize: 0
            );
            if (!existing.CanSeek || System.IO.Path.GetDirectoryName(target) == "/dev")
            {
                throw new IOException("it is not a regular file");
            }
        }

        return target;
    }
}
