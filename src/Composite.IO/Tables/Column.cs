namespace Composite.IO.Tables;

/// <summary>One column of a table.</summary>
/// <param name="Field">Its place in a row, from 0.</param>
/// <param name="Name">Its name in the header, or the empty string.</param>
/// <param name="Numbers">Its numbers, with NaN where one is missing, or null if it holds text.</param>
internal sealed record Column(int Field, string Name, double[]? Numbers)
{
    /// <summary>Whether the numbers are not those of the sheet.</summary>
    public bool IsChanged { get; init; }

    /// <summary>The name, or the number from 1 where there is none.</summary>
    public string Title => Name == "" ? $"{Field + 1}" : Name;
}
