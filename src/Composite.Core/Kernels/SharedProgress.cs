namespace Composite.Core.Kernels;

/// <summary>The progress of work whose parts may run at once, and have sizes that add up to a total.</summary>
internal sealed class SharedProgress(Workload work, double total)
{
    private readonly Lock gate = new();
    private double done;

    /// <summary>What one part reports to, from one thread at a time.</summary>
    public IProgress<double> Part(double size) => new Share(this, size);

    private void Add(double more)
    {
        lock (gate)
        {
            work.Report(Math.Min(1, (done += more) / total));
        }
    }

    private sealed class Share(SharedProgress whole, double size) : IProgress<double>
    {
        private double reported;

        public void Report(double value)
        {
            // In whole numbers of a fine unit, so that the sum has no rounding and ends at the total.
            const double Units = 1 << 16;
            double now = Math.Floor(value * Units) / Units;
            whole.Add((now - reported) * size);
            reported = now;
        }
    }
}
