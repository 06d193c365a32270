using Composite.Core;
using Composite.IO;
using Composite.IO.Meaning;

namespace Composite.Cli;

/// <summary>One run of <c>composite decompose</c>: check the outputs, read, fit, write and print.</summary>
internal sealed class DecomposeJob
{
    public required Input Input { get; init; }

    public required string Output { get; init; }

    public required Answers Answers { get; init; }

    public required string? Index { get; init; }

    public required string? Link { get; init; }

    public required string? Lighting { get; init; }

    public required string? Report { get; init; }

    public required Estimator Estimator { get; init; }

    public required string? SigmaMap { get; init; }

    public required bool Quiet { get; init; }

    public void Run()
    {
        Rehearsal.Start(Estimator);
        using var outputs = new Outputs();
        outputs.Probe(Input.Path, Output, Report, [Index, Link, Lighting, .. Answers.Paths]);
        TableRows.RequireTable("--link", Link);
        var warnings = new List<string>();
        var data = Input.Read(warnings, Output, needsCells: true);
        var estimator = Input.WithSigmaMap(Estimator, SigmaMap, data, warnings);
        Check(data, warnings);

        DatasetFit fit;
        using (var progress = Quiet ? null : ProgressBar.OnTerminal())
        {
            fit = data.Fit(estimator, progress);
        }

        var volumes = data.Grids.Chunk(data.Channels).Select(volume => volume[..data.FittedChannels]).ToArray();
        int channel = Liveliest(volumes[0]);
        Decomposition[] parts =
        [
            .. volumes.Select(
                (volume, at) =>
                    Decomposition.Of(volume[channel], fit.Fits[(at * volume.Length) + channel], Estimator.Threads)
            ),
        ];
        warnings.AddRange(fit.Warnings.AsSpan());
        for (int at = 0; at < parts.Length; at++)
        {
            warnings.AddRange(
                parts[at]
                    .Warnings.Except(fit.Warnings)
                    .Select(warning => parts.Length > 1 ? $"Volume {at + 1}: {warning}" : warning)
            );
        }

        Write(outputs, data, fit, parts, warnings);
        string shown =
            (parts.Length > 1 ? " in the first volume" : "")
            + (volumes[0].Distinct().Count() > 1 ? $" in channel {channel + 1}" : "");
        if (Report is not null)
        {
            outputs
                .Create(Report)
                .Write(stream =>
                    CompositionPages.Write(stream, this, $"{data}", shown, volumes[0][channel], parts[0], warnings)
                );
        }

        Fit first = parts[0].Fit;
        outputs.Commit(
            warnings,
            Quiet ? null : $"{Output}: {data}; {first.Noise}{Answers.DescribeError(first.Rmse)}; {parts[0]}{shown}"
        );
    }

    /// <summary>The channel that varies most. The fringes of a laser may be in one colour alone.</summary>
    private static int Liveliest(Grid[] channels)
    {
        static double Variance(Grid grid) =>
            MathNet.Numerics.Statistics.ArrayStatistics.PopulationVariance(
                Array.FindAll(grid.Values.ToArray(), double.IsFinite)
            );
        return channels.Length == 1 ? 0 : Enumerable.Range(0, channels.Length).MaxBy(at => Variance(channels[at]));
    }

    private static Table Links(Decomposition[] parts)
    {
        var rows = parts
            .SelectMany((part, at) => part.Link.Places().Select(index => (part.Link, Index: index, Volume: at + 1.0)))
            .ToArray();
        var table = Table.Of(
            ["index", "link", "standard_error"],
            [
                Array.ConvertAll(rows, row => row.Index),
                Array.ConvertAll(rows, row => row.Link.At(row.Index)),
                Array.ConvertAll(rows, row => row.Link.StandardError(row.Index)),
            ]
        );
        return parts.Length > 1 ? table.Append("volume", Array.ConvertAll(rows, row => row.Volume)) : table;
    }

    private void Check(Dataset data, List<string> warnings)
    {
        Flags.Forbid(
            data.Grids[0].Shape.Count(length => length > 1) < 2,
            $"{Input.Path} is no image or volume, and a curve is its own link. "
                + "Use denoise, or regress for scattered points."
        );
        Answers.Check(Input, data, Estimator.Fill, warnings);
        foreach (var (path, channels) in new[] { (Index, 1), (Lighting, 2) })
        {
            if (path is not null)
            {
                GridFile.CheckFloats(path, data, channels);
            }
        }
    }

    private void Write(Outputs outputs, Dataset data, DatasetFit fit, Decomposition[] parts, List<string> warnings)
    {
        Answers.Write(outputs, fit, warnings);
        if (Index is not null)
        {
            outputs.Write(Index, data.Derive(Quantity.Other, 1, parts.Select(part => part.Index)), warnings);
        }

        if (Lighting is not null)
        {
            var grids = parts.SelectMany(part =>
                new[] { part.Offset ?? part.Index.Map(_ => 0), part.Gain ?? part.Index.Map(_ => 1) }
            );
            outputs.Write(Lighting, data.Derive(Quantity.Other, 2, grids), warnings);
        }

        if (Link is not null)
        {
            warnings.AddRange(Links(parts).Write(outputs.Create(Link)));
        }
    }
}
