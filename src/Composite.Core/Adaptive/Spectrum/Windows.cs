using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Spectrum;

/// <summary>
/// Overlapping boxes of a lattice and their cosine transform. A batch holds <see cref="Lanes"/> of them, interleaved
/// cell by cell, so that every loop runs across boxes and none depends on their size.
/// </summary>
internal sealed record Windows
{
    public const int Lanes = 16;

    /// <summary>Rings are one frequency wide up to this radius, and then grow with it.</summary>
    private const double EvenRings = 6;

    private readonly Lattice lattice;
    private readonly Extent sides;
    private readonly int[][] starts;
    private readonly float[][][] forward,
        inverse,
        tapers;
    private readonly double[][][] cosines;
    private readonly int[] offsets;

    private Windows(Lattice lattice, SpectrumTuning tuning)
    {
        this.lattice = lattice;
        sides = Extent.Of(slot => Math.Min(tuning.Side, lattice.Shape[slot]));
        starts = sides.BySlot(
            (slot, side) =>
            {
                int last = lattice.Shape[slot] - side;
                return Enumerable
                    .Range(0, ((last + tuning.Stride - 1) / tuning.Stride) + 1)
                    .Select(k => Math.Min(k * tuning.Stride, last))
                    .ToArray();
            }
        );
        Places = lattice.With(slot => starts[slot].Length, _ => 1);
        cosines = sides.BySlot(
            (_, side) =>
                AxisProduct.Matrix(side, side, (k, i) =>
                    Math.Sqrt((k == 0 ? 1.0 : 2.0) / side) * Math.Cos(Math.PI * (i + 0.5) * k / side)
                )
        );
        forward = sides.BySlot((slot, side) => Singles(side, side, (k, i) => cosines[slot][k][i]));
        inverse = sides.BySlot((slot, side) => Singles(side, side, (i, k) => cosines[slot][k][i]));
        tapers = sides.BySlot(Tapers);
        (offsets, Rings, Variances) = (new int[Size], new int[Size], new float[Size]);
        for (int cell = 0; cell < Size; cell++)
        {
            Extent at = sides.Cell(cell);
            double squares = 0;
            foreach (int slot in lattice.Axes)
            {
                squares += Math.Pow(at[slot] * tuning.Side / (sides[slot] * lattice.Step[slot]), 2);
            }

            double radius = Math.Sqrt(squares);
            offsets[cell] = lattice.Shape.Index(at.Layers, at.Rows, at.Columns);
            Rings[cell] =
                cell == 0
                    ? 0
                    : Math.Max(
                        1,
                        (int)Math.Round(radius < EvenRings ? radius : EvenRings * (1 + Math.Log(radius / EvenRings)))
                    );
            Variances[cell] = 1;
        }

        RingSizes = new int[Rings.Max() + 1];
        Array.ForEach(Rings, ring => RingSizes[ring]++);
    }

    /// <summary>One cell for each window.</summary>
    public Lattice Places { get; }

    /// <summary>The cells of a window.</summary>
    public int Size => (int)sides.Count;

    /// <summary>
    /// For each frequency, the ring of about the same wavelength that it belongs to. The mean has ring 0.
    /// </summary>
    public int[] Rings { get; }

    public int[] RingSizes { get; }

    /// <summary>The variance that noise of variance 1 gives each frequency.</summary>
    public float[] Variances { get; private init; }

    public static Windows Of(Lattice lattice, Covariance? covariance, SpectrumTuning tuning)
    {
        Windows white = Plans.Of(new White(lattice, tuning));
        return covariance?.Gains(slot => white.cosines[slot]) is { } gains
            ? white with { Variances = Array.ConvertAll(gains, gain => (float)gain) }
            : white;
    }

    /// <summary>Copies the windows with these numbers into a batch. The last one fills the spare lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Field source, ReadOnlySpan<int> windows, Field batch)
    {
        // A run of cells at a time, so that its part of the batch stays in the first-level cache for all lanes.
        const int Run = 128;
        Span<int> firsts = stackalloc int[Lanes];
        for (int lane = 0; lane < Lanes; lane++)
        {
            firsts[lane] = First(windows[Math.Min(lane, windows.Length - 1)]);
        }

        for (int start = 0; start < offsets.Length; start += Run)
        {
            ReadOnlySpan<int> run = offsets.AsSpan(start, Math.Min(Run, offsets.Length - start));
            for (int lane = 0; lane < Lanes; lane++)
            {
                ref float from = ref source[firsts[lane]],
                    to = ref batch[(start * Lanes) + lane];
                foreach (int offset in run)
                {
                    to = Unsafe.Add(ref from, offset);
                    to = ref Unsafe.Add(ref to, Lanes);
                }
            }
        }
    }

    /// <summary>The mean of a field over each window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Mean(Field source, int window)
    {
        // The field is smooth, so every third cell will do.
        (int first, float sum) = (First(window), 0);
        for (int cell = 0; cell < offsets.Length; cell += 3)
        {
            sum += source[first + offsets[cell]];
        }

        return sum / ((offsets.Length + 2) / 3);
    }

    /// <summary>Transforms a batch in place, or back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(VectorWidth width, ref Field batch, ref Field spare, bool back)
    {
        for (int slot = 0, before = 1; slot < Extent.Slots; before *= sides[slot++])
        {
            if (sides[slot] > 1)
            {
                Simd.Run(width, new AlongAxis((back ? inverse : forward)[slot], batch.Values, spare.Values, before));
                (batch, spare) = (spare, batch);
            }
        }
    }

    /// <summary>
    /// Moves sums towards one window of a batch and a deviation, by a share. Over all windows the tapers add up to 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(
        Field batch,
        int lane,
        int window,
        float share,
        float deviation,
        FieldEstimate from,
        FieldEstimate sums
    )
    {
        Extent place = Places.Shape.Cell(window);
        float[] layers = tapers[0][place.Layers],
            rows = tapers[1][place.Rows],
            columns = tapers[2][place.Columns];
        int first = First(window);
        for (int row = 0, cell = 0; row < sides.Layers * sides.Rows; row++)
        {
            float outer = share * layers[row / sides.Rows] * rows[row % sides.Rows];
            for (int column = 0, at = first + offsets[cell]; column < columns.Length; column++, cell++, at++)
            {
                float weight = outer * columns[column];
                sums.Values[at] += weight * (batch[(cell * Lanes) + lane] - from.Values[at]);
                sums.Deviation[at] += weight * (deviation - from.Deviation[at]);
            }
        }
    }

    private static float[][] Singles(int rows, int columns, Func<int, int, double> entry) =>
        Array.ConvertAll(AxisProduct.Matrix(rows, columns, entry), row => Array.ConvertAll(row, value => (float)value));

    private int First(int window)
    {
        Extent place = Places.Shape.Cell(window);
        return lattice.Shape.Index(starts[0][place.Layers], starts[1][place.Rows], starts[2][place.Columns]);
    }

    private float[][] Tapers(int slot, int side)
    {
        double[] bell = [.. Enumerable.Range(0, side).Select(i => Math.Pow(Math.Sin(Math.PI * (i + 0.5) / side), 2))],
            total = new double[lattice.Shape[slot]];
        Array.ForEach(starts[slot], start => AxisProduct.AddMultiple(1, bell, total.AsSpan(start, side)));
        return Singles(starts[slot].Length, side, (k, i) => bell[i] / total[starts[slot][k] + i]);
    }

    private sealed record White(Lattice Lattice, SpectrumTuning Tuning) : IRecipe<Windows>
    {
        public Windows Make() => new(Lattice, Tuning);
    }

    /// <summary>A square matrix along the axis that follows axes of so many cells, four rows at a time.</summary>
    private readonly ref struct AlongAxis(float[][] matrix, Span<float> source, Span<float> result, int before)
        : IKernel
    {
        private readonly Span<float> source = source,
            result = result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int side = matrix.Length,
                last = side - 1,
                after = source.Length / before / side;
            for (int start = 0; start < source.Length; start += side * after)
            {
                for (int inner = start; inner < start + after; inner += T.Count)
                {
                    for (int row = 0; row < side; row += 4)
                    {
                        (int second, int third, int fourth) = (
                            Math.Min(row + 1, last),
                            Math.Min(row + 2, last),
                            Math.Min(row + 3, last)
                        );
                        ref float a = ref matrix[row][0],
                            b = ref matrix[second][0],
                            c = ref matrix[third][0],
                            d = ref matrix[fourth][0],
                            from = ref source[inner],
                            to = ref result[inner];
                        T p = default,
                            q = default,
                            r = default,
                            s = default;
                        for (nint k = 0; k < side; k++)
                        {
                            T value = T.Load(in from, k * after);
                            p = T.MultiplyAdd(T.Of(Unsafe.Add(ref a, k)), value, p);
                            q = T.MultiplyAdd(T.Of(Unsafe.Add(ref b, k)), value, q);
                            r = T.MultiplyAdd(T.Of(Unsafe.Add(ref c, k)), value, r);
                            s = T.MultiplyAdd(T.Of(Unsafe.Add(ref d, k)), value, s);
                        }

                        p.Store(ref to, row * after);
                        q.Store(ref to, second * after);
                        r.Store(ref to, third * after);
                        s.Store(ref to, fourth * after);
                    }
                }
            }
        }
    }
}
