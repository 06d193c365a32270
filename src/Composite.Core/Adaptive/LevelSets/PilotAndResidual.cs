using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>What a weight is applied to. Real values have one part, and complex ones two.</summary>
/// <param name="Pilots">By part, the estimate so far, which stands in for the truth when a bias is judged.</param>
/// <param name="Residuals">By part, the data less the pilot, times the precision.</param>
/// <param name="Precision">The precision of each cell, or null if it is 1 everywhere.</param>
internal sealed record PilotAndResidual(Field[] Pilots, Field[] Residuals, Field? Precision) : IDisposable
{
    public Field[] All => Precision is null ? [.. Pilots, .. Residuals] : [.. Pilots, .. Residuals, Precision];

    public static PilotAndResidual Of(Field[] all)
    {
        int parts = all.Length / 2;
        return new(all[..parts], all[parts..(2 * parts)], all.Length % 2 == 1 ? all[^1] : null);
    }

    public void Dispose() => Field.Dispose(All);
}
