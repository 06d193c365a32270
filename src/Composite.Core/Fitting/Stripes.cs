namespace Composite.Core;

/// <summary>
/// The lines along which an instrument has added an offset, such as one per scan line or per detector.
/// </summary>
public enum Stripes
{
    /// <summary>Each row has its offset: it is constant along the last axis.</summary>
    Rows,

    /// <summary>Each column has its offset: it is constant along the last axis but one.</summary>
    Columns,
}
