using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

// The flux at a corner is kept as one part for each diagonal through it: what that diagonal's cell in the same slice
// gains, its cell in the next slice loses. The parts lie a stride apart.

/// <summary>The flux within the level line at each corner of an image.</summary>
internal readonly ref struct PlaneFlux(
    Lattice lattice,
    ref float values,
    ref float n0,
    ref float n1,
    ref float flux,
    int stride
) : ICellOperator
{
    private readonly ref float here = ref values,
        below = ref Unsafe.Add(ref values, lattice.SliceLength);
    private readonly ref float n0 = ref n0,
        n1 = ref n1,
        falling = ref flux,
        rising = ref Unsafe.Add(ref flux, stride);
    private readonly float scale0 = (float)(0.5 / lattice.Step[1]),
        scale1 = (float)(0.5 / lattice.Step[2]);

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        // The tangent is (n1, −n0).
        T down = T.Load(in n1, index) * T.Of(scale0),
            left = T.Load(in n0, index) * T.Of(scale1);
        T a = down - left,
            b = down + left;
        T slope = T.MultiplyAdd(
            a,
            T.Load(in below, index + 1) - T.Load(in here, index),
            b * (T.Load(in below, index) - T.Load(in here, index + 1))
        );
        (a * slope).Store(ref falling, index);
        (b * slope).Store(ref rising, index);
    }
}

/// <summary>
/// The flux |n|²g − n(n·g) within the level surface at each corner of a volume, where g is the gradient.
/// </summary>
internal readonly ref struct VolumeFlux(
    Lattice lattice,
    ref float values,
    ref float n0,
    ref float n1,
    ref float n2,
    ref float flux,
    int stride
) : ICellOperator
{
    private readonly ref float here = ref values,
        below = ref Unsafe.Add(ref values, lattice.SliceLength);
    private readonly ref float n0 = ref n0,
        n1 = ref n1,
        n2 = ref n2,
        flux = ref flux;
    private readonly nint row = lattice.RowLength,
        stride = stride;
    private readonly float scale0 = (float)(0.25 / lattice.Step[0]),
        scale1 = (float)(0.25 / lattice.Step[1]),
        scale2 = (float)(0.25 / lattice.Step[2]);

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T d0 = T.Load(in below, index + row + 1) - T.Load(in here, index),
            d1 = T.Load(in below, index + row) - T.Load(in here, index + 1);
        T d2 = T.Load(in below, index + 1) - T.Load(in here, index + row),
            d3 = T.Load(in below, index) - T.Load(in here, index + row + 1);
        T near = d0 + d1,
            far = d2 + d3;
        T g0 = (near + far) * T.Of(scale0),
            g1 = (near - far) * T.Of(scale1),
            g2 = (d0 - d1 + (d2 - d3)) * T.Of(scale2);
        T a = T.Load(in n0, index),
            b = T.Load(in n1, index),
            c = T.Load(in n2, index);
        T size = T.MultiplyAdd(a, a, T.MultiplyAdd(b, b, c * c)),
            across = T.MultiplyAdd(a, g0, T.MultiplyAdd(b, g1, c * g2));
        T f0 = ((size * g0) - (a * across)) * T.Of(scale0),
            f1 = ((size * g1) - (b * across)) * T.Of(scale1),
            f2 = ((size * g2) - (c * across)) * T.Of(scale2);
        (near, far) = (f0 + f1, f0 - f1);
        (near + f2).Store(ref flux, index);
        (near - f2).Store(ref flux, index + stride);
        (far + f2).Store(ref flux, index + (2 * stride));
        (far - f2).Store(ref flux, index + (3 * stride));
    }
}

/// <summary>
/// One slice of the recurrence T_{k+1} = 2T_k − T_{k−1} − A T_k, written over T_{k−1}; or of T_1 = T_0 − A T_0 / 2.
/// The carry brings in what the slice before took from this one, and takes away the same for the next.
/// </summary>
internal readonly ref struct WaveStep(
    ref float flux,
    int stride,
    int row,
    bool isFirst,
    ref float current,
    ref float carry,
    ref float next
) : ICellOperator
{
    private readonly ref float flux = ref flux,
        current = ref current,
        carry = ref carry,
        next = ref next;
    private readonly nint stride = stride,
        row = row;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T gain = T.Load(in flux, index) + T.Load(in flux, index + stride - 1);
        T loss = T.Load(in flux, index - row - 1) + T.Load(in flux, index + stride - row);
        if (row != 0)
        {
            gain += T.Load(in flux, index + (2 * stride) - row) + T.Load(in flux, index + (3 * stride) - row - 1);
            loss += T.Load(in flux, index + (2 * stride) - 1) + T.Load(in flux, index + (3 * stride));
        }

        T change = gain - T.Load(in carry, index),
            value = T.Load(in current, index);
        loss.Store(ref carry, index);
        (isFirst ? T.MultiplyAdd(T.Of(0.5f), change, value) : value - T.Load(in next, index) + change + value).Store(
            ref next,
            index
        );
    }
}

/// <summary>sum += a·x + b·y.</summary>
internal readonly ref struct AddPair(float a, ref float x, float b, ref float y, ref float sum) : ICellOperator
{
    private readonly ref float x = ref x,
        y = ref y,
        sum = ref sum;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T> =>
        T.MultiplyAdd(T.Of(a), T.Load(in x, index), T.MultiplyAdd(T.Of(b), T.Load(in y, index), T.Load(in sum, index)))
            .Store(ref sum, index);
}
