using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>The stages of the default estimator, on values in units of the noise.</summary>
internal static class TileEstimator
{
    /// <summary>The share of the time that the level sets take, for progress reports.</summary>
    private const double LevelSetShare = 0.8;

    /// <summary>The data are zero where their precision is. A precision of null is 1 everywhere.</summary>
    public static Smooth Run(Workshop shop, Lattice lattice, Field data, Field? precision, Tuning tuning)
    {
        using Field? capped = precision is null ? null : PrecisionCap.Apply(shop, lattice, precision);
        Smooth estimate = LevelSetSmoother.Run(shop.Part(0, LevelSetShare), lattice, data, capped, tuning);
        using var cells = new Cells(shop, lattice, data, capped, estimate.Values);
        if (tuning.Pieces is { } pieces)
        {
            BlendInPieces(shop, cells, estimate, pieces);
        }

        if (Blocks.FitIn(lattice))
        {
            Texture.Restore(shop.Part(LevelSetShare, 1), cells, estimate, tuning.Texture);
        }

        shop.ForCells(lattice.Count, (start, count) =>
            Simd.For(
                shop.Width,
                count,
                new Calibrate(ref estimate.Deviation[start], ref cells.Precision[start], tuning.Spread)
            )
        );
        if (precision is not null && capped is not null)
        {
            PrecisionCap.Return(data, precision, capped, estimate);
        }

        return estimate;
    }

    /// <summary>Missing cells keep their estimate: a piece that lies mostly in a hole can be anything there.</summary>
    private static void BlendInPieces(Workshop shop, Cells cells, Smooth estimate, SegmentTuning tuning)
    {
        using Smooth average = Segments.Average(shop, cells, tuning);
        for (int cell = 0; cell < cells.Lattice.Count; cell++)
        {
            if (cells.Precision[cell] == 0)
            {
                (average.Values[cell], average.Deviation[cell]) = (estimate.Values[cell], estimate.Deviation[cell]);
            }
        }

        using Field share = Blend.Share(shop, cells, estimate, average, tuning.Blend, tuning.Share);
        Blend.Towards(shop, estimate, average, share);
    }

    /// <summary>
    /// Raises the deviation of fixed weights to the spread of weights that the noise has helped to choose.
    /// </summary>
    private readonly ref struct Calibrate(ref float deviation, ref float precision, SpreadTuning tuning) : ICellOperator
    {
        private readonly ref float deviation = ref deviation,
            precision = ref precision;
        private readonly float linear = (float)tuning.Linear,
            root = (float)tuning.Root;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T weight = T.Load(in precision, index),
                scale = T.IfLess(default, weight, T.Sqrt(weight), T.Of(1));
            T share = T.Load(in deviation, index) * scale;
            T raised = T.Min(T.MultiplyAdd(T.Of(linear), share, T.Of(root) * T.Sqrt(share)), T.Of(1));
            (T.Max(share, raised) / scale).Store(ref deviation, index);
        }
    }
}
