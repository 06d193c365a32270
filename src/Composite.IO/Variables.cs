namespace Composite.IO;

/// <summary>Chooses among the arrays of an archive or an HDF5 file.</summary>
internal static class Variables
{
    /// <summary>The most names that a refusal lists, and the most characters of each.</summary>
    private const int MostListed = 20,
        LongestName = 80;

    /// <summary>The bytes of the other arrays that are kept in memory, to be written with the result.</summary>
    public static long Budget => Math.Min(1L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    /// <summary>The array that the options name, else the one array of data that has the most axes.</summary>
    /// <param name="arrays">Each one's name, its number of axes longer than 1, and whether it may be the data.</param>
    /// <param name="options">They may give a whole name, or the end of one that has folders.</param>
    public static string Choose(IReadOnlyList<(string Name, int Rank, bool IsData)> arrays, ReadOptions options)
    {
        if (options.Variable?.Trim('/') is { } wanted)
        {
            var named = arrays.Select(array => array.Name).ToList();
            var ending = named.FindAll(name => name.EndsWith("/" + wanted, StringComparison.Ordinal));
            return named.Contains(wanted) ? wanted
                : ending is [var only] ? only
                : throw new InvalidDataException(
                    ending.Count > 0
                        ? $"it has several arrays named {wanted}: {List(ending)}"
                        : $"it has no array named {wanted}, but {List(named)}"
                );
        }

        var data = arrays.Where(array => array.IsData).ToList();
        int most = data.Max(array => (int?)array.Rank) ?? 0;
        return data.FindAll(array => array.Rank == most) is [var sole] ? sole.Name
            : data.Count == 0 ? throw new InvalidDataException("it holds no array of numbers")
            : throw new InvalidDataException(
                $"it holds several arrays ({List(data.ConvertAll(array => array.Name))}); to choose one, "
                    + options.Terms.Variable(options.IsCompanion)
            );
    }

    /// <summary>Names from a file, made fit for a line of a message.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(Show)) + (names.Count > MostListed ? ", …" : "");

    private static string Show(string name) =>
        string.Concat(name.Take(LongestName).Select(letter => char.IsControl(letter) ? '?' : letter));
}
