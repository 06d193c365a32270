namespace Composite.IO;

/// <summary>Reports the progress of one step as progress of the whole.</summary>
internal sealed class PartProgress(IProgress<double> whole, double from, double share) : IProgress<double>
{
    public void Report(double value) => whole.Report(Math.Min(1, from + (share * value)));
}
