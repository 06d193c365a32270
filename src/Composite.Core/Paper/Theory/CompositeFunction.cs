using System.Diagnostics;
using System.Numerics.Tensors;

namespace Composite.Core;

/// <summary>A function g = f∘G whose parts are known, to test estimators and the paper's claims on.</summary>
public sealed record CompositeFunction
{
    /// <summary>Composes a link with an index.</summary>
    public CompositeFunction(LinkFunction link, IndexFunction index)
    {
        ArgumentNullException.ThrowIfNull(link);
        ArgumentNullException.ThrowIfNull(index);
        (Link, Index, Smoothness) = (link, index, new(link.Gamma, index.Beta));
    }

    /// <summary>f.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public LinkFunction Link { get; }

    /// <summary>G.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public IndexFunction Index { get; }

    /// <summary>The class that g is regarded in: at first the smoothness that f and G state.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Smoothness Smoothness
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>g at a point, which has one coordinate per axis.</summary>
    public double ValueAt(params ReadOnlySpan<double> point) => Link.ValueAt(Index.ValueAt(point));

    /// <summary>g at the centres of the cells of a grid whose longest axis spans [−1, 1].</summary>
    public Grid Sample(IReadOnlyList<int> shape, IReadOnlyList<double>? spacing = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Require.That(
            shape.Count == Index.Dimension,
            nameof(shape),
            $"{Index.Dimension} long, like G's points",
            $"{shape.Count} long"
        );
        return Grid.Sample(shape, x => ValueAt(x), spacing);
    }

    /// <summary>The true direction (20): that of ∇G, or the first axis if β ≤ 1 or ∇G = 0.</summary>
    public Direction DirectionAt(params ReadOnlySpan<double> point)
    {
        Direction.RequirePoint(point, Index.Dimension);
        double[] gradient = Smoothness.Beta > 1 ? Index.GradientAt(point) : [];
        return gradient.Any(component => component != 0) ? new(gradient) : Direction.Axis(Index.Dimension, 0);
    }

    /// <summary>The window of size λ around a point, within which the approximant holds.</summary>
    public Window WindowAt(double lambda, params ReadOnlySpan<double> point) =>
        new(Smoothness, lambda, DirectionAt(point));

    /// <summary>
    /// The local model Q_x of g at a point x, as a function of t. For the single-index model (7) it is
    /// f(G(x) + ∇G(x)ᵀ(t − x)). For isolated roughness (12) it adds f′(G(x))·(G(x + z) − G(x)), where z is the part
    /// of t − x across ∇G. A smoothness without a local model is refused.
    /// </summary>
    public Func<double[], double> ApproximantAt(params ReadOnlySpan<double> point)
    {
        bool additive = Smoothness.RequireLocalModel().LocalModel == LocalModel.IsolatedRoughness;
        double[] x = point.ToArray(),
            theta = [.. DirectionAt(x).Components];
        double level = Index.ValueAt(x),
            slope = TensorPrimitives.Dot(Index.GradientAt(x), theta);
        double factor = additive ? Link.DerivativeAt(level) : 0;
        return t =>
        {
            Direction.RequirePoint(t, x.Length);
            double along = theta.Select((component, axis) => component * (t[axis] - x[axis])).Sum();
            double ridge = Link.ValueAt(level + (slope * along));
            return additive
                ? ridge + (factor * (Index.ValueAt([.. t.Select((at, axis) => at - (along * theta[axis]))]) - level))
                : ridge;
        };
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Link} of u = {Index} in {Index.Dimension}-D ({Smoothness})";
}
