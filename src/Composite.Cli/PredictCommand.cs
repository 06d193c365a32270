using System.CommandLine;
using Composite.Core;
using Composite.IO;

namespace Composite.Cli;

/// <summary><c>composite predict</c>: applies a saved regression to the rows of a table.</summary>
internal sealed class PredictCommand : Command
{
    private readonly Argument<string> saved = new("MODEL") { Description = "A file that regress --save wrote." };

    private readonly Argument<string> input = new("TABLE")
    {
        Description = "A table with the model's variables, in any order.",
    };

    public PredictCommand()
        : base("predict", "Apply a saved regression to the rows of a table.")
    {
        Add(saved);
        Add(input);
        TableRows.AddTo(this);
        SetAction(Run);
    }

    private void Run(ParseResult line)
    {
        string path = line.GetRequiredValue(input),
            source = line.GetRequiredValue(saved);
        var rows = new TableRows(line);
        using var outputs = new Outputs();
        outputs.Probe(path, rows.Output, null);
        Regression model = RegressionFile.Read(source);
        Flags.Forbid(Path.GetFullPath(rows.Output) == Path.GetFullPath(source), "--output would replace the model.");
        Table table = rows.Read(path);
        rows.Write(outputs, model, table, TableRows.Points(table, path, model.Names));
        outputs.Commit(rows.Warnings, rows.Quiet ? null : $"{rows.Output}: {table.Rows} rows. {model}");
    }
}
