namespace Composite.Core;

/// <summary>
/// A piece Π(i,j) of a weight, with its mirror images: the points y, in the weight's own frame, with
/// AlongFrom ≤ |y₁| &lt; AlongTo and AcrossFrom ≤ |y_k| &lt; AcrossTo for every k ≥ 2.
/// </summary>
/// <param name="AlongFrom">u_{i−1}.</param>
/// <param name="AlongTo">u_i.</param>
/// <param name="AcrossFrom">v_{j+1}.</param>
/// <param name="AcrossTo">v_j.</param>
/// <param name="Sign">1 or −1, which is also the weight's integral over the piece.</param>
/// <param name="Height">The weight's value on the piece, sign included: ±2^−d/μ.</param>
public sealed record WeightBox(
    double AlongFrom, double AlongTo, double AcrossFrom, double AcrossTo, int Sign, double Height);
