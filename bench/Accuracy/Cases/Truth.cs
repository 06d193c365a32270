namespace Composite.Accuracy.Cases;

/// <summary>A noiseless function or scene, which can be drawn at any shape of its rank.</summary>
internal sealed record Truth(string Name, Func<int[], Random, double[]> Draw);

/// <summary>Two truths of one kind, one for each half, so that the halves are alike and share no truth.</summary>
internal sealed record Twins(Truth Tuning, Truth Checking)
{
    public Truth this[Split split] => split == Split.Tuning ? Tuning : Checking;
}
