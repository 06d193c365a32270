namespace Composite.IO;

/// <summary>What an axis of a file's array stands for.</summary>
public enum AxisKind
{
    /// <summary>An axis of the grid: estimators smooth along it.</summary>
    Space,

    /// <summary>Separate grids, such as the volumes of a time series.</summary>
    Series,

    /// <summary>The values of one cell, such as red, green, blue and alpha. It is the last axis.</summary>
    Channel,
}
