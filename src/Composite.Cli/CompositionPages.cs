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
        var settings = ReportPage.Settings(
            ("Input", job.Input.Path),
            ("Output", job.Output),
            ("Data", description),
            ("Shown", shown == "" ? null : $"The parts{shown}"),
            ("Estimator", job.Estimator.ToString()),
            ("σ per cell", job.SigmaMap),
            ("Mask", job.Input.Mask)
        );
        string page = CompositionReport.Html(Path.GetFileName(job.Input.Path), settings, data, parts, warnings);
        stream.Write(Encoding.UTF8.GetBytes(page));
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
        var settings = ReportPage.Settings(("Input", input), ("Output", rows.Output));
        string title = Path.GetFileName(input),
            page = CompositionReport.Html(title, settings, points, responses, model, rows.Warnings);
        stream.Write(Encoding.UTF8.GetBytes(page));
    }
}
