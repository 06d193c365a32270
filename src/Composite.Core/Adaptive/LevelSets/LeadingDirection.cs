using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// The leading unit eigenvector of a field of symmetric matrices, and its eigenvalue's lead over the mean of the
/// others. Entries are in the order 00, 11, 01, 22, 02, 12; a 2 × 2 matrix has the first three only. The vector's
/// components replace the first entries, and the lead replaces the next.
/// </summary>
internal static class LeadingDirection
{
    /// <summary>Added to an entry, so that a matrix of zeros has a direction.</summary>
    private const float Tiny = 1e-18f;

    public static void Find(Workshop shop, Field[] entries) => shop.ForCells(entries[0].Count, (start, count) =>
        {
            if (entries.Length == 3)
            {
                Simd.For(shop.Width, count, new InPlane(entries, start));
            }
            else
            {
                Simd.For(shop.Width, count, new InSpace(entries, start));
            }
        });

    private readonly ref struct InPlane(Field[] entries, int start) : ICellOperator
    {
        private readonly ref float e0 = ref entries[0][start],
            e1 = ref entries[1][start],
            e2 = ref entries[2][start];

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T tiny = T.Of(Tiny),
                xx = T.Abs(T.Load(in e0, index)) + tiny,
                yy = T.Abs(T.Load(in e1, index)),
                xy = T.Load(in e2, index);
            T size = xx + yy + T.Abs(xy),
                scale = T.Of(1) / size,
                half = (xx - yy) * scale * T.Of(0.5f),
                off = xy * scale;
            T radius = T.Sqrt(T.MultiplyAdd(half, half, T.MultiplyAdd(off, off, tiny))),
                major = radius + T.Abs(half);
            T unit = T.Of(1) / T.Sqrt(T.MultiplyAdd(major, major, off * off));
            (T.IfLess(xx, yy, off, major) * unit).Store(ref e0, index);
            (T.IfLess(xx, yy, major, off) * unit).Store(ref e1, index);
            ((radius + radius) * size).Store(ref e2, index);
        }
    }

    /// <summary>By repeated squaring, which needs no branch.</summary>
    private readonly ref struct InSpace(Field[] entries, int start) : ICellOperator
    {
        private readonly ref float e0 = ref entries[0][start],
            e1 = ref entries[1][start],
            e2 = ref entries[2][start];
        private readonly ref float e3 = ref entries[3][start],
            e4 = ref entries[4][start],
            e5 = ref entries[5][start];

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T one = T.Of(1),
                xx = T.Abs(T.Load(in e0, index)) + T.Of(Tiny),
                yy = T.Abs(T.Load(in e1, index)),
                xy = T.Load(in e2, index);
            T zz = T.Abs(T.Load(in e3, index)),
                xz = T.Load(in e4, index),
                yz = T.Load(in e5, index);
            T a = xx,
                b = yy,
                c = zz,
                ab = xy,
                ac = xz,
                bc = yz;
            for (int squaring = 0; squaring < 4; squaring++)
            {
                T scale = one / (a + b + c + T.Abs(ab) + T.Abs(ac) + T.Abs(bc));
                a *= scale;
                b *= scale;
                c *= scale;
                ab *= scale;
                ac *= scale;
                bc *= scale;
                T ab2 = ab * ab,
                    ac2 = ac * ac,
                    bc2 = bc * bc;
                T nextAb = T.MultiplyAdd(ab, a + b, ac * bc),
                    nextAc = T.MultiplyAdd(ac, a + c, ab * bc);
                bc = T.MultiplyAdd(bc, b + c, ab * ac);
                ab = nextAb;
                ac = nextAc;
                a = T.MultiplyAdd(a, a, ab2 + ac2);
                b = T.MultiplyAdd(b, b, ab2 + bc2);
                c = T.MultiplyAdd(c, c, ac2 + bc2);
            }

            // Every column is now close to a multiple of the eigenvector; take the one with the largest diagonal entry.
            T larger = T.Max(a, b);
            T x = T.IfLess(larger, c, ac, T.IfLess(a, b, ab, a)),
                y = T.IfLess(larger, c, bc, T.IfLess(a, b, b, ab)),
                z = T.IfLess(larger, c, c, T.IfLess(a, b, bc, ac));
            T norm = one / T.Sqrt(T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, z * z)));
            x *= norm;
            y *= norm;
            z *= norm;
            T mixed = (xy * x * y) + (xz * x * z) + (yz * y * z),
                leading = (xx * x * x) + (yy * y * y) + (zz * z * z) + mixed + mixed;
            x.Store(ref e0, index);
            y.Store(ref e1, index);
            z.Store(ref e2, index);
            ((T.Of(1.5f) * leading) - (T.Of(0.5f) * (xx + yy + zz))).Store(ref e3, index);
        }
    }
}
