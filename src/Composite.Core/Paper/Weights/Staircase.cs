namespace Composite.Core.Paper.Weights;

/// <summary>The sequences of the weight (36), in logarithms, since sizes such as λ^(1/(γβ)) underflow.</summary>
/// <param name="Dimension">d.</param>
/// <param name="LogU">ln u₁ &lt; … &lt; ln u_r.</param>
/// <param name="LogV">ln v₁ &gt; … &gt; ln v_r.</param>
internal sealed record Staircase(int Dimension, double[] LogU, double[] LogV)
{
    public int Steps => LogU.Length;

    /// <summary>ln ‖K‖₂; infinite if a step has no width.</summary>
    public double LogNorm
    {
        get
        {
            var heights = new double[(2 * Steps) - 1];
            for (int box = 0; box < heights.Length; box++)
            {
                var (i, j) = Cell(box);
                double along = LogGap(LogU[i], i > 0 ? LogU[i - 1] : double.NegativeInfinity);
                double across = LogGap(LogV[j], j + 1 < Steps ? LogV[j + 1] : double.NegativeInfinity);
                heights[box] = LogHeight(Dimension, along, across);
            }

            return LogNormOf(heights);
        }
    }

    /// <summary>The steps (i, j), from 0, of the boxes in the order Π(1,1), Π(2,1), Π(2,2), Π(3,2), …</summary>
    public static (int Along, int Across) Cell(int box) => ((box + 1) / 2, box / 2);

    /// <summary>ln(2^−d/μ), from the logarithms of a box's sides.</summary>
    public static double LogHeight(int dimension, double along, double across) =>
        -((dimension * Math.Log(2)) + along + (dimension > 1 ? (dimension - 1) * across : 0));

    /// <summary>
    /// ln ‖K‖₂. Each box and its mirror images hold a mass of ±1, so ‖K‖₂² is the sum of the heights.
    /// </summary>
    public static double LogNormOf(double[] logHeights)
    {
        double top = double.NegativeInfinity,
            sum = 0;
        foreach (double height in logHeights)
        {
            top = Math.Max(top, height);
        }

        foreach (double height in logHeights)
        {
            sum += Math.Exp(height - top);
        }

        return double.IsFinite(top) ? (top + Math.Log(sum)) / 2 : double.PositiveInfinity;
    }

    private static double LogGap(double upper, double lower) =>
        upper + Math.Log(Math.Max(0, 1 - Math.Exp(lower - upper)));
}
