using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>How noise enters the values.</summary>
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

    internal Grid AddTo(Grid signal, RandomStream random) => Simulate(signal, random);

    /// <summary>The model of a region of the grid, of this shape, that this one describes.</summary>
    internal virtual NoiseModel Crop(Region region, IReadOnlyList<int> shape) => this;

    /// <summary>Turns data without infinities into values with unbiased noise of known size.</summary>
    /// <param name="data">The values.</param>
    /// <param name="complete">Whether no value is missing.</param>
    /// <param name="work">The threads.</param>
    internal virtual Observation Observe(Grid data, bool complete, Workload work) =>
        throw new InvalidOperationException("The noise model must be resolved first.");

    /// <summary>Takes a fit of what <see cref="Observe"/> returned back to the data's units.</summary>
    internal virtual Fit Restore(Fit fit) => fit;

    private protected virtual Grid Simulate(Grid signal, RandomStream random) =>
        signal.Map(SigmaAt(signal), (value, sigma) => value + (sigma * random.Normal()));
}
