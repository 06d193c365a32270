using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>What a weight is applied to.</summary>
/// <param name="Pilot">The estimate so far, which stands in for the truth when a bias is judged.</param>
/// <param name="Residual">The data less the pilot, times the precision.</param>
/// <param name="Precision">The precision of each cell, or null if it is 1 everywhere.</param>
internal sealed record PilotAndResidual(Field Pilot, Field Residual, Field? Precision) : IDisposable
{
    public Field[] All => Precision is null ? [Pilot, Residual] : [Pilot, Residual, Precision];

    public static PilotAndResidual Of(Field[] all) => new(all[0], all[1], all.Length > 2 ? all[2] : null);

    public void Dispose() => Field.Dispose(All);
}
