using System.Collections.Immutable;
using System.CommandLine;
using System.Text.Json;
using Composite.Core;

namespace Composite.Cli;

/// <summary>Prints a weight of section 6 as JSON.</summary>
internal sealed class WeightCommand : Command
{
    private readonly Option<double> gamma = new("--gamma")
    {
        Description = "The smoothness γ of the link f, above 0 and at most 2.",
        Required = true,
    };
    private readonly Option<double> beta = new("--beta")
    {
        Description = "The smoothness β of the index G, above 0 and at most 2.",
        Required = true,
    };
    private readonly Option<int> dim = new("--dim") { Description = "The dimension d.", Required = true };
    private readonly Option<double> lambda = new("--lambda")
    {
        Description = "The size λ, above 0 and at most 1.",
        Required = true,
    };

    public WeightCommand()
        : base("weight", "Print the paper's weight, and the lightest one, as a JSON object.")
    {
        Add(gamma);
        Add(beta);
        Add(dim);
        Add(lambda);
        SetAction(line =>
            Print(line.GetValue(dim), new Smoothness(line.GetValue(gamma), line.GetValue(beta)), line.GetValue(lambda))
        );
    }

    private static void Print(int dimension, Smoothness smoothness, double lambda)
    {
        var paper = Weight.Create(dimension, smoothness, lambda);
        var lightest = Weight.Lightest(dimension, smoothness, lambda);
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WriteNumber("gamma", smoothness.Gamma);
            json.WriteNumber("beta", smoothness.Beta);
            json.WriteNumber("dim", dimension);
            json.WriteNumber("lambda", lambda);
            json.WriteString("zone", paper.Zone.ToString());
            json.WriteNumber("exponent", Rate.Exponent(dimension, smoothness));
            WriteWeight(json, paper);
            json.WriteStartObject("lightest");
            WriteWeight(json, lightest);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        Console.WriteLine(System.Text.Encoding.UTF8.GetString(text.ToArray()));
    }

    private static void WriteWeight(Utf8JsonWriter json, Weight weight)
    {
        json.WriteNumber("steps", weight.Steps);
        WriteArray(json, "u", weight.U);
        WriteArray(json, "v", weight.V);
        json.WriteNumber("l1", weight.L1);
        json.WriteNumber("l2", weight.L2);
    }

    private static void WriteArray(Utf8JsonWriter json, string name, ImmutableArray<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}
