namespace Composite.Core;

/// <summary>
/// What a fit does with the few single cells that stand far beyond the noise. It warns of their number.
/// </summary>
public enum SpikeHandling
{
    /// <summary>They may be signal, and keep their values.</summary>
    Keep,

    /// <summary>
    /// They are faults, such as cosmic rays or hot cells, and are estimated from the cells around them.
    /// </summary>
    Remove,
}
