using System.CommandLine;
using Composite.Core;
using Composite.IO;
using Composite.IO.Tables;

namespace Composite.Cli;

/// <summary>
/// What <c>regress</c> and <c>predict</c> share: a table's rows as points, and predictions beside them.
/// </summary>
internal sealed class TableRows(ParseResult line)
{
    public string Output { get; } = RequireTable("--output", line.GetRequiredValue<string>("--output"))!;

    public int? Threads { get; } = line.Count("--threads");

    public bool Quiet { get; } = line.GetValue<bool>("--quiet");

    public List<string> Warnings { get; } = [];

    private double Level { get; } = line.Level();

    public static void AddTo(Command command)
    {
        command
            .Value("--output", "OUT", "The rows, with the further columns estimate, lower, upper and index.", "-o")
            .Required = true;
        command.Value("--level", "P", "The level of the interval from lower to upper; 0.95 if absent.");
        TableFlags.AddDialectTo(command);
        command.Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        command.Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
    }

    public static string? RequireTable(string option, string? path) =>
        path is null || GridFileException.Guard("write", path, () => Format.Of(path)) is TableFormat
            ? path
            : throw Flags.Invalid(option, "a .csv, .tsv or .xlsx file", path);

    /// <summary>The rows of some columns. An error names the file, since a run may read two.</summary>
    public static double[][] Points(Table table, string path, IEnumerable<string> names)
    {
        try
        {
            double[][] columns = [.. names.Select(table.Numbers)];
            return [.. Enumerable.Range(0, table.Rows).Select(row => Array.ConvertAll(columns, column => column[row]))];
        }
        catch (ArgumentException failure)
        {
            throw new ArgumentException($"{path}: {failure.Message}", failure);
        }
    }

    /// <summary>A table with one more column, under another name if it has this one.</summary>
    public static Table Append(Table table, string name, double[] numbers, List<string> warnings)
    {
        string free = table.FreeName(name);
        if (free != name)
        {
            warnings.Add($"The table has a column '{name}', so the new one is '{free}'.");
        }

        return table.Append(free, numbers);
    }

    public Table Read(string path)
    {
        var table = Table.Read(path, TableFlags.ChooseDialect(line));
        Warnings.AddRange(table.Warnings.AsSpan());
        return table;
    }

    public void Write(Outputs outputs, Regression model, Table table, double[][] points)
    {
        var predictions = model.PredictAll(points, Threads);
        Note(predictions, one => double.IsNaN(one.Estimate), "No estimate, since a variable is missing");
        Note(predictions, one => one.Extrapolates, "Extrapolation beyond the data, which cannot be trusted");
        (string Name, Func<Prediction, double> Value)[] columns =
        [
            ("estimate", one => one.Estimate),
            ("lower", one => one.Interval(Level).Lower),
            ("upper", one => one.Interval(Level).Upper),
            ("index", one => one.Index),
        ];
        foreach (var (name, value) in columns)
        {
            table = Append(table, name, [.. predictions.Select(value)], Warnings);
        }

        Warnings.AddRange(table.Write(outputs.Create(Output)));
    }

    private void Note(IReadOnlyList<Prediction> predictions, Func<Prediction, bool> applies, string doubt)
    {
        const int MostNamed = 5;
        int[] rows = [.. Enumerable.Range(1, predictions.Count).Where(row => applies(predictions[row - 1]))];
        if (rows.Length > 0)
        {
            Warnings.Add(
                $"{doubt}, in {rows.Length} of {predictions.Count} rows: "
                    + $"{string.Join(", ", rows.Take(MostNamed))}{(rows.Length > MostNamed ? " and more" : "")}."
            );
        }
    }
}
