namespace Composite.IO.Tables;

/// <summary>What is to change in a sheet when it is written.</summary>
/// <param name="Of">The changes to a line, by rising field.</param>
/// <param name="LastLine">The last line of values.</param>
internal sealed record Revision(Func<int, List<Change>> Of, int LastLine)
{
    /// <summary>Rows to follow the last: nodes of a lattice that were absent and have been filled.</summary>
    public IReadOnlyList<List<Change>> NewRows { get; init; } = [];

    /// <summary>Whether new numbers are written with the digits of a single.</summary>
    public bool IsSingle { get; init; }
}
