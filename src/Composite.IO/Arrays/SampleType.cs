using System.Diagnostics.CodeAnalysis;

namespace Composite.IO;

/// <summary>How a file stores one value: its depth.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The members name number types.")]
public enum SampleType
{
    /// <summary>0 or 1.</summary>
    UInt1,

    /// <summary>0 to 3.</summary>
    UInt2,

    /// <summary>0 to 15.</summary>
    UInt4,

    /// <summary>0 to 255.</summary>
    UInt8,

    /// <summary>0 to 65535.</summary>
    UInt16,

    /// <summary>An unsigned integer of 32 bits.</summary>
    UInt32,

    /// <summary>An unsigned integer of 64 bits. Values past 2⁵³ are rounded to a double.</summary>
    UInt64,

    /// <summary>−128 to 127.</summary>
    Int8,

    /// <summary>−32768 to 32767.</summary>
    Int16,

    /// <summary>A signed integer of 32 bits.</summary>
    Int32,

    /// <summary>A signed integer of 64 bits. Values past ±2⁵³ are rounded to a double.</summary>
    Int64,

    /// <summary>IEEE half precision.</summary>
    Float16,

    /// <summary>IEEE single precision.</summary>
    Float32,

    /// <summary>IEEE double precision.</summary>
    Float64,
}
