namespace Composite.IO.Tables;

/// <summary>Finds numbers that stand for no measurement. They are hidden from the fit, and stay as they are.</summary>
internal static class Placeholders
{
    /// <summary>What loggers and well logs write for a missing value.</summary>
    private static readonly double[] Codes =
    [
        -99,
        -99.9,
        -99.99,
        -999,
        -999.25,
        -999.9,
        -999.99,
        -9999,
        -9999.9,
        -99999,
    ];

    /// <summary>For each column of values, its rows with placeholders, or null if it has none.</summary>
    public static bool[]?[] Find(Table table, Roles roles, List<string> warnings)
    {
        bool[]?[] held = new bool[roles.Values.Length][];
        void Hold(int column, IEnumerable<int> rows)
        {
            foreach (int row in rows)
            {
                (held[column] ??= new bool[table.Rows])[row] = true;
            }
        }

        if (roles.IsMatrix)
        {
            return held;
        }

        // Programs for velocity fields write a masked vector as zeros. Measured fractions are hardly ever all zero.
        var rows = Enumerable.Range(0, table.Rows);
        int[] zeros =
            roles is { Coordinates.Length: > 1, Values.Length: > 1 }
            && roles.Values.All(column => column.Numbers!.Any(value => value % 1 is > 0 or < 0))
                ? [.. rows.Where(row => roles.Values.All(column => column.Numbers![row] == 0))]
                : [];
        if (zeros.Length > 0)
        {
            warnings.Add($"{zeros.Length} rows whose values are all 0 were taken to be masked, and left as they are.");
        }

        if (table.HasDoubtfulFirstRow)
        {
            warnings.Add(
                "The first row may name the columns as pandas does, and was left as it is. "
                    + $"Give {table.Options.Terms.Header(true)} or {table.Options.Terms.Header(false)} to settle that."
            );
        }

        foreach (var (index, column) in roles.Values.Index())
        {
            Hold(index, table.HasDoubtfulFirstRow ? [0, .. zeros] : zeros);
            if (FindCode(column.Numbers!) is { } code)
            {
                Hold(index, rows.Where(row => column.Numbers![row] == code));
                warnings.Add($"{Cell.Write(code)} in {Table.List([column])} was taken to mark missing values.");
            }
        }

        return held;
    }

    /// <summary>A usual code that lies below the other values by more than half their range.</summary>
    private static double? FindCode(double[] values)
    {
        double least = values.Where(double.IsFinite).DefaultIfEmpty().Min();
        var others = values.Where(value => value > least && double.IsFinite(value));
        return Codes.Contains(least) && others.Any() && others.Min() - least > (others.Max() - others.Min()) / 2
            ? least
            : null;
    }
}
