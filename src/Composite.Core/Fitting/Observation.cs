namespace Composite.Core.Fitting;

/// <summary>What every estimator works on: values with independent Gaussian noise of known size.</summary>
/// <param name="Data">One to three axes, each longer than 1. A value is finite, or NaN where it is missing.</param>
/// <param name="Sigma">The standard deviation of a cell of precision 1. It may be 0.</param>
/// <param name="Precision">
/// Per cell, Sigma² over the cell's variance: 0 exactly where it is missing, and typically 1. Null if 1 everywhere.
/// </param>
internal sealed record Observation(Grid Data, double Sigma, float[]? Precision);
