using System.CommandLine;
using Composite.Accuracy;
using Composite.Accuracy.Cases;
using Composite.Accuracy.Covering;
using Composite.Accuracy.Scoring;
using Composite.Accuracy.Search;
using Composite.Core;

Option<string[]> data = new("--data") { Description = "Adds a folder of .npz files with noisy data and truth." };
Option<string[]> only = new("--only") { Description = "Keeps the cases whose names hold this text. Repeatable." };
Option<bool> each = new("--cases") { Description = "Prints every case." };
Option<int?> rank = new("--rank") { Description = "Keeps the cases with this number of axes." };
Option<string[]> names = new("--constants") { Description = "Keeps the constants whose names hold this text." };
Option<bool> worth = new("--worth") { Description = "Only tells what each constant is worth." };
Option<int> rounds = new("--rounds") { Description = "Passes over the constants.", DefaultValueFactory = _ => 2 };
Option<int> mostCells = new("--most-cells")
{
    Description = "Leaves out larger simulated cases. By default, the groups named 'large' are left out.",
};
Option<bool> decompose = new("--decompose") { Description = "Takes the decomposition, on images and volumes." };
Option<bool> search = new("--tune") { Description = "Searches the constants of the error's model." };

Command score = new("score", "Scores the default estimator.") { data, only, rank, each };
score.SetAction(Score);
Command tune = new("tune", "Searches its constants.") { data, only, rank, names, rounds, mostCells, worth };
tune.SetAction(Tune);
Command cover = new("cover", "Checks intervals and bands.") { data, only, rank, each, decompose, search, rounds };
cover.SetAction(Cover);
try
{
    return new RootCommand("Measures the default estimator's accuracy. See docs/tuning.md.") { score, tune, cover }
        .Parse(args)
        .Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is IOException or InvalidDataException)
{
    return Fail(error.Message);
}

int Score(ParseResult options)
{
    Case[] cases = Chosen(options, Simulations.All());
    if (cases.Length == 0)
    {
        return Fail("No case passes --only and --rank.");
    }

    Outcome[] outcomes = new Scorer().Score(new AdaptiveEstimator(), cases);
    if (options.GetValue(each))
    {
        Report.EachCase(outcomes);
    }

    Report.ByGroup(outcomes);
    return outcomes.Any(outcome => outcome.Failure is not null) ? 1 : 0;
}

int Tune(ParseResult options)
{
    int most = options.GetValue(mostCells);
    var small = Simulations.All().Where(problem => most > 0 ? problem.Cells <= most : !Simulations.IsLarge(problem));
    var searches = (
        from cases in Chosen(options, small).GroupBy(problem => problem.Rank)
        let constants = Tuner.Constants(cases.Key, options.GetValue(names) ?? [])
        where constants.Length > 0 && cases.Any(problem => problem.Split == Split.Tuning)
        select (Rank: cases.Key, Cases: cases.ToArray(), Constants: constants)
    ).ToArray();
    if (searches.Length == 0)
    {
        return Fail("No tuning case passes --only, --rank and --most-cells, or no constant passes --constants.");
    }

    int passes = options.GetValue(worth) ? 0 : options.GetValue(rounds);
    return searches.All(search => Tuner.Run(search.Rank, search.Cases, search.Constants, passes)) ? 0 : 1;
}

int Cover(ParseResult options)
{
    bool parts = options.GetValue(decompose);
    Estimator estimator = parts ? new DecompositionEstimator() : new AdaptiveEstimator();
    Case[] cases = [.. Chosen(options, Simulations.All()).Where(problem => !parts || problem.Rank > 1)];
    if (cases.Length == 0)
    {
        return Fail("No case passes --only and --rank.");
    }

    if (options.GetValue(search))
    {
        Calibration.Run(estimator, cases, options.GetValue(rounds));
    }
    else
    {
        Coverage.Report(estimator, cases, options.GetValue(each));
    }

    return 0;
}

Case[] Chosen(ParseResult options, IEnumerable<Case> simulated) =>
    [
        .. simulated
            .Concat(Measurements.In(options.GetValue(data) ?? []))
            .Where(problem => Filter.Passes(problem.Name, options.GetValue(only) ?? []))
            .Where(problem => problem.Rank == (options.GetValue(rank) ?? problem.Rank)),
    ];

static int Fail(string message)
{
    Console.Error.WriteLine(message);
    return 2;
}
