using System.Diagnostics;

namespace Composite.Cli;

/// <summary>A bar on standard error, with the time that is left. Short work shows none.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Cells = 30,
        LineLength = 60;
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5),
        Interval = TimeSpan.FromSeconds(0.1);
    private static volatile bool drawn;

    private readonly long start = Stopwatch.GetTimestamp();
    private TimeSpan due = Delay;

    /// <summary>A bar, or null if standard error is no terminal.</summary>
    public static ProgressBar? OnTerminal() => Console.IsErrorRedirected ? null : new();

    public static void Erase()
    {
        if (drawn)
        {
            drawn = false;
            Console.Error.Write($"\r{new string(' ', LineLength)}\r");
        }
    }

    public void Report(double value)
    {
        var elapsed = Stopwatch.GetElapsedTime(start);
        if (elapsed < due || value <= 0)
        {
            return;
        }

        (due, drawn) = (elapsed + Interval, true);
        double left = Math.Ceiling(elapsed.TotalSeconds * (1 - value) / value);
        string bar = new string('#', (int)(value * Cells)).PadRight(Cells, '-');
        string time = left < 120 ? $"{left} s" : $"{left / 60:F0} min";
        Console.Error.Write($"\r[{bar}] {Math.Floor(100 * value),3}%  {time} left".PadRight(LineLength));
    }

    public void Dispose() => Erase();
}
