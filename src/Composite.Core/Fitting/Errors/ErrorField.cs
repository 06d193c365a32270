using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Fitting.Errors;

/// <summary>
/// The root mean square error of each cell that has a value, bias included. Bias cannot be read from the data cell by
/// cell. But weights that balance it against their variance leave signs of it, which <see cref="ErrorTuning"/> lists.
/// </summary>
internal sealed class ErrorField
{
    /// <summary>By rank, the half-width in cells of what counts as nearby: some 30 cells in all.</summary>
    private static readonly double[] Near = [16, 5, 3.5];

    /// <summary>The half-widths of the parabola that misses the finest detail, and of the residual's mean.</summary>
    private const double DetailWidth = 3.5,
        ResidualWidth = 4.5;

    /// <summary>
    /// Squared detail counts up to this share of the noise's variance. Far above the noise, it is kept.
    /// </summary>
    private const float MostDetail = 0.1f;

    /// <summary>The cells over which the border's term falls by a factor of e.</summary>
    private const double BorderCells = 4;

    /// <summary>A residual counts as no more than so many standard deviations.</summary>
    private const float MostResidual = 3;

    /// <summary>A cell counts as textured from where its squared detail is this share of the variance nearby.</summary>
    private const float LeastTexture = 0.1f;

    /// <summary>
    /// Texture that is smooth has been kept whole, and leaves the smoothed residual less than this share of the energy
    /// that noise would have.
    /// </summary>
    private const double KeptWhole = 0.75;

    /// <summary>
    /// Where a decomposition holds, its standard error comes from penalties, which allow for nearly all of the bias.
    /// </summary>
    private const double OverModel = 1.05;

    /// <summary>By rank, the most cells that a tile delivers along each axis.</summary>
    private static readonly int[] Sides = [32768, 512, 64];

    private readonly Observation observation;
    private readonly Grid estimate,
        standardError;
    private readonly ErrorTuning tuning;

    /// <summary>By cell, in units of the typical variance: the local terms, and the variance of the noise.</summary>
    private readonly double[] squares;
    private readonly float[] noise;

    private ErrorField(Observation observation, Fit fit, ErrorTuning tuning)
    {
        (this.observation, estimate, standardError) = (observation, fit.Estimate, fit.StandardError);
        (this.tuning, squares, noise) = (tuning, new double[estimate.Count], new float[estimate.Count]);
    }

    /// <summary>Takes a fit in the units of its observation. The result is never below the standard error.</summary>
    public static Grid Of(Observation observation, Fit fit, ErrorTuning tuning, Workload work)
    {
        if (observation.Sigma == 0)
        {
            return fit.StandardError;
        }

        var field = new ErrorField(observation, fit, tuning);
        var shape = observation.Data.Shape;
        var halo = new Halo((int)Math.Ceiling(Near[shape.Length - 1] + ResidualWidth), 1);
        var tiling = Tiling.Even(shape, Sides[shape.Length - 1], halo);
        var sums = new Sums[tiling.Count];
        using var pool = new FieldPool();
        var shop = new Workshop(work with { Threads = 1 }, pool);
        work.For(sums.Length, index =>
        {
            Region box = halo.Around(tiling[index], shape);
            using var tile = new Tile(shop, observation, box);
            sums[index] = field.Measure(shop, tile, box, tiling[index]);
        });
        field.Finish(sums.Aggregate((total, more) => total + more), fit.Model?.Share, work);
        return observation.Data.WithValues(field.squares);
    }

    private Sums Measure(Workshop shop, Tile tile, Region box, Region core)
    {
        Lattice lattice = tile.Lattice;
        SeparableFilter near = LocalPolynomial.Mean(lattice, Near[lattice.Rank - 1]),
            mean = LocalPolynomial.Mean(lattice, ResidualWidth),
            parabola = new(lattice, slot => LocalPolynomial.Quadratic(lattice.Shape[slot], DetailWidth));

        // Where precisions differ, the noise that a weight feels is that of their mean.
        using Field? mass = tile.Precision is null ? null : near.Apply(shop, tile.Precision);
        using Field values = shop.Fields.Rent(lattice.Count),
            own = shop.Fields.Rent(lattice.Count),
            residual = shop.Fields.Rent(lattice.Count);
        tile.ForRows(box, (outside, inside) => Load(tile, outside, inside, mass, values, own, residual));
        using Field plain = parabola.Apply(shop, values);
        shop.Combine(1, values, -1, plain, plain);
        shop.Multiply(plain, plain, plain);
        using Field detail = near.Apply(shop, plain),
            nearby = near.Apply(shop, own),
            leftover = mean.Apply(shop, residual);
        double centre = Enumerable
            .Range(0, Extent.Slots)
            .Aggregate(1.0, (tap, slot) => tap * mean.Middle(slot)[0].Max());
        var fields = new Signs(own, nearby, detail, leftover, mass, (float)(centre * centre));
        float chance = (float)(mean.SquaredNorm * (observation.Covariance?.Gains(mean.Middle)[0] ?? 1));
        float[] border = [.. Enumerable.Range(core.Start[^1], core.Shape[^1]).Select(at => Closeness(at, ^1))];
        Sums sums = default;
        tile.ForRows(core, (outside, inside) => sums += Combine(tile, outside, inside, fields, border, chance));
        return sums;
    }

    /// <summary>One row of the estimate, and in units of its own noise, of its variance and its residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Tile tile, int outside, int inside, Field? mass, Field values, Field own, Field residual)
    {
        ReadOnlySpan<double> seen = observation.Data.Values[outside..],
            fitted = estimate.Values[outside..],
            spread = standardError.Values[outside..];
        double scale = 1 / tile.Scale.Unit;
        for (int i = 0, cell = inside; i < tile.Lattice.RowLength; i++, cell++)
        {
            float precision = tile.Precision?[cell] ?? 1,
                felt = Variance(tile, mass, cell),
                deviation = (float)(spread[i] * scale),
                miss = (float)((seen[i] - fitted[i]) * scale);
            values[cell] = tile.Standard(fitted[i]);
            own[cell] = deviation > 0 ? float.MinNative(deviation * deviation / felt, 1) : 0;
            if (tile is not { Precision: null, Variance: null })
            {
                miss *= MathF.Sqrt(precision / (tile.Variance?[cell] ?? 1));
            }

            miss = float.IsNaN(miss) ? 0 : float.ClampNative(miss, -MostResidual, MostResidual);
            residual[cell] = mass is null || miss == 0 ? miss : miss * MathF.Sqrt(precision / mass[cell]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Variance(Tile tile, Field? mass, int cell) =>
        mass is null ? tile.Variance?[cell] ?? 1 : (tile.Variance?[cell] ?? 1) / mass[cell];

    /// <summary>1 at either end of an axis, and 0 far from both.</summary>
    private float Closeness(int index, Index axis) =>
        (float)Math.Exp(-Math.Min(index, estimate.Shape[axis] - 1 - index) / BorderCells);

    /// <summary>The local terms of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Combine(Tile tile, int outside, int inside, Signs signs, float[] border, float chance)
    {
        (Field own, Field nearby, Field details, Field leftover, Field? mass, float centre) = signs;
        float across = 0;
        for (int axis = estimate.Rank - 2, row = outside / estimate.Shape[^1]; axis >= 0; row /= estimate.Shape[axis--])
        {
            across += Closeness(row % estimate.Shape[axis], axis);
        }

        // Noise that is too slight for a single has not been smoothed, and so has no bias.
        bool smoothed = tile.Scale.Unit == observation.Sigma;
        Sums sums = default;
        for (int i = 0, cell = inside; smoothed && i < border.Length; i++, cell++)
        {
            if (tile.Precision?[cell] is not 0)
            {
                float variance = noise[outside + i] = Variance(tile, mass, cell),
                    detail = details[cell] / (variance + (details[cell] / MostDetail));
                squares[outside + i] =
                    (tuning.Own * own[cell])
                    + (tuning.Detail * detail)
                    + (tuning.Border * (across + border[i]) * nearby[cell]);

                // Narrow weights leave little of the smoothed noise in the residual, and so tell little.
                float left = chance / (chance + nearby[cell]);

                // Among scattered holes, a cell that has a value brings more than the average to its own mean.
                float surplus = mass is null ? 0 : Math.Max(0, (tile.Precision![cell] / mass[cell]) - 1);
                sums += new Sums(
                    Cells: 1,
                    own[cell],
                    Textured: detail > 0 ? detail / (detail + (LeastTexture * nearby[cell])) : 0,
                    Leftover: left * leftover[cell] * leftover[cell] / (chance + (centre * surplus)),
                    Expected: left * left,
                    chance
                );
            }
        }

        return sums;
    }

    /// <summary>Adds the terms that all cells share, and returns to the observation's units.</summary>
    private void Finish(Sums all, double[]? modelled, Workload work)
    {
        // A small grid shows an excess by chance: the residual's mean has a free value for each 1/chance cells.
        double energy = all.Leftover / all.Expected,
            doubt = Math.Sqrt(2 * all.Cells / (all.Expected * all.Chance)),
            factor =
                tuning.Scene
                + (tuning.Texture * all.Textured / all.Cells * Math.Clamp(energy - KeptWhole, 0, 1))
                + (tuning.Leftover * Math.Clamp(energy - 1 - doubt, 0, 1)),
            shared = all.Cells > 0 ? factor * all.Own / all.Cells : 0;
        work.ForRuns(squares.Length, (first, end) => Finish(first, end, shared, modelled));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int first, int end, double shared, double[]? modelled)
    {
        ReadOnlySpan<double> spread = standardError.Values;
        for (int cell = first; cell < end; cell++)
        {
            // Where the estimate would be worse than the data, the estimator keeps the data.
            double error = observation.Sigma * Math.Sqrt(noise[cell] * Math.Min(squares[cell] + shared, 1));
            error = modelled is null ? error : double.Lerp(error, OverModel * spread[cell], modelled[cell]);
            squares[cell] = Math.Max(spread[cell], error);
        }
    }

    /// <summary>The last is the square of the middle tap of the residual's mean.</summary>
    private readonly record struct Signs(
        Field Own,
        Field Nearby,
        Field Detail,
        Field Leftover,
        Field? Mass,
        float Centre
    );

    /// <summary>Sums over the cells that have a value.</summary>
    private readonly record struct Sums(
        double Cells,
        double Own,
        double Textured,
        double Leftover,
        double Expected,
        double Chance
    )
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Sums operator +(Sums a, Sums b) =>
            new(
                a.Cells + b.Cells,
                a.Own + b.Own,
                a.Textured + b.Textured,
                a.Leftover + b.Leftover,
                a.Expected + b.Expected,
                a.Chance + b.Chance
            );
    }
}
