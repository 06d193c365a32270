using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Composite.Core.Kernels;

/// <summary>Swaps the rows and the columns of a square of singles.</summary>
internal static unsafe class Transposition
{
    public const int Side = 16;

    /// <summary>The rows of each square lie a stride apart. The squares do not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(VectorWidth width, float* source, nint sourceStride, float* target, nint targetStride)
    {
        if (width == VectorWidth.Bits512 && Avx512F.IsSupported)
        {
            InRegisters(source, sourceStride, target, targetStride);
        }
        else if (width >= VectorWidth.Bits256 && Avx.IsSupported)
        {
            ByPairsOfFours(source, sourceStride, target, targetStride);
        }
        else if (width != VectorWidth.Scalar && (Sse.IsSupported || AdvSimd.Arm64.IsSupported))
        {
            ByFours(source, sourceStride, target, targetStride);
        }
        else
        {
            ByCells(source, sourceStride, target, targetStride);
        }
    }

    /// <summary>Each round interleaves the rows i and i + 8, which rotates the bits of a cell's index by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InRegisters(float* x, nint xStride, float* y, nint yStride)
    {
        Vector512<float> r0 = Vector512.Load(x),
            r1 = Vector512.Load(x + xStride),
            r2 = Vector512.Load(x + (2 * xStride)),
            r3 = Vector512.Load(x + (3 * xStride));
        Vector512<float> r4 = Vector512.Load(x + (4 * xStride)),
            r5 = Vector512.Load(x + (5 * xStride)),
            r6 = Vector512.Load(x + (6 * xStride)),
            r7 = Vector512.Load(x + (7 * xStride));
        Vector512<float> r8 = Vector512.Load(x + (8 * xStride)),
            r9 = Vector512.Load(x + (9 * xStride)),
            r10 = Vector512.Load(x + (10 * xStride)),
            r11 = Vector512.Load(x + (11 * xStride));
        Vector512<float> r12 = Vector512.Load(x + (12 * xStride)),
            r13 = Vector512.Load(x + (13 * xStride)),
            r14 = Vector512.Load(x + (14 * xStride)),
            r15 = Vector512.Load(x + (15 * xStride));
        for (int round = 0; round < 4; round++)
        {
            Vector512<float> s0 = Low(r0, r8),
                s1 = High(r0, r8),
                s2 = Low(r1, r9),
                s3 = High(r1, r9);
            Vector512<float> s4 = Low(r2, r10),
                s5 = High(r2, r10),
                s6 = Low(r3, r11),
                s7 = High(r3, r11);
            Vector512<float> s8 = Low(r4, r12),
                s9 = High(r4, r12),
                s10 = Low(r5, r13),
                s11 = High(r5, r13);
            Vector512<float> s12 = Low(r6, r14),
                s13 = High(r6, r14),
                s14 = Low(r7, r15),
                s15 = High(r7, r15);
            (r0, r1, r2, r3, r4, r5, r6, r7) = (s0, s1, s2, s3, s4, s5, s6, s7);
            (r8, r9, r10, r11, r12, r13, r14, r15) = (s8, s9, s10, s11, s12, s13, s14, s15);
        }

        StoreRows(y, yStride, r0, r1, r2, r3);
        StoreRows(y + (4 * yStride), yStride, r4, r5, r6, r7);
        StoreRows(y + (8 * yStride), yStride, r8, r9, r10, r11);
        StoreRows(y + (12 * yStride), yStride, r12, r13, r14, r15);
    }

    /// <summary>Each half of a vector transposes four by four cells. The loads move cells between the halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ByPairsOfFours(float* x, nint xStride, float* y, nint yStride)
    {
        nint thrice = 3 * xStride;
        for (nint i = 0; i < Side; i += 8)
        {
            float* upper = x + (i * xStride),
                lower = upper + (4 * xStride),
                to = y + i;
            for (float* end = upper + Side; upper < end; upper += 4, lower += 4, to += 4 * yStride)
            {
                Vector256<float> r0 = Pair(upper, lower),
                    r1 = Pair(upper + xStride, lower + xStride),
                    r2 = Pair(upper + (2 * xStride), lower + (2 * xStride)),
                    r3 = Pair(upper + thrice, lower + thrice);
                Vector256<float> s0 = Avx.UnpackLow(r0, r2),
                    s1 = Avx.UnpackHigh(r0, r2),
                    s2 = Avx.UnpackLow(r1, r3),
                    s3 = Avx.UnpackHigh(r1, r3);
                Avx.UnpackLow(s0, s2).Store(to);
                Avx.UnpackHigh(s0, s2).Store(to + yStride);
                Avx.UnpackLow(s1, s3).Store(to + (2 * yStride));
                Avx.UnpackHigh(s1, s3).Store(to + (3 * yStride));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ByFours(float* x, nint xStride, float* y, nint yStride)
    {
        for (int j = 0; j < Side; j += 4)
        {
            for (int i = 0; i < Side; i += 4)
            {
                float* from = x + (i * xStride) + j,
                    to = y + (j * yStride) + i;
                Vector128<float> r0 = Vector128.Load(from),
                    r2 = Vector128.Load(from + (2 * xStride));
                Vector128<float> r1 = Vector128.Load(from + xStride),
                    r3 = Vector128.Load(from + (3 * xStride));
                Vector128<float> s0 = Low(r0, r2),
                    s1 = High(r0, r2),
                    s2 = Low(r1, r3),
                    s3 = High(r1, r3);
                Low(s0, s2).Store(to);
                High(s0, s2).Store(to + yStride);
                Low(s1, s3).Store(to + (2 * yStride));
                High(s1, s3).Store(to + (3 * yStride));
            }
        }
    }

    private static void ByCells(float* x, nint xStride, float* y, nint yStride)
    {
        for (int j = 0; j < Side; j++)
        {
            for (int i = 0; i < Side; i++)
            {
                y[(j * yStride) + i] = x[(i * xStride) + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pair(float* lower, float* upper) =>
        Vector256.Create(Vector128.Load(lower), Vector128.Load(upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRows(
        float* y,
        nint yStride,
        Vector512<float> a,
        Vector512<float> b,
        Vector512<float> c,
        Vector512<float> d
    )
    {
        a.Store(y);
        b.Store(y + yStride);
        c.Store(y + (2 * yStride));
        d.Store(y + (3 * yStride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Low(Vector512<float> a, Vector512<float> b) =>
        Avx512F.PermuteVar16x32x2(a, Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> High(Vector512<float> a, Vector512<float> b) =>
        Avx512F.PermuteVar16x32x2(a, Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Low(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b) : AdvSimd.Arm64.ZipLow(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> High(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b) : AdvSimd.Arm64.ZipHigh(a, b);
}
