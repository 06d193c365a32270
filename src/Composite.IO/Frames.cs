namespace Composite.IO;

/// <summary>How the frames of a movie are fitted.</summary>
public enum Frames
{
    /// <summary>Each on its own.</summary>
    Apart,

    /// <summary>As one volume, with time as its further axis.</summary>
    Together,
}
