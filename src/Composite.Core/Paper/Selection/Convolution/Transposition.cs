using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Composite.Core.Kernels;
using static Composite.Core.Paper.Selection.Convolution.Fft;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>Swaps the roles of element and lane in sixteen consecutive elements of an <see cref="Fft"/> line.</summary>
internal static unsafe class Transposition
{
    /// <summary>
    /// Lane j of the source's element i becomes lane i of the destination's element j, in both parts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(VectorWidth width, float* source, float* destination)
    {
        for (int part = 0; part < Element; part += Lanes)
        {
            if (width == VectorWidth.Bits512 && Avx512F.IsSupported)
            {
                InRegisters(source + part, destination + part);
            }
            else if (width != VectorWidth.Scalar && (Sse.IsSupported || AdvSimd.Arm64.IsSupported))
            {
                ByFours(source + part, destination + part);
            }
            else
            {
                ByCells(source + part, destination + part);
            }
        }
    }

    /// <summary>Each round interleaves the rows i and i + 8, which rotates the bits of a cell's index by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InRegisters(float* x, float* y)
    {
        Vector512<float> r0 = Row(x, 0),
            r1 = Row(x, 1),
            r2 = Row(x, 2),
            r3 = Row(x, 3);
        Vector512<float> r4 = Row(x, 4),
            r5 = Row(x, 5),
            r6 = Row(x, 6),
            r7 = Row(x, 7);
        Vector512<float> r8 = Row(x, 8),
            r9 = Row(x, 9),
            r10 = Row(x, 10),
            r11 = Row(x, 11);
        Vector512<float> r12 = Row(x, 12),
            r13 = Row(x, 13),
            r14 = Row(x, 14),
            r15 = Row(x, 15);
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

        StoreRows(y, r0, r1, r2, r3);
        StoreRows(y + (4 * Element), r4, r5, r6, r7);
        StoreRows(y + (8 * Element), r8, r9, r10, r11);
        StoreRows(y + (12 * Element), r12, r13, r14, r15);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ByFours(float* x, float* y)
    {
        for (int j = 0; j < Lanes; j += 4)
        {
            for (int i = 0; i < Lanes; i += 4)
            {
                float* from = x + (i * Element) + j,
                    to = y + (j * Element) + i;
                Vector128<float> r0 = Vector128.Load(from),
                    r2 = Vector128.Load(from + (2 * Element));
                Vector128<float> r1 = Vector128.Load(from + Element),
                    r3 = Vector128.Load(from + (3 * Element));
                Vector128<float> s0 = Low(r0, r2),
                    s1 = High(r0, r2),
                    s2 = Low(r1, r3),
                    s3 = High(r1, r3);
                Low(s0, s2).Store(to);
                High(s0, s2).Store(to + Element);
                Low(s1, s3).Store(to + (2 * Element));
                High(s1, s3).Store(to + (3 * Element));
            }
        }
    }

    private static void ByCells(float* x, float* y)
    {
        for (int j = 0; j < Lanes; j++)
        {
            for (int i = 0; i < Lanes; i++)
            {
                y[(j * Element) + i] = x[(i * Element) + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Row(float* x, int row) => Vector512.Load(x + (row * Element));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRows(
        float* y,
        Vector512<float> a,
        Vector512<float> b,
        Vector512<float> c,
        Vector512<float> d
    )
    {
        a.Store(y);
        b.Store(y + Element);
        c.Store(y + (2 * Element));
        d.Store(y + (3 * Element));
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
