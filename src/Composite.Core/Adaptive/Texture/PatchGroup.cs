using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// A stack of patches, one to a row of a matrix, and its shrinkage in a transform of both. One thread uses it at a
/// time.
/// </summary>
internal sealed class PatchGroup : IDisposable
{
    private const int Size = PatchBasis.Size;

    private readonly PatchBasis basis;
    private readonly GroupTransform transform;
    private readonly VectorWidth width;

    /// <summary>The widest vectors that fit a row of a patch.</summary>
    private readonly VectorWidth rowWidth;

    private readonly Field stack,
        values,
        guides,
        variances;

    /// <summary>The variance of the group's mean. It counts apart from the others, among which it is 0.</summary>
    private readonly float meanVariance;

    public PatchGroup(Workshop shop, PatchBasis basis, int members)
    {
        (this.basis, width, Members) = (basis, shop.Width, new int[members]);
        rowWidth = (VectorWidth)Math.Min((int)width, basis.Sides[2]);
        transform = new GroupTransform(basis, members, width);
        Field Rent() => shop.Fields.Rent(members * Size);
        (stack, values, guides, variances) = (Rent(), Rent(), Rent(), Rent());
        for (int coefficient = 0; coefficient < variances.Count; coefficient++)
        {
            variances[coefficient] = basis.Variances[transform.Frequency(coefficient)];
        }

        (meanVariance, variances[0]) = (variances[0], 0);
    }

    /// <summary>Where each patch starts in the lattice.</summary>
    public int[] Members { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Mean(Field source)
    {
        float sum = 0;
        Simd.Run(rowWidth, new Total(source, Members, basis.Offsets, ref sum));
        return sum / stack.Count;
    }

    /// <summary>Keeps the coefficients whose square passes a level. Returns the share of noise left.</summary>
    public float Threshold(Field data, float level)
    {
        Transform(data, values);
        return Shrink(values, wiener: false, level);
    }

    /// <summary>
    /// Multiplies each coefficient by c²/(c² + level), where c is the guide's. Returns the share of noise left.
    /// </summary>
    public float Wiener(Field data, Field guide, float level)
    {
        Transform(data, values);
        Transform(guide, guides);
        return Shrink(guides, wiener: true, level);
    }

    /// <summary>Adds the shrunk patches, tapered and weighted, to their cells.</summary>
    public void AddTo(PatchSum sum, float weight)
    {
        transform.Inverse(values, stack);
        sum.Add(rowWidth, stack, Members, weight);
    }

    public void Dispose() => Field.Dispose([stack, values, guides, variances]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(Field source, Field coefficients)
    {
        Simd.Run(rowWidth, new Gather(source, Members, basis.Offsets, stack));
        transform.Forward(stack, coefficients);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Shrink(Field judged, bool wiener, float level)
    {
        // The group's mean is never shrunk, so that the filter follows a shift of the data. Any size but 0 keeps
        // the gain that it then ignores finite.
        float mean = values[0],
            left = 0;
        judged[0] = 1;
        Simd.Run(width, new Gains(values, judged, variances, wiener, level, ref left));
        values[0] = mean;
        return (left + meanVariance) / values.Count;
    }

    private readonly struct Gather(Field source, int[] members, int[] offsets, Field stack) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int cell = 0; cell < Size; cell += T.Count)
            {
                ref float from = ref source[offsets[cell]],
                    to = ref stack[cell];
                foreach (int member in members)
                {
                    T.Load(in from, member).Store(ref to, 0);
                    to = ref Unsafe.Add(ref to, Size);
                }
            }
        }
    }

    private readonly ref struct Total(Field source, int[] members, int[] offsets, ref float total) : IKernel
    {
        private readonly ref float total = ref total;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            T all = default;
            for (int cell = 0; cell < Size; cell += T.Count)
            {
                ref float from = ref source[offsets[cell]];
                T sum = default;
                foreach (int member in members)
                {
                    sum += T.Load(in from, member);
                }

                all += sum;
            }

            total = all.Sum();
        }
    }

    /// <summary>Multiplies each coefficient by its gain, and sums the variance that is left.</summary>
    private readonly ref struct Gains(
        Field values,
        Field judged,
        Field variances,
        bool wiener,
        float level,
        ref float left
    ) : IKernel
    {
        private readonly ref float left = ref left;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref float value = ref values[0],
                size = ref judged[0],
                unit = ref variances[0];
            T sum = default,
                factor = T.Of(level);
            bool soft = wiener;
            for (nint index = 0, count = values.Count; index < count; index += T.Count)
            {
                T square = T.Load(in size, index) * T.Load(in size, index),
                    variance = T.Load(in unit, index),
                    noise = factor * variance;
                T gain = soft ? square / (square + noise) : T.IfLess(square, noise, default, T.Of(1));
                (T.Load(in value, index) * gain).Store(ref value, index);
                sum += gain * gain * variance;
            }

            left = sum.Sum();
        }
    }
}
