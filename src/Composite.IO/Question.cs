using Composite.Core;

namespace Composite.IO;

/// <summary>Something that is read off each fit of a dataset, as grids that can be saved.</summary>
/// <param name="Order">0 for a bound, 1 for the gradient and 2 for the Hessian.</param>
/// <param name="Ending">What follows the name of the value, or of the derivative, in the name of a column.</param>
/// <param name="Answer">A bound's one grid, or a derivative's grid for each component.</param>
internal sealed record Question(int Order, string Ending, Func<Fit, IEnumerable<Grid>> Answer)
{
    /// <summary>The lower and the upper bound of the interval, or of the band.</summary>
    public static Question[] Bounds(double level, bool simultaneous)
    {
        var bounds = Once(fit => simultaneous ? fit.Band(level) : fit.Interval(level));
        return [new(0, "_lower", fit => [bounds(fit).Lower]), new(0, "_upper", fit => [bounds(fit).Upper])];
    }

    /// <summary>The derivatives of an order, and their standard errors.</summary>
    public static Question[] Derivatives(int order)
    {
        var derivative = Once(fit => order == 1 ? fit.Gradient() : fit.Hessian());
        return
        [
            new(order, "", fit => derivative(fit).Components),
            new(order, "_standard_error", fit => derivative(fit).StandardErrors),
        ];
    }

    /// <summary>The name of each grid of an answer, such as y_lower, dy/dx or d2z/dxdy.</summary>
    public IEnumerable<string> Names(string value, IReadOnlyList<string> coordinates) =>
        Order == 0
            ? [value + Ending]
            : Derivative
                .Axes(coordinates.Count, Order)
                .Select(axes =>
                    axes switch
                    {
                        [var one] => $"d{value}/d{coordinates[one]}",
                        [var one, var other] when one == other => $"d2{value}/d{coordinates[one]}2",
                        _ => $"d2{value}/d{coordinates[axes[0]]}d{coordinates[axes[1]]}",
                    } + Ending
                );

    /// <summary>The number of grids of an answer, for so many coordinates.</summary>
    public int Count(int rank) => Order == 0 ? 1 : Derivative.Axes(rank, Order).Length;

    private static Func<Fit, T> Once<T>(Func<Fit, T> compute)
    {
        Dictionary<Fit, T> known = new(ReferenceEqualityComparer.Instance);
        return fit => known.TryGetValue(fit, out T? found) ? found : known[fit] = compute(fit);
    }
}
