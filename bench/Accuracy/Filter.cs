namespace Composite.Accuracy;

/// <summary>How options pick cases and constants by name.</summary>
internal static class Filter
{
    /// <summary>Whether the name holds any of the texts. With no text, every name passes.</summary>
    public static bool Passes(string name, string[] texts) =>
        texts.Length == 0 || texts.Any(text => name.Contains(text, StringComparison.OrdinalIgnoreCase));
}
