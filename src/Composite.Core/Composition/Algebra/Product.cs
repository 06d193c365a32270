using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Composite.Core.Composition.Algebra;

/// <summary>The matrix product, in which nearly all the time of a composition is spent.</summary>
internal static unsafe class Product
{
    /// <summary>Rows that stay in the second-level cache while the columns go by.</summary>
    public const int Band = 64;

    /// <summary>Terms of a sum whose strip of the right factor stays in the first-level cache.</summary>
    private const int Run = 128;

    /// <summary>Rows whose sums stay in registers.</summary>
    private const int Height = 4;

    private interface IDoubles<T>
        where T : unmanaged
    {
        static abstract int Count { get; }

        static abstract T MultiplyAdd(double x, T y, T sum);
    }

    /// <summary>Adds sign · Σₖ left[i · down + k · along] · right[k · stride + j] to result[i · pitch + j].</summary>
    public static void Add(
        (int Rows, int Columns, int Depth) size,
        double sign,
        ReadOnlySpan<double> left,
        (int Down, int Along) steps,
        ReadOnlySpan<double> right,
        int stride,
        Span<double> result,
        int pitch
    )
    {
        var (rows, columns, depth) = size;
        if (rows == 0 || columns == 0 || depth == 0)
        {
            return;
        }

        // The loops use pointers, so the farthest entries are checked here.
        _ = left[((rows - 1) * steps.Down) + ((depth - 1) * steps.Along)];
        _ = right[((depth - 1) * stride) + columns - 1];
        _ = result[((rows - 1) * pitch) + columns - 1];
        fixed (
            double* a = left,
                b = right,
                c = result
        )
        {
            if (Vector512.IsHardwareAccelerated && columns >= Wide.Count)
            {
                Add<Vector512<double>, Wide>(size, sign, a, steps, b, stride, c, pitch);
            }
            else if (Vector.IsHardwareAccelerated && columns >= Usual.Count)
            {
                Add<Vector<double>, Usual>(size, sign, a, steps, b, stride, c, pitch);
            }
            else
            {
                Add<double, Scalar>(size, sign, a, steps, b, stride, c, pitch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T, TLanes>(
        (int Rows, int Columns, int Depth) size,
        double sign,
        double* left,
        (int Down, int Along) steps,
        double* right,
        nint stride,
        double* result,
        nint pitch
    )
        where T : unmanaged
        where TLanes : IDoubles<T>
    {
        var (rows, columns, depth) = size;
        int lanes = TLanes.Count;
        T* sums = stackalloc T[2 * Height];
        for (int band = 0; band < rows; band += Band)
        {
            for (int k = 0; k < depth; k += Run)
            {
                for (int j = 0; j < columns; j += 2 * lanes)
                {
                    // At the right edge the vectors step back, and the lanes that they repeat are dropped.
                    int first = Math.Min(j, columns - lanes),
                        second = Math.Min(j + lanes, columns - lanes);
                    for (int i = band; i < Math.Min(rows, band + Band); i += Height)
                    {
                        int height = Math.Min(Height, rows - i);
                        double* a = left + ((nint)i * steps.Down) + ((nint)k * steps.Along),
                            b = right + (k * stride) + first;
                        Tile<T, TLanes>(a, steps, height, b, second - first, stride, Math.Min(Run, depth - k), sums);
                        for (int row = 0; row < height; row++)
                        {
                            double* c = result + ((i + row) * pitch);
                            if (j + (2 * lanes) <= columns)
                            {
                                T* whole = (T*)(c + j);
                                whole[0] = TLanes.MultiplyAdd(sign, sums[2 * row], whole[0]);
                                whole[1] = TLanes.MultiplyAdd(sign, sums[(2 * row) + 1], whole[1]);
                                continue;
                            }

                            double* sum = (double*)(sums + (2 * row));
                            for (int column = j; column < columns; column++)
                            {
                                c[column] += sign * sum[column < j + lanes ? column - first : lanes + column - second];
                            }
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile<T, TLanes>(
        double* a,
        (int Down, int Along) steps,
        int height,
        double* b,
        nint gap,
        nint stride,
        int depth,
        T* sums
    )
        where T : unmanaged
        where TLanes : IDoubles<T>
    {
        nint along = steps.Along,
            one = Math.Min(1, height - 1) * (nint)steps.Down,
            two = Math.Min(2, height - 1) * (nint)steps.Down,
            three = (height - 1) * (nint)steps.Down;
        T s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        T s4 = default,
            s5 = default,
            s6 = default,
            s7 = default;
        for (; depth > 0; depth--, a += along, b += stride)
        {
            T x = Unsafe.ReadUnaligned<T>(b),
                y = Unsafe.ReadUnaligned<T>(b + gap);
            s0 = TLanes.MultiplyAdd(a[0], x, s0);
            s1 = TLanes.MultiplyAdd(a[0], y, s1);
            s2 = TLanes.MultiplyAdd(a[one], x, s2);
            s3 = TLanes.MultiplyAdd(a[one], y, s3);
            s4 = TLanes.MultiplyAdd(a[two], x, s4);
            s5 = TLanes.MultiplyAdd(a[two], y, s5);
            s6 = TLanes.MultiplyAdd(a[three], x, s6);
            s7 = TLanes.MultiplyAdd(a[three], y, s7);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (s0, s1, s2, s3);
        (sums[4], sums[5], sums[6], sums[7]) = (s4, s5, s6, s7);
    }

    private readonly struct Wide : IDoubles<Vector512<double>>
    {
        public static int Count => Vector512<double>.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> MultiplyAdd(double x, Vector512<double> y, Vector512<double> sum) =>
            Vector512.MultiplyAddEstimate(Vector512.Create(x), y, sum);
    }

    private readonly struct Usual : IDoubles<Vector<double>>
    {
        public static int Count => Vector<double>.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> MultiplyAdd(double x, Vector<double> y, Vector<double> sum) =>
            Vector.MultiplyAddEstimate(new Vector<double>(x), y, sum);
    }

    private readonly struct Scalar : IDoubles<double>
    {
        public static int Count => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MultiplyAdd(double x, double y, double sum) => double.MultiplyAddEstimate(x, y, sum);
    }
}
