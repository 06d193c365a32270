using System.Diagnostics;

namespace Composite.Core;

/// <summary>The Hölder smoothness of a composite function g = f∘G: γ of the link f, and β of the index G.</summary>
public sealed record Smoothness
{
    /// <summary>How far rounding may put a point on the wrong side of an edge between exponents.</summary>
    internal const double EdgeTolerance = 1e-12;

    /// <summary>Makes the pair from any γ, β above 0. Weights and estimators need both to be at most 2.</summary>
    public Smoothness(double gamma, double beta)
    {
        Gamma = Require.Positive(gamma);
        Beta = Require.Positive(beta);
    }

    /// <summary>γ, the smoothness of the link f.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Gamma { get; }

    /// <summary>β, the smoothness of the index G.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Beta { get; }

    /// <summary>The smoothness of g itself (section 3.2): γβ if γ, β ≤ 1, else the lesser of the two.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Effective => Gamma <= 1 && Beta <= 1 ? Gamma * Beta : Math.Min(Gamma, Beta);

    /// <summary>The region of Fig. 1. An edge belongs to the first of slow, inactive and improved.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Regime Regime =>
        Gamma <= 1 && Beta <= 1 ? Regime.Slow
        : Gamma >= Beta ? Regime.Inactive
        : Regime.Improved;

    /// <summary>The local model of Fig. 2.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public LocalModel LocalModel =>
        Regime != Regime.Improved ? LocalModel.Unstructured
        : Beta > 2 ? LocalModel.Unknown
        : Gamma <= 1 ? LocalModel.SingleIndex
        : LocalModel.IsolatedRoughness;

    /// <summary>
    /// The zone (15), which decides the weight. Zones exist for γ, β ≤ 2; the edge γ = β belongs to P4.
    /// </summary>
    public Zone Zone(int dimension)
    {
        Require.AtLeast(dimension, 1);
        RequireWeight();
        return LocalModel switch
        {
            LocalModel.Unstructured => Core.Zone.P4,
            LocalModel.SingleIndex => Core.Zone.P1,
            _ => Beta >= (dimension * (Gamma - 1)) + 1 - EdgeTolerance ? Core.Zone.P2 : Core.Zone.P3,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"γ = {Gamma:G6}, β = {Beta:G6}");

    /// <summary>Refuses a pair for which the paper has no weight.</summary>
    internal Smoothness RequireWeight()
    {
        const string Allowed = "above 0 and at most 2 for a zone, a weight or an estimator";
        Require.That(Gamma <= 2, "gamma", Allowed, Gamma);
        Require.That(Beta <= 2, "beta", Allowed, Beta);
        return this;
    }

    /// <summary>Refuses a pair for which the paper has no local model.</summary>
    internal Smoothness RequireLocalModel()
    {
        bool modelled = LocalModel is LocalModel.SingleIndex or LocalModel.IsolatedRoughness;
        Require.That(modelled, "smoothness", "such that γ < β and 1 < β ≤ 2 for a local model", this);
        return this;
    }
}
