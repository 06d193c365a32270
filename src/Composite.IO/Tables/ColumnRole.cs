namespace Composite.IO;

/// <summary>What a column of a table is for.</summary>
public enum ColumnRole
{
    /// <summary>Labels, notes, counters and flags.</summary>
    Other,

    /// <summary>Where or when a row was measured.</summary>
    Coordinate,

    /// <summary>Noisy values: the only cells that a fit rewrites.</summary>
    Value,

    /// <summary>The standard deviation of a column of values.</summary>
    Error,
}
