using Composite.Core.Fitting;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>How independent noise enters the values.</summary>
public abstract record NoiseModel
{
    private protected NoiseModel() { }

    /// <summary>Simulates an observation of a signal. A seed gives the same noise in every version of .NET.</summary>
    public Grid AddTo(Grid signal, int seed)
    {
        ArgumentNullException.ThrowIfNull(signal);
        return Simulate(signal, new RandomStream(seed));
    }

    /// <summary>The standard deviation of the noise at each cell of a signal, in its units.</summary>
    public abstract Grid SigmaAt(Grid signal);

    /// <summary>This model, with whatever it leaves unknown estimated from the data.</summary>
    public virtual NoiseModel Resolve(Grid data) => this;

    /// <summary>The model of a region of the grid that this one describes.</summary>
    internal virtual NoiseModel Crop(Region region) => this;

    /// <summary>Turns data without infinities into values with Gaussian noise, cell by cell.</summary>
    /// <param name="data">The values.</param>
    /// <param name="complete">Whether no value is missing.</param>
    internal virtual Observation Observe(Grid data, bool complete) =>
        throw new InvalidOperationException("The noise model must be resolved first.");

    /// <summary>Takes a fit of what <see cref="Observe"/> returned back to the data's units.</summary>
    internal virtual Fit Restore(Fit fit) => fit;

    private protected virtual Grid Simulate(Grid signal, RandomStream random) =>
        signal.Map(SigmaAt(signal), (value, sigma) => value + (sigma * random.Normal()));
}
