using System.Runtime.CompilerServices;

namespace Released;

internal static class Promise
{
    public static int Kept { get; private set; }

    public static void Holds(bool condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        Kept += condition ? 1 : throw new InvalidOperationException($"A promise of 1.0.0 is broken: {text}");

    public static void Near(double actual, double expected, [CallerArgumentExpression(nameof(actual))] string text = "")
    {
        Holds(Math.Abs(actual - expected) <= 1e-6 * (1 + Math.Abs(expected)), $"{text} is {actual}, not {expected}");
    }

    public static void Is<T>(ImmutableArray<T> actual, params T[] expected) =>
        Holds(actual.SequenceEqual(expected), $"[{string.Join(", ", actual)}] = [{string.Join(", ", expected)}]");

    /// <summary>Two objects are equal as values. The caller compares them too, with the type's own operators.</summary>
    public static void Same<T>(T first, T second, bool byOperators)
        where T : IEquatable<T>
    {
        bool equal = first.Equals(second) && first.Equals((object)second);
        Holds(byOperators && equal && first.GetHashCode() == second.GetHashCode(), $"{typeof(T)} is a value");
        Holds(first.ToString() is { Length: > 0 });
    }

    public static T Throws<T>(Action action)
        where T : Exception
    {
        try
        {
            action();
        }
        catch (T failure)
        {
            Kept++;
            return failure;
        }

        throw new InvalidOperationException($"A promise of 1.0.0 is broken: no {typeof(T)} was thrown.");
    }
}

// The protected members of the abstract records: the compiler overrides or calls each of them.
internal abstract record OwnEstimator : Estimator
{
    protected OwnEstimator(Estimator other)
        : base(original: other) { }
}

internal abstract record OwnNoise : NoiseModel
{
    protected OwnNoise(NoiseModel other)
        : base(original: other) { }
}

internal abstract record OwnHypotheses : Hypotheses
{
    protected OwnHypotheses(Hypotheses other)
        : base(original: other) { }
}
