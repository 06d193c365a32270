using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// A stack of patches, one to a row of a matrix, and its shrinkage in a transform of both. One thread uses it at a
/// time.
/// </summary>
internal sealed class PatchGroup : IDisposable
{
    private const int Size = PatchBasis.Size;

    private readonly VectorWidth width;
    private readonly int[] offsets;
    private readonly float[] haar,
        haarInverse;
    private readonly Field forward,
        inverse,
        values,
        gains,
        between,
        variances;

    public PatchGroup(Workshop shop, PatchBasis basis, int members)
    {
        (width, offsets, Members) = (shop.Width, basis.Offsets, new int[members]);
        (haar, haarInverse) = Haar(members);
        (forward, inverse) = (shop.Fields.Rent(Size * Size), shop.Fields.Rent(Size * Size));
        (values, gains, between) = (
            shop.Fields.Rent(members * Size),
            shop.Fields.Rent(members * Size),
            shop.Fields.Rent(members * Size)
        );
        variances = shop.Fields.Rent(members * Size);
        for (int member = 0; member < members; member++)
        {
            basis.Variances.CopyTo(variances.Span(member * Size, Size));
        }

        basis.Forward.CopyTo(forward.Values);
        basis.TaperedInverse.CopyTo(inverse.Values);
    }

    /// <summary>Where each patch starts in the lattice.</summary>
    public int[] Members { get; }

    public float Mean(Field source)
    {
        Gather(source, between);
        return TensorPrimitives.Sum(between.Values) / between.Values.Length;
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
        Transform(guide, gains);
        return Shrink(gains, wiener: true, level);
    }

    /// <summary>Adds the shrunk patches, tapered and weighted, to their cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Field sum, float weight)
    {
        Simd.Run(width, new MatrixProduct(haarInverse, values.Values, between.Values, Size));
        Simd.Run(width, new MatrixProduct(between.Values, inverse.Values, values.Values, Size));
        for (int k = 0; k < Members.Length; k++)
        {
            ref float from = ref values[k * Size],
                to = ref sum[Members[k]];
            for (int cell = 0; cell < Size; cell += PatchBasis.Run)
            {
                nuint at = (nuint)offsets[cell];
                (Vector128.LoadUnsafe(ref to, at) + (Vector128.LoadUnsafe(ref from, (nuint)cell) * weight)).StoreUnsafe(
                    ref to,
                    at
                );
            }
        }
    }

    public void Dispose() => Field.Dispose([forward, inverse, values, gains, between, variances]);

    /// <summary>The orthonormal Haar matrix of a power of two, and its transpose.</summary>
    private static (float[] Forward, float[] Inverse) Haar(int size)
    {
        float[] forward = new float[size * size],
            inverse = new float[size * size];
        for (int k = 0; k < size; k++)
        {
            int count = k == 0 ? 1 : 1 << int.Log2(k),
                span = size / count,
                first = k == 0 ? 0 : (k - count) * span;
            for (int i = first; i < first + span; i++)
            {
                forward[(k * size) + i] = inverse[(i * size) + k] =
                    (k == 0 || i < first + (span / 2) ? 1 : -1) / MathF.Sqrt(span);
            }
        }

        return (forward, inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Field source, Field group)
    {
        for (int k = 0; k < Members.Length; k++)
        {
            ref float from = ref source[Members[k]],
                to = ref group[k * Size];
            for (int cell = 0; cell < Size; cell += PatchBasis.Run)
            {
                Vector128.LoadUnsafe(ref from, (nuint)offsets[cell]).StoreUnsafe(ref to, (nuint)cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(Field source, Field group)
    {
        Gather(source, group);
        Simd.Run(width, new MatrixProduct(group.Values, forward.Values, between.Values, Size));
        Simd.Run(width, new MatrixProduct(haar, between.Values, group.Values, Size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Shrink(Field judged, bool wiener, float level)
    {
        // The group's mean is never shrunk, so that the filter follows a shift of the data.
        float mean = values[0];
        int count = Members.Length * Size;
        Simd.For(width, count, new Gain(ref values[0], ref judged[0], ref variances[0], ref gains[0], wiener, level));
        (values[0], gains[0]) = (mean, variances[0]);
        return TensorPrimitives.Sum(gains.Values) / count;
    }

    /// <summary>Multiplies each coefficient by its gain, and notes the variance that is left.</summary>
    private readonly ref struct Gain(
        ref float values,
        ref float judged,
        ref float variances,
        ref float squares,
        bool wiener,
        float level
    ) : ICellOperator
    {
        private readonly ref float values = ref values,
            judged = ref judged,
            variances = ref variances,
            squares = ref squares;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T size = T.Load(in judged, index),
                square = size * size,
                variance = T.Load(in variances, index),
                noise = T.Of(level) * variance;
            T gain = wiener ? square / (square + noise) : T.IfLess(square, noise, default, T.Of(1));
            (T.Load(in values, index) * gain).Store(ref values, index);
            (gain * gain * variance).Store(ref squares, index);
        }
    }
}
