namespace Composite.IO.Meaning;

/// <summary>How the values of a dataset relate to those of the file that it came from.</summary>
internal enum Quantity
{
    /// <summary>The same thing, such as an estimate or a bound: all calibration holds.</summary>
    Value,

    /// <summary>A difference of values, such as a standard error: the scale holds, and the offset does not.</summary>
    Difference,

    /// <summary>Something else on the same cells, such as a direction: only the geometry holds.</summary>
    Other,
}
