namespace Composite.IO.Tables;

/// <summary>Spells the settings that settle a doubt as the caller would: in the tool, in F# or in C#.</summary>
internal sealed class Terms
{
    private readonly int language;

    private Terms(int language) => this.language = language;

    public static Terms Tool { get; } = new(0);

    public static Terms FSharp { get; } = new(1);

    public static Terms CSharp { get; } = new(2);

    public string Matrix => Pick("--table matrix", "ReadOption.Matrix", "ReadOptions.Table = TableKind.Matrix");

    public string Points => Pick("--table points", "ReadOption.Points", "ReadOptions.Table = TableKind.Points");

    public string Bins => Pick("--bins", "ReadOption.Bins", "ReadOptions.Bins");

    public string Fill => Pick("--fill", "Estimator.withFill", "Estimator.Fill");

    public string X => Pick("--x", "Table.withCoordinates", "ReadOptions.X");

    public string Y => Pick("--y", "Table.withValues", "ReadOptions.Y");

    public string Errors => Pick("--error", "Table.withErrors", "ReadOptions.Errors");

    /// <summary>The way to name an array, as a clause. The tool takes that of a further file after its path.</summary>
    public string Variable(bool companion) =>
        Pick(
            companion ? "name the file as FILE:NAME" : "give --variable NAME",
            "use Dataset.loadVariable",
            "set ReadOptions.Variable"
        );

    public string Header(bool present) =>
        present
            ? Pick("--header yes", "ReadOption.Header true", "ReadOptions.Header = true")
            : Pick("--header no", "ReadOption.Header false", "ReadOptions.Header = false");

    public string EmptyRows(EmptyRows meaning) =>
        Pick(
            $"--empty-rows {meaning.ToString().ToLowerInvariant()}",
            $"ReadOption.{meaning}EmptyRows",
            $"ReadOptions.EmptyRows = EmptyRows.{meaning}"
        );

    public string DecimalMark(char mark) =>
        Pick(
            $"--decimal {(mark == '.' ? "point" : "comma")}",
            $"ReadOption.DecimalMark '{mark}'",
            $"ReadOptions.DecimalMark = '{mark}'"
        );

    public string Delimiter(char mark)
    {
        string literal = mark == '\t' ? @"'\t'" : $"'{mark}'";
        string word =
            mark == '\t' ? "tab"
            : mark == ' ' ? "space"
            : mark == ',' ? ","
            : literal;
        return Pick($"--delimiter {word}", $"ReadOption.Delimiter {literal}", $"ReadOptions.Delimiter = {literal}");
    }

    private string Pick(params ReadOnlySpan<string> spellings) => spellings[language];
}
