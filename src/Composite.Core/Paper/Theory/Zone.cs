namespace Composite.Core;

/// <summary>The zones (15) of (γ, β) in (0, 2]², drawn in Fig. 3. Each has its own weight.</summary>
public enum Zone
{
    /// <summary>γ ≤ 1 &lt; β. The weight is the slab (32).</summary>
    P1,

    /// <summary>1 &lt; γ &lt; β and β ≥ d(γ − 1) + 1. The weight is a staircase of about ln ln(1/λ) steps.</summary>
    P2,

    /// <summary>
    /// 1 &lt; γ &lt; β &lt; d(γ − 1) + 1. The weight is a staircase whose steps do not grow with 1/λ.
    /// </summary>
    P3,

    /// <summary>β ≤ 1 or γ ≥ β. The weight is a cube.</summary>
    P4,
}

/// <summary>The regions of Fig. 1: whether knowing that g is composite gives a faster rate.</summary>
public enum Regime
{
    /// <summary>γ, β ≤ 1. The rate is that of any function of smoothness γβ.</summary>
    Slow,

    /// <summary>γ ≥ β and γ &gt; 1. The rate is that of any function of smoothness β.</summary>
    Inactive,

    /// <summary>β &gt; γ and β &gt; 1. In two or more dimensions the rate beats the isotropic one.</summary>
    Improved,
}

/// <summary>The types of Fig. 2: what a composite function looks like near a point.</summary>
public enum LocalModel
{
    /// <summary>β ≤ 1 or γ ≥ β: no structure that helps.</summary>
    Unstructured,

    /// <summary>γ ≤ 1 &lt; β ≤ 2: a function of one linear form, (7).</summary>
    SingleIndex,

    /// <summary>1 &lt; γ &lt; β ≤ 2: rough along ∇G plus smooth across it, (12). The paper calls it RISD.</summary>
    IsolatedRoughness,

    /// <summary>β &gt; 2 and β &gt; γ: the lower bound is improved, but the paper derives no local model.</summary>
    Unknown,
}
