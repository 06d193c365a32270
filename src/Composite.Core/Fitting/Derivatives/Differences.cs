using System.Runtime.CompilerServices;

namespace Composite.Core.Fitting.Derivatives;

/// <summary>
/// Derivatives along a line, per cell. They are exact for quartics inside, and for parabolas at the ends.
/// </summary>
internal static class Differences
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(int order, ReadOnlySpan<double> line, Span<double> result)
    {
        if (order == 0)
        {
            line.CopyTo(result);
            return;
        }

        for (int cell = 0; cell < line.Length; cell++)
        {
            if (line.Length < 3)
            {
                result[cell] = order == 1 ? line[^1] - line[0] : 0;
                continue;
            }

            int middle = Math.Clamp(cell, 1, line.Length - 2);
            double slope = (line[middle + 1] - line[middle - 1]) / 2,
                bend = line[middle + 1] - line[middle] - (line[middle] - line[middle - 1]);
            if (cell >= 2 && cell < line.Length - 2)
            {
                slope += (slope - ((line[cell + 2] - line[cell - 2]) / 4)) / 3;
                bend += (bend - ((line[cell + 2] - line[cell] - (line[cell] - line[cell - 2])) / 4)) / 3;
            }

            result[cell] = order == 1 ? slope + ((cell - middle) * bend) : bend;
        }
    }
}
