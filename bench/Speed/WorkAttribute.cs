namespace Composite.Benchmarks;

/// <summary>What one call of a benchmark does, from which <see cref="RateColumn"/> makes rates.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class WorkAttribute(long cells) : Attribute
{
    public long Cells { get; } = cells;

    /// <summary>Arithmetic operations per cell. A fused multiply-add is two.</summary>
    public double Flops { get; set; }

    /// <summary>Bytes loaded and stored per cell, from whichever level of cache.</summary>
    public double Bytes { get; set; }
}
