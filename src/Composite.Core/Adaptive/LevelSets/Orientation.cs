using System.Runtime.CompilerServices;
using Composite.Core.Adaptive.Safeguards;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>The direction of ∇G, read from the structure tensor of an estimate when it is first asked for.</summary>
internal static class Orientation
{
    /// <summary>The half-width of the tensor's window, in cells.</summary>
    private const double Scale = 8;

    /// <summary>
    /// Noise leaves a squared slope of about deviation^(2 + 4/d) in an estimate. A direction is half pronounced when
    /// its own is this many times that.
    /// </summary>
    private const float NoiseMargin = 40;

    /// <summary>Nor is it more than half pronounced below this slope, in units of the noise per cell.</summary>
    private const float LeastSlope = 0.015f;

    /// <summary>A signal has no bent weights, and so no tensor of its own.</summary>
    private static readonly TensorTuning OfSignal = new(Gradient: 3.7, Residual: 0);

    public static DirectionField Of(Observation estimate, float[] deviation, Tuning tuning, Workload work)
    {
        var fields = new Lazy<float[][]>(() => Measure(estimate, deviation, tuning, work));
        Grid Part(int index) => estimate.Data.WithValues(Array.ConvertAll(fields.Value[index], value => (double)value));
        return new DirectionField(estimate.Data.Rank, Part, () => Part(estimate.Data.Rank));
    }

    /// <summary>The components, and then the strength.</summary>
    private static float[][] Measure(Observation estimate, float[] deviation, Tuning tuning, Workload work)
    {
        int rank = estimate.Data.Rank;
        float[][] result = [.. Enumerable.Range(0, rank + 1).Select(_ => new float[deviation.Length])];
        TileWalk.Run([estimate], tuning, side: null, work, (shop, tiles, core) =>
        {
            Tile tile = tiles[0];
            FarCells.Hide(shop, tile);
            (Field[] direction, Field lead, Field trace) = new StructureTensor(
                tile.Lattice,
                new Halving(tile.Lattice),
                tuning.LevelSets.Tensor ?? OfSignal
            ).Describe(shop, tile.Values, Scale);
            tile.ForRows(core, (outside, inside) =>
            {
                int length = core.Shape[^1];
                for (int axis = 0; axis < rank; axis++)
                {
                    direction[axis].Span(inside, length).CopyTo(result[axis].AsSpan(outside));
                }

                Strength(
                    lead.Span(inside, length),
                    trace.Span(inside, length),
                    deviation.AsSpan(outside, length),
                    rank,
                    result[rank].AsSpan(outside, length)
                );
            });
            Field.Dispose([.. direction, lead, trace]);
        });
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Strength(
        Span<float> lead,
        Span<float> trace,
        Span<float> deviation,
        int rank,
        Span<float> strength
    )
    {
        for (int i = 0; i < strength.Length; i++)
        {
            float noise = (NoiseMargin * MathF.Pow(deviation[i], 2 + (4f / rank))) + (LeastSlope * LeastSlope);
            strength[i] = Math.Clamp(lead[i] / (Math.Abs(trace[i]) + noise), 0, 1);
        }
    }
}
