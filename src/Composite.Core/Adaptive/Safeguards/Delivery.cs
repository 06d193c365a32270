using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Safeguards;

/// <summary>The way back from a tile. Outliers, and noise too slight for a single, stay as they are.</summary>
internal static class Delivery
{
    /// <summary>
    /// No value is moved by more of its standard deviations than this, which noise alone never calls for.
    /// </summary>
    private const float LargestCorrection = 7;

    /// <summary>Writes a region's estimate in the data's units, and its deviation in units of the noise.</summary>
    public static void Write(
        Observation observation,
        Tile tile,
        FieldEstimate result,
        Region core,
        double[] estimate,
        float[] deviation
    ) =>
        tile.ForRows(core, (outside, inside) =>
        {
            int length = core.Shape[^1];
            result.Deviation.Span(inside, length).CopyTo(deviation.AsSpan(outside));
            Restore(
                tile,
                tile.Scale.Unit == observation.Sigma,
                observation.Data.Values.Slice(outside, length),
                inside,
                result.Values,
                estimate.AsSpan(outside, length),
                deviation.AsSpan(outside, length)
            );
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Restore(
        Tile tile,
        bool resolved,
        ReadOnlySpan<double> data,
        int offset,
        Field result,
        Span<double> estimate,
        Span<float> deviation
    )
    {
        Span<float> seen = tile.Values.Span(offset, data.Length),
            found = result.Span(offset, data.Length);
        for (int i = 0; i < data.Length; i++)
        {
            if (double.IsNaN(data[i]))
            {
                estimate[i] = tile.IsEmpty ? double.NaN : tile.Scale.Restore(found[i]);
            }
            else if (resolved && seen[i] == tile.Standard(data[i]) && Math.Abs(seen[i]) < Tile.Farthest)
            {
                // Only the correction passes through single precision.
                float most = LargestCorrection * tile.Deviation(offset + i);
                estimate[i] = data[i] + (tile.Scale.Unit * float.ClampNative(found[i] - seen[i], -most, most));
            }
            else
            {
                estimate[i] = data[i];
                deviation[i] = tile.Deviation(offset + i);
            }
        }
    }
}
