using System.CommandLine;
using System.Text;
using Composite.Core;
using Composite.IO;

namespace Composite.Cli;

/// <summary><c>composite regress</c>: fits one column of a table as a function of others.</summary>
internal sealed class RegressCommand : Command
{
    /// <summary>The most variables whose importance the summary gives.</summary>
    private const int MostNamed = 8;

    private readonly Argument<string> input = new("TABLE")
    {
        Description = "A text table or a workbook, with a row for each point.",
    };

    public RegressCommand()
        : base("regress", "Fit a column of a table as f(G(x)) of 1 to 30 others.")
    {
        Add(input);
        this.Value("--response", "NAME", "The column to fit, by name or by number from 1.").Required = true;
        this.Value("--x", "A,B,…", "The columns of the variables; all other columns of numbers if absent.");
        this.Value("--error", "E", "A column of standard deviations. Only their ratios count.");
        this.Value("--at", "TABLE", "Predict at the rows of this table, and not at those that were fitted.");
        this.Value("--save", "MODEL.json", "Also write the model, for predict.");
        this.Value("--report", "FILE.html", "Also write a page with f, the variables' importance, and checks.");
        TableRows.AddTo(this);
        SetAction(Run);
    }

    private static string[] Variables(ParseResult line, Table table, string[] taken, List<string> warnings)
    {
        if (line.Text("--x") is { } list)
        {
            string[] chosen = [.. list.Split(',').Select(name => table.Names[table.IndexOf(name)])];
            Flags.Forbid(chosen.Intersect(taken).Any(), "--x must not name the column of --response or --error.");
            Flags.Forbid(chosen.Distinct().Count() < chosen.Length, "--x names a column twice.");
            return chosen;
        }

        var numeric = table.Names.Where(name => !taken.Contains(name)).ToLookup(table.IsNumeric);
        foreach (string name in numeric[false].Where(name => table.Text(name).Any(text => text != "")))
        {
            warnings.Add($"The column '{name}' holds text, and is not used. Give categories as columns of 0 and 1.");
        }

        Flags.Forbid(
            !numeric[true].Any(),
            $"The table has no column of numbers to fit '{taken[0]}' on. It has {string.Join(", ", table.Names)}."
        );
        return [.. numeric[true]];
    }

    /// <summary>Ratios to the least error, whose squares cannot overflow.</summary>
    private static double[] Weights(double[] errors, string name)
    {
        int bad = Array.FindIndex(errors, error => error <= 0);
        Flags.Forbid(bad >= 0, $"--error must be above 0, but '{name}' is not in row {bad + 1}.");
        double least = errors.Where(double.IsFinite).DefaultIfEmpty(1).Min();
        return Array.ConvertAll(errors, error => Math.Pow(least / error, 2));
    }

    private static string Importance(Regression model) =>
        string.Join(
            ", ",
            model
                .Names.Zip(model.Importance)
                .OrderByDescending(pair => pair.Second)
                .Take(MostNamed)
                .Select(pair => FormattableString.Invariant($"{pair.First} {100 * pair.Second:F0}%"))
        ) + (model.Names.Length > MostNamed ? ", …" : "");

    private void Run(ParseResult line)
    {
        string path = line.GetRequiredValue(input);
        string? at = line.Text("--at"),
            save = line.Text("--save"),
            report = line.Text("--report");
        var rows = new TableRows(line);
        using var outputs = new Outputs();
        outputs.Probe(path, rows.Output, report, save);
        if (at is not null)
        {
            outputs.Probe(at, rows.Output, report, save);
            Flags.Forbid(
                Path.GetFullPath(rows.Output) == Path.GetFullPath(path)
                    && Path.GetFullPath(at) != Path.GetFullPath(path),
                $"--output would replace {path} with the rows of {at}."
            );
        }

        Table table = rows.Read(path);
        string response = table.Names[table.IndexOf(line.GetRequiredValue<string>("--response"))];
        string? error = line.Text("--error") is { } column ? table.Names[table.IndexOf(column)] : null;
        string[] names = Variables(line, table, error is null ? [response] : [response, error], rows.Warnings);
        double[] responses = table.Numbers(response);
        double[][] points = TableRows.Points(table, path, names);
        Table asked = at is null ? table : rows.Read(at);
        double[][] places = at is null ? points : TableRows.Points(asked, at, names);

        Regression model;
        using (var progress = rows.Quiet ? null : ProgressBar.OnTerminal())
        {
            var regressor = new Regressor
            {
                Names = names,
                Response = response,
                Threads = rows.Threads,
            };
            model = regressor.Fit(
                points,
                responses,
                error is null ? null : Weights(table.Numbers(error), error),
                progress
            );
        }

        rows.Warnings.AddRange(model.Warnings.AsSpan());
        rows.Write(outputs, model, asked, places);
        if (save is not null)
        {
            outputs.Create(save).Write(stream => stream.Write(Encoding.UTF8.GetBytes(model.ToJson())));
        }

        if (report is not null)
        {
            outputs
                .Create(report)
                .Write(stream => CompositionPages.Write(stream, path, rows, points, responses, model));
        }

        outputs.Commit(
            rows.Warnings,
            rows.Quiet ? null : $"{rows.Output}: {asked.Rows} rows. {model}. Importance: {Importance(model)}"
        );
    }
}
