using System.Text;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The only caller of Composite.Plots, so that the charts' libraries load only for a report.</summary>
internal static class ReportPage
{
    /// <summary>The most grids to show, since each adds megabytes to the page.</summary>
    private const int MostParts = 3;

    public static void Write(Stream stream, DenoiseJob job, Dataset data, DatasetFit fit, IEnumerable<string> warnings)
    {
        int channels = data.FittedChannels,
            volumes = data.Grids.Length / data.Channels;
        var parts = fit
            .Fits.Take(MostParts)
            .Select(
                (part, index) =>
                {
                    var (volume, channel) = Math.DivRem(index, channels);
                    string[] names =
                    [
                        volumes > 1 ? $"Volume {volume + 1}" : "",
                        data.IsColour && channel < 3 ? ((string[])["Red", "Green", "Blue"])[channel]
                        : data.IsComplex ? ((string[])["Real part", "Imaginary part"])[channel]
                        : channels > 1 ? $"Channel {channel + 1}"
                        : "",
                    ];
                    return (
                        string.Join(", ", names.Where(name => name != "")),
                        data.Grids[(volume * data.Channels) + channel],
                        part
                    );
                }
            );
        KeyValuePair<string, string?>[] settings =
        [
            new("Input", job.Input.Path),
            new("Output", job.Output),
            new("Data", data.ToString()),
            new("Shown", fit.Fits.Length > MostParts ? $"The first {MostParts} of {fit.Fits.Length} grids" : null),
            new("Estimator", job.Estimator.ToString()),
            new("σ per cell", job.SigmaMap),
            new("Mask", job.Input.Mask),
            .. warnings
                .Except(fit.Fits.Take(MostParts).SelectMany(part => part.Warnings))
                .Select(warning => new KeyValuePair<string, string?>("Warning", warning)),
        ];
        string page = Report.Html(
            Path.GetFileName(job.Input.Path),
            settings
                .Where(setting => setting.Value is not null)
                .Select(setting => KeyValuePair.Create(setting.Key, setting.Value!)),
            parts
        );
        stream.Write(Encoding.UTF8.GetBytes(page));
    }
}
