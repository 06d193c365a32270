using System.Diagnostics;

namespace Composite.Core;

/// <summary>
/// Where the local model holds to within O(λ), as offsets from the point of estimation: the ball of radius
/// λ^(1/(γβ)) for the single-index model, and the star-shaped set (8) for isolated roughness.
/// </summary>
public sealed record Window
{
    /// <summary>Makes the window for γ &lt; β, 1 &lt; β ≤ 2 and 0 &lt; λ ≤ 1, with ϑ the direction of ∇G.</summary>
    public Window(Smoothness smoothness, double lambda, Direction direction)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        ArgumentNullException.ThrowIfNull(direction);
        Weight.LogSize(lambda);
        (Smoothness, Lambda, Direction) = (smoothness.RequireLocalModel(), lambda, direction);
    }

    /// <summary>γ and β.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Smoothness Smoothness { get; }

    /// <summary>The size λ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Lambda { get; }

    /// <summary>The orientation ϑ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Direction Direction { get; }

    /// <summary>Whether an offset lies in the window.</summary>
    public bool Contains(params ReadOnlySpan<double> point) => Multiple(point) <= 1;

    /// <summary>
    /// The least factor c on the right of the window's inequalities that admits an offset (section 6.2).
    /// </summary>
    public double Multiple(params ReadOnlySpan<double> point)
    {
        double[] y = Direction.ToFrame(point);
        double gamma = Smoothness.Gamma,
            beta = Smoothness.Beta,
            size = Math.Log(Lambda);
        double along = Math.Log(Math.Abs(y[0])),
            radius = Math.Log(y.Aggregate(0.0, double.Hypot));
        double excess = radius - (size / (gamma * beta));
        if (Smoothness.LocalModel == LocalModel.IsolatedRoughness)
        {
            excess = Math.Max(excess, Math.Max(along - (size / beta), ((gamma - 1) * along) + (beta * radius) - size));
        }

        return Math.Exp(excess);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Window ({Smoothness}), λ = {Lambda:G4}, along {Direction}");
}
