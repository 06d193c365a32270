using System.Reflection;

namespace Composite.Accuracy.Search;

/// <summary>
/// A double that is not zero in a tree of records and arrays. It is found by reflection, so that a new stage's
/// constants are searched with no change here.
/// </summary>
/// <param name="Name">Its path, such as Risk.Caution[2].</param>
/// <param name="Steps">The properties and array indices that lead to it.</param>
internal sealed record Constant(string Name, object[] Steps)
{
    public static IEnumerable<Constant> In(object tree) => Below(tree, new("", []));

    public double ValueIn(object tree) => (double)Steps.Aggregate(tree, Child);

    /// <summary>A copy of the tree in which this constant has another value.</summary>
    public T With<T>(T tree, double value)
        where T : class => (T)Replace(tree, Steps, value);

    private static IEnumerable<Constant> Below(object? node, Constant path) =>
        node switch
        {
            double value when value != 0 && double.IsFinite(value) => [path],
            Array array => Enumerable
                .Range(0, array.Length)
                .SelectMany(index => Below(array.GetValue(index), path.Then($"[{index}]", index))),
            not null when Cloner(node) is not null => node.GetType()
                .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Where(property => property.CanWrite)
                .SelectMany(property => Below(property.GetValue(node), path.Then($".{property.Name}", property))),
            _ => [],
        };

    private static MethodInfo? Cloner(object node) => node.GetType().GetMethod("<Clone>$");

    private static object Child(object node, object step) =>
        (step is PropertyInfo property ? property.GetValue(node) : ((Array)node).GetValue((int)step))!;

    private static object Replace(object node, ReadOnlySpan<object> steps, double value)
    {
        if (steps.IsEmpty)
        {
            return value;
        }

        object child = Replace(Child(node, steps[0]), steps[1..], value);
        if (steps[0] is PropertyInfo property)
        {
            object copy = Cloner(node)!.Invoke(node, null)!;
            property.SetValue(copy, child);
            return copy;
        }

        var array = (Array)((Array)node).Clone();
        array.SetValue(child, (int)steps[0]);
        return array;
    }

    private Constant Then(string name, object step) => new((Name + name).TrimStart('.'), [.. Steps, step]);
}
