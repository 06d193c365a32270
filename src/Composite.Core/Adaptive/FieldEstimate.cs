using Composite.Core.Kernels;

namespace Composite.Core.Adaptive;

/// <summary>An estimate in units of the noise, with the standard deviation of the weights behind it.</summary>
internal sealed record FieldEstimate(Field Values, Field Deviation) : IDisposable
{
    public void Dispose()
    {
        Values.Dispose();
        Deviation.Dispose();
    }
}
