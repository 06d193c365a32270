using Composite.Core;
using Composite.IO;
using Composite.IO.Tables;

namespace Composite.Cli;

/// <summary>The table of <c>--at</c>: the points at which a fit is read.</summary>
internal sealed class Places(string path)
{
    private Table? table;
    private double[][] points = [];

    public bool Is(string? other) => other is not null && OutputFile.Follow(other) == OutputFile.Follow(path);

    public void Read(Dataset data, List<string> warnings)
    {
        table = Table.Read(path);
        warnings.AddRange(table.Warnings.Select(warning => $"{path}: {warning}"));
        points = TableRows.Points(table, path, Columns(table, data));
    }

    /// <summary>The table, with the estimate and its bounds for each fit.</summary>
    public Table Answer(DatasetFit fit, double level, bool simultaneous, List<string> warnings)
    {
        Table result = table!;
        var origin = fit.Estimate.Origin as TableOrigin;
        foreach ((int index, Fit own) in fit.Fits.Index())
        {
            string name = origin is { Roles.IsMatrix: false } ? origin.ValueName(index) : $"estimate_{index + 1}",
                stem = fit.Fits.Length > 1 ? name + "_" : "";
            var rows = points.Select((point, row) => Reading(own, point, row, level, simultaneous)).ToArray();
            result = TableRows.Append(
                result,
                stem == "" ? "estimate" : name,
                [.. rows.Select(row => row[0])],
                warnings
            );
            foreach (
                (int at, string bound) in own.Selection is null ? [(1, "lower"), (2, "upper")] : ((int, string)[])[]
            )
            {
                result = TableRows.Append(result, stem + bound, [.. rows.Select(row => row[at])], warnings);
            }

            if (rows.Count(row => double.IsNaN(row[0])) is > 0 and var empty)
            {
                warnings.Add(
                    $"{empty} rows of {path} have no estimate: they lack a coordinate, or lie in a hole (--fill)."
                );
            }
        }

        return result;
    }

    private double[] Reading(Fit fit, double[] point, int row, double level, bool simultaneous)
    {
        try
        {
            return Array.Exists(point, double.IsNaN)
                ? [double.NaN, double.NaN, double.NaN]
                : DatasetFit.Reading(fit, point, level, simultaneous);
        }
        catch (ArgumentException failure)
        {
            throw new ArgumentException($"{path}, row {row + 1}: {Failure.Words(failure)}", failure);
        }
    }

    /// <summary>
    /// The columns of the coordinates: those named as in the data's table; else x, y and z; else the only ones, which
    /// then follow the axes in their order.
    /// </summary>
    private string[] Columns(Table asked, Dataset data)
    {
        Axis[] own = data.Origin is TableOrigin { Roles: { IsMatrix: false } roles } ? roles.Coordinates : [];
        int rank = own.Length > 0 ? own.Length : data.Grids[0].Rank;
        Flags.Forbid(
            own.Any(axis => axis.Columns.Length > 1),
            "--at does not apply where several columns spell one time. Join them into one."
        );
        string[] letters = [.. ((string[])["x", "y", "z"]).Take(rank)];
        string[] wanted =
            own.Length > 0 ? [.. own.Select(axis => axis.Name)]
            : data.Notes.Affine is null ? [.. letters.Reverse()]
            : letters;
        string? Named(string name) =>
            asked.Names.FirstOrDefault(other => name != "" && other.Equals(name, StringComparison.OrdinalIgnoreCase));
        string[] named = [.. wanted.Select(Named).OfType<string>()],
            usable = asked.Names.Length == rank ? [.. asked.Names] : [.. asked.Names.Where(asked.IsNumeric)];
        Flags.Forbid(
            named.Length != rank && (usable.Length != rank || named.Length > 0),
            $"{path} must have the {(rank == 1 ? "column" : "columns")} {string.Join(", ", wanted)}, "
                + $"or just {rank} of numbers in the order of the axes. It has {string.Join(", ", asked.Names)}."
        );
        return named.Length == rank ? named : usable;
    }
}
