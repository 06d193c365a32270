using System.Text;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The report of denoise. Only the pages call Composite.Plots, so its libraries load only for them.</summary>
internal static class ReportPage
{
    public static void Write(Stream stream, DenoiseJob job, Dataset data, DatasetFit fit, IEnumerable<string> warnings)
    {
        var settings = Settings(
            ("Input", job.Input.Path),
            ("Output", job.Output),
            ("Estimator", job.Estimator.ToString()),
            ("σ per cell", job.SigmaMap),
            ("Mask", job.Input.Mask)
        );
        stream.Write(
            Encoding.UTF8.GetBytes(Report.Html(Path.GetFileName(job.Input.Path), settings, data, fit, warnings))
        );
    }

    /// <summary>Those of the facts that have a value.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Settings(params (string Name, string? Value)[] facts) =>
        facts.Where(fact => fact.Value is not null).Select(fact => KeyValuePair.Create(fact.Name, fact.Value!));
}
