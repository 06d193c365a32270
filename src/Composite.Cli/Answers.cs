using System.CommandLine;
using Composite.Core;
using Composite.IO;
using Composite.IO.Tables;

namespace Composite.Cli;

/// <summary>The estimate and what is read off it: the options that ask for it, and the files that it goes to.</summary>
internal sealed class Answers
{
    private readonly string output;
    private readonly double level;
    private readonly bool simultaneous;
    private readonly int? refine;
    private readonly Places? places;

    /// <summary>The further files, each with the option that names it.</summary>
    private readonly List<(string Option, string Path, Question Question)> asked = [];

    public Answers(ParseResult line, string output, Estimator estimator)
    {
        (this.output, Depth, StandardError) = (output, DepthFlag.Choose(line), line.Text("--standard-error"));
        (level, simultaneous, refine) = (line.Level(), line.GetValue<bool>("--simultaneous"), line.Count("--refine"));
        places = line.Text("--at") is { } at ? new(at) : null;
        bool unplaced =
            (simultaneous || line.Text("--level") is not null)
            && places is null
            && (line.Text("--lower") ?? line.Text("--upper")) is null;
        void Ask(Question[] questions, params string[] options)
        {
            foreach ((string option, Question question) in options.Zip(questions))
            {
                if (line.Text(option) is { } path)
                {
                    asked.Add((option, path, question));
                }
                else if (unplaced && question.Order == 0)
                {
                    asked.Add((simultaneous ? "--simultaneous" : "--level", output, question));
                }
            }
        }

        Ask(Question.Bounds(level, simultaneous), "--lower", "--upper");
        Ask(Question.Derivatives(1), "--gradient", "--gradient-error");
        Ask(Question.Derivatives(2), "--hessian", "--hessian-error");
        Flags.Forbid(
            estimator is MinimaxEstimator
                && (simultaneous || line.Text("--level") is not null || asked.Exists(one => one.Question.Order == 0)),
            "The paper's estimator has no intervals: its bias is bounded, not estimated. Leave out --gamma and --beta."
        );
        Flags.Forbid(places is not null && refine is not null, "--at and --refine both say what OUT holds: give one.");
        Flags.Forbid(places is not null && Depth is not null, "--depth does not apply to the table of --at.");
        TableRows.RequireTable("With --at, --output", places is null ? null : output);
    }

    public SampleType? Depth { get; }

    public string? StandardError { get; }

    /// <summary>Whether anything is asked for but the estimate and its standard error, on the data's cells.</summary>
    public bool GoBeyondErrors => asked.Count > 0 || places is not null || refine is not null;

    /// <summary>The further files. Several options may name one table, and OUT too.</summary>
    public IEnumerable<string?> Paths =>
        [StandardError, .. asked.Select(one => one.Path).DistinctBy(Path.GetFullPath).Where(path => !IsOutput(path))];

    public static void AddTo(Command command)
    {
        DepthFlag.AddTo(command);
        command.Value("--standard-error", "FILE", "Also write the standard error of each cell. It leaves out bias.");
        command.Value("--lower", "FILE", "Also write the lower bounds of intervals that include bias.");
        command.Value("--upper", "FILE", "Also write their upper bounds.");
        command.Value("--level", "P", "Their level; 0.95 if absent. Given alone, it adds both to a table as columns.");
        command.Add(new Option<bool>("--simultaneous") { Description = "Widen them to hold all cells at once." });
        command.Value("--gradient", "FILE", "Also write the first derivatives, one channel per axis.");
        command.Value("--gradient-error", "FILE", "Also write their standard errors.");
        command.Value("--hessian", "FILE", "Also write the second derivatives: the upper triangle by rows.");
        command.Value("--hessian-error", "FILE", "Also write their standard errors.");
        command.Value("--at", "TABLE", "OUT gets the rows of this table, with the estimate and its bounds there.");
        command.Value("--refine", "K", "Divide each step between two cells into K parts.");
    }

    /// <summary>What the summary line says of a fit's own error.</summary>
    public static string DescribeError(double rmse) => rmse > 0 ? $"; estimated RMSE {Flags.Size(rmse, 2)}" : "";

    /// <summary>Fails before the work if a file could not hold what it is to get.</summary>
    public void Check(Input input, Dataset data, bool filled, List<string> warnings)
    {
        if (places is null)
        {
            GridFile.Check(output, data.Requiring(Depth), filled);
        }
        else
        {
            Flags.Forbid(IsOutput(input.Path), $"--output would replace {input.Path} with the rows of --at.");
            Flags.Forbid(Paths.Any(places.Is), "Only --output may replace the table of --at.");
            places.Read(data, warnings);
        }

        Flags.Forbid(
            refine is not null && (data.Origin is TableOrigin || data.HasAlpha || data.Notes.Opacity is not null),
            "--refine does not apply to a table, or to an image with transparency. Use --at."
        );
        Flags.Forbid(refine is not null && IsOutput(input.Path), "With --refine, --output must not be the input.");
        if (StandardError is not null)
        {
            GridFile.CheckFloats(StandardError, data, data.FittedChannels);
        }

        foreach (var same in asked.GroupBy(one => Path.GetFullPath(one.Path)))
        {
            (string option, string path, Question question) = same.First();
            if (!HasRows(path, data) || (places is not null && IsOutput(path)))
            {
                Flags.Forbid(option is "--level" or "--simultaneous", $"{option} needs --lower, --upper or --at.");
                Flags.Forbid(
                    same.Count() > 1 || IsOutput(path),
                    $"{path} is named twice. Only the rows of a table have room for several results."
                );
                GridFile.CheckFloats(path, data, data.FittedChannels * question.Count(data.Layout.GridShape.Length));
            }
        }
    }

    public void Write(Outputs outputs, DatasetFit fit, List<string> warnings)
    {
        fit = refine is { } factor ? fit.Refine(factor) : fit;
        if (places is not null)
        {
            warnings.AddRange(places.Answer(fit, level, simultaneous, warnings).Write(outputs.Create(output)));
        }
        else if (!asked.Exists(one => IsOutput(one.Path)))
        {
            outputs.Write(output, fit.Estimate.Requiring(Depth), warnings);
        }

        if (StandardError is not null)
        {
            outputs.Write(StandardError, fit.StandardError, warnings);
        }

        foreach (var same in asked.GroupBy(one => Path.GetFullPath(one.Path)))
        {
            (_, string path, Question question) = same.First();
            Dataset answer = HasRows(path, fit.Estimate)
                ? fit.Beside([.. same.Select(one => one.Question)])
                : fit.Answer(question);
            outputs.Write(path, answer.Requiring(IsOutput(path) ? Depth : null), warnings);
        }
    }

    /// <summary>Whether a file gets the rows of a table, beside which there is room for more columns.</summary>
    private static bool HasRows(string path, Dataset data) =>
        data.Origin is TableOrigin { Roles: { IsMatrix: false } or { Values.Length: 1 } }
        && Format.Of(path) is TableFormat;

    private bool IsOutput(string path) => OutputFile.Follow(path) == OutputFile.Follow(output);
}
