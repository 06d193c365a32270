using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Spectrum;

/// <summary>
/// A Wiener filter from the data's own local spectrum, for scenes without level sets. If the signal is a Gaussian field
/// nothing beats it, and any structure that the other stages see is invented. So it gets the more of the estimate, the
/// less sparse the signal's coefficients are.
/// </summary>
internal sealed class SpectrumStage : IDisposable
{
    /// <summary>This much is taken off every share, so that most windows of a sparse scene need no filtering.</summary>
    private const float LeastShare = 0.05f;

    /// <summary>
    /// The odds go as this power of the share of cells present: a stand-in has no spectrum of its own.
    /// </summary>
    private const double GapPower = 16;

    private const int Lanes = Windows.Lanes;

    private readonly Workshop shop;
    private readonly FilledData data;
    private readonly SpectrumTuning tuning;
    private readonly Windows windows;
    private readonly SeparableFilter around;

    /// <summary>By window, the standard deviation of its noise; and by ring too, the power of its signal.</summary>
    private readonly float[] noise;
    private readonly Field[] power;

    /// <summary>By window, the share of its cells that are present; or null if all are.</summary>
    private readonly Field? present;

    private SpectrumStage(Workshop shop, FilledData data, SpectrumTuning tuning)
    {
        (this.shop, this.data, this.tuning) = (shop, data, tuning);
        windows = Windows.Of(data.Lattice, data.Covariance, tuning);
        around = LocalPolynomial.Mean(windows.Places, tuning.Reach);
        noise = new float[windows.Places.Count];
        for (int window = 0; window < noise.Length; window++)
        {
            noise[window] = data.Variance is null
                ? 1
                : MathF.Sqrt(Math.Max(windows.Mean(data.Variance, window), 1e-6f));
        }

        if (data.Precision.HasZero)
        {
            using Field cells = shop.Fields.Rent(data.Lattice.Count);
            shop.Divide(data.Precision, data.Precision, 1e-30f, cells);
            present = shop.Fields.Rent(noise.Length);
            for (int window = 0; window < noise.Length; window++)
            {
                present[window] = windows.Mean(cells, window);
            }
        }

        power = Measure(windows.RingSizes.Length, null);
        for (int ring = 0; ring < power.Length; ring++)
        {
            shop.Combine(1f / Math.Max(1, windows.RingSizes[ring]), power[ring], 0, power[ring], power[ring]);
            shop.Clamp(power[ring], 0, float.MaxValue, power[ring]);
        }
    }

    private delegate void BatchJob(ReadOnlySpan<int> numbers, ref Field batch, ref Field spare);

    public static void BlendIn(Workshop shop, FilledData data, FieldEstimate estimate, SpectrumTuning tuning)
    {
        using var stage = new SpectrumStage(shop, data, tuning);
        stage.Filter(stage.Shares(estimate), estimate);
    }

    public void Dispose()
    {
        Field.Dispose(power);
        present?.Dispose();
    }

    /// <summary>A window in a hole has no noise to measure its signal by, so it must not speak for others.</summary>
    private Field Around(Field values)
    {
        if (present is null)
        {
            return around.Apply(shop, values);
        }

        shop.Multiply(values, present, values);
        using Field mass = around.Apply(shop, present);
        Field mean = around.Apply(shop, values);
        shop.Divide(mean, mass, 1e-30f, mean);
        return mean;
    }

    private float[] Shares(FieldEstimate estimate)
    {
        Field[] sums = Measure(Sparsity.Sums, power);
        using Field own = shop.Fields.Rent(noise.Length);
        int perSlice = windows.Places.SliceLength;
        shop.Work.For(windows.Places.Slices, slice =>
        {
            for (int window = slice * perSlice; window < (slice + 1) * perSlice; window++)
            {
                own[window] = MathF.Pow(windows.Mean(estimate.Deviation, window) / noise[window], 2);
            }
        });

        using Field variance = Around(own);
        float[] shares = new float[noise.Length];
        for (int window = 0; window < shares.Length; window++)
        {
            double evidence = sums[1][window] + 1e-9,
                sparsity = Math.Max(0, sums[0][window]) / evidence,
                risk = sums[2][window] / windows.Size,
                odds =
                    tuning.Odds
                    * Math.Exp(-sparsity / tuning.Sparsity)
                    * Math.Pow(variance[window] / risk, tuning.Doubt)
                    * Math.Pow(data.Loudness / risk, tuning.Faintness)
                    / (1 + Math.Pow(tuning.Evidence / evidence, 4));
            odds *= present is null ? 1 : Math.Pow(present[window], GapPower);
            shares[window] = (float)(((odds / (1 + odds)) - LeastShare) / (1 - LeastShare));
        }

        Field.Dispose(sums);
        return shares;
    }

    /// <summary>The local means of the rings' powers, or if those are given, of the sums for the sparsity.</summary>
    private Field[] Measure(int count, Field[]? rings)
    {
        Field[] sums = [.. Enumerable.Range(0, count).Select(_ => shop.Fields.Rent(noise.Length))];
        int[] all = [.. Enumerable.Range(0, noise.Length)];
        int jobs = Math.Min(shop.Work.Threads, ((all.Length - 1) / Lanes) + 1);
        shop.Work.For(jobs, job =>
            ForBatches(all[(all.Length * job / jobs)..(all.Length * (job + 1) / jobs)], (numbers, ref batch, ref _) =>
            {
                Span<float> found = stackalloc float[count * Lanes];
                if (rings is null)
                {
                    Simd.Run(shop.Width, new RingPower(windows, batch.Values, found));
                }
                else
                {
                    Simd.Run(shop.Width, new Sparsity(windows, batch.Values, Powers(numbers), found));
                }

                for (int index = 0; index < found.Length; index++)
                {
                    if (index % Lanes < numbers.Length)
                    {
                        sums[index / Lanes][numbers[index % Lanes]] = found[index];
                    }
                }
            })
        );
        Field[] means = Array.ConvertAll(sums, Around);
        Field.Dispose(sums);
        return means;
    }

    private void Filter(float[] shares, FieldEstimate estimate)
    {
        if (!Array.Exists(shares, share => share > 0))
        {
            return;
        }

        // Slices of windows that lie three apart share no cell, so every sum has one order whatever the threads.
        using var change = new FieldEstimate(shop.Zeros(data.Lattice.Count), shop.Zeros(data.Lattice.Count));
        Lattice places = windows.Places;
        for (int phase = 0; phase < 3; phase++)
        {
            shop.Work.For((places.Slices + 2 - phase) / 3, job =>
            {
                IEnumerable<int> slice = Enumerable.Range(((3 * job) + phase) * places.SliceLength, places.SliceLength);
                ForBatches([.. slice.Where(window => shares[window] > 0)], (numbers, ref batch, ref spare) =>
                {
                    Span<float> left = stackalloc float[Lanes];
                    Simd.Run(shop.Width, new Shrinkage(windows, batch.Values, Powers(numbers), left));
                    Rescale(batch, numbers, toNoise: false);
                    windows.Transform(shop.Width, ref batch, ref spare, back: true);
                    for (int lane = 0; lane < numbers.Length; lane++)
                    {
                        int window = numbers[lane];
                        float deviation = noise[window] * MathF.Sqrt(left[lane] / windows.Size);
                        windows.Scatter(batch, lane, window, shares[window], deviation, estimate, change);
                    }
                });
            });
        }

        shop.Combine(1, estimate.Values, 1, change.Values, estimate.Values);
        shop.Combine(1, estimate.Deviation, 1, change.Deviation, estimate.Deviation);
    }

    /// <summary>Runs a job on the coefficients of some windows, a batch at a time.</summary>
    private void ForBatches(int[] numbers, BatchJob job)
    {
        using Field first = shop.Fields.Rent(windows.Size * Lanes),
            second = shop.Fields.Rent(windows.Size * Lanes);
        (Field batch, Field spare) = (first, second);
        for (int start = 0; start < numbers.Length; start += Lanes)
        {
            shop.Work.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> some = numbers.AsSpan(start, Math.Min(Lanes, numbers.Length - start));
            windows.Gather(data.Values, some, batch);
            windows.Transform(shop.Width, ref batch, ref spare, back: false);
            Rescale(batch, some, toNoise: true);
            job(some, ref batch, ref spare);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescale(Field batch, ReadOnlySpan<int> numbers, bool toNoise)
    {
        for (int lane = 0; lane < numbers.Length && data.Variance is not null; lane++)
        {
            float factor = toNoise ? 1 / noise[numbers[lane]] : noise[numbers[lane]];
            for (int at = lane; at < batch.Count; at += Lanes)
            {
                batch[at] *= factor;
            }
        }
    }

    private float[] Powers(ReadOnlySpan<int> numbers)
    {
        float[] rings = new float[power.Length * Lanes];
        for (int index = 0; index < rings.Length; index++)
        {
            rings[index] = power[index / Lanes][numbers[Math.Min(index % Lanes, numbers.Length - 1)]];
        }

        return rings;
    }
}
