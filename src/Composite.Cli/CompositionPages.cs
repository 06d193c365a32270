using System.Text;
using Composite.Core;

namespace Composite.Cli;

/// <summary>
/// The reports of decompose and regress. As with <see cref="ReportPage"/>, the charts load only for them.
/// </summary>
internal static class CompositionPages
{
    public static void Write(
        Stream stream,
        DecomposeJob job,
        string description,
        string shown,
        Grid data,
        Decomposition parts,
        List<string> warnings
    )
    {
        var settings = Settings(
            [
                ("Input", job.Input.Path),
                ("Output", job.Output),
                ("Data", description),
                ("Shown", shown == "" ? null : $"The parts{shown}"),
                ("Estimator", job.Estimator.ToString()),
                ("σ per cell", job.SigmaMap),
                ("Mask", job.Input.Mask),
            ],
            warnings.Except(parts.Warnings)
        );
        stream.Write(
            Encoding.UTF8.GetBytes(CompositionReport.Html(Path.GetFileName(job.Input.Path), settings, data, parts))
        );
    }

    public static void Write(
        Stream stream,
        string input,
        TableRows rows,
        double[][] points,
        double[] responses,
        Regression model
    )
    {
        var settings = Settings([("Input", input), ("Output", rows.Output)], rows.Warnings.Except(model.Warnings));
        stream.Write(
            Encoding.UTF8.GetBytes(CompositionReport.Html(Path.GetFileName(input), settings, points, responses, model))
        );
    }

    private static IEnumerable<KeyValuePair<string, string>> Settings(
        (string Name, string? Value)[] facts,
        IEnumerable<string> warnings
    ) =>
        facts
            .Where(fact => fact.Value is not null)
            .Select(fact => KeyValuePair.Create(fact.Name, fact.Value!))
            .Concat(warnings.Select(warning => KeyValuePair.Create("Warning", warning)));
}
