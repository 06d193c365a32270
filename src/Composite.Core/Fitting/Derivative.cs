using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>The gradient or the Hessian of a fit, in the data's units per unit of the coordinates.</summary>
public sealed class Derivative
{
    private readonly int order;

    internal Derivative(int order, IEnumerable<Grid> components, IEnumerable<Grid> standardErrors) =>
        (this.order, Components, StandardErrors) = (order, [.. components], [.. standardErrors]);

    /// <summary>
    /// A gradient's grid for each axis, or a Hessian's for each entry of its upper triangle, by rows.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Grid> Components { get; }

    /// <summary>The spread of each component that is due to noise. It leaves out bias.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Grid> StandardErrors { get; }

    /// <summary>The kind, the shape and the number of components.</summary>
    public override string ToString() =>
        $"{(order == 1 ? "Gradient" : "Hessian")} on {string.Join(" × ", Components[0].Shape)} cells"
        + (Components.Length > 1 ? $", {Components.Length} components" : "");

    /// <summary>For each component, the one or two axes along which it differentiates.</summary>
    internal static int[][] Axes(int rank, int order) =>
        [
            .. Enumerable
                .Range(0, rank)
                .SelectMany(first =>
                    order == 1
                        ?
                        [
                            [first],
                        ]
                        : Enumerable.Range(first, rank - first).Select(second => new[] { first, second })
                ),
        ];

    /// <summary>The same with each grid changed, given the number of its component.</summary>
    internal Derivative Map(Func<Grid, int, Grid> component, Func<Grid, int, Grid> error) =>
        new(order, Components.Select(component), StandardErrors.Select(error));
}
