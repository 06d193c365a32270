using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// C = A·B for small row-major matrices. The rows are a multiple of 4, and the columns a multiple of 32.
/// </summary>
internal readonly ref struct MatrixProduct(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> c, int columns)
    : IKernel
{
    private readonly ReadOnlySpan<float> a = a,
        b = b;
    private readonly Span<float> c = c;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        nint n = columns,
            inner = b.Length / columns,
            rows = c.Length / columns;
        ref readonly float right = ref b[0];
        for (nint row = 0; row < rows; row += 4)
        {
            ref float a0 = ref Unsafe.AsRef(in a[(int)(row * inner)]),
                a1 = ref Unsafe.Add(ref a0, inner);
            ref float a2 = ref Unsafe.Add(ref a1, inner),
                a3 = ref Unsafe.Add(ref a2, inner),
                target = ref c[(int)(row * n)];
            for (nint column = 0; column < n; column += 2 * T.Count)
            {
                T p0 = default,
                    p1 = default,
                    p2 = default,
                    p3 = default,
                    q0 = default,
                    q1 = default,
                    q2 = default,
                    q3 = default;
                for (nint k = 0, at = column; k < inner; k++, at += n)
                {
                    T p = T.Load(in right, at),
                        q = T.Load(in right, at + T.Count),
                        factor = T.Of(Unsafe.Add(ref a0, k));
                    p0 = T.MultiplyAdd(factor, p, p0);
                    q0 = T.MultiplyAdd(factor, q, q0);
                    factor = T.Of(Unsafe.Add(ref a1, k));
                    p1 = T.MultiplyAdd(factor, p, p1);
                    q1 = T.MultiplyAdd(factor, q, q1);
                    factor = T.Of(Unsafe.Add(ref a2, k));
                    p2 = T.MultiplyAdd(factor, p, p2);
                    q2 = T.MultiplyAdd(factor, q, q2);
                    factor = T.Of(Unsafe.Add(ref a3, k));
                    p3 = T.MultiplyAdd(factor, p, p3);
                    q3 = T.MultiplyAdd(factor, q, q3);
                }

                p0.Store(ref target, column);
                q0.Store(ref target, column + T.Count);
                p1.Store(ref target, column + n);
                q1.Store(ref target, column + n + T.Count);
                p2.Store(ref target, column + (2 * n));
                q2.Store(ref target, column + (2 * n) + T.Count);
                p3.Store(ref target, column + (3 * n));
                q3.Store(ref target, column + (3 * n) + T.Count);
            }
        }
    }
}
