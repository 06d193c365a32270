namespace Composite.Core.Composition.OnPoints;

/// <summary>The parameters of a Matérn process.</summary>
/// <param name="Scales">The inverse length of each feature.</param>
/// <param name="Noise">The variance of the noise at weight 1, over that of the process.</param>
/// <param name="Variance">The variance of the process.</param>
internal sealed record Kernel(double[] Scales, double Noise, double Variance);
