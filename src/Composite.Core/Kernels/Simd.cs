using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Composite.Core.Kernels;

/// <summary>A vector width, whose value is its number of single-precision lanes.</summary>
internal enum VectorWidth
{
    Scalar = 1,
    Bits128 = 4,
    Bits256 = 8,
    Bits512 = 16,
}

/// <summary>
/// An operation on the cells from an index on, as many as the vector has lanes. Mark it <see cref="Simd.Hot"/>.
/// </summary>
internal interface ICellOperator
{
    void At<TLanes>(nint index)
        where TLanes : struct, ILanes<TLanes>;
}

/// <summary>A whole loop nest, written once for all vector widths.</summary>
internal interface IKernel
{
    void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>;
}

/// <summary>The one place that turns a vector width into code.</summary>
internal static class Simd
{
    /// <summary>
    /// For an operator's body: inlined, or where it is too large for that, optimised from its first call.
    /// </summary>
    public const MethodImplOptions Hot =
        MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;

    public static VectorWidth Widest { get; } =
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(VectorWidth width, TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                kernel.Run<Lanes512>();
                break;
            case VectorWidth.Bits256:
                kernel.Run<Lanes256>();
                break;
            case VectorWidth.Bits128:
                kernel.Run<Lanes128>();
                break;
            default:
                kernel.Run<Lanes1>();
                break;
        }
    }

    /// <summary>
    /// Applies an operator to the cells 0 to count − 1: whole vectors first, then the rest one by one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void For<TOperator>(VectorWidth width, int count, TOperator cells)
        where TOperator : ICellOperator, allows ref struct
    {
        int done = width switch
        {
            VectorWidth.Bits512 => Loop<Lanes512, TOperator>(0, count, ref cells),
            VectorWidth.Bits256 => Loop<Lanes256, TOperator>(0, count, ref cells),
            VectorWidth.Bits128 => Loop<Lanes128, TOperator>(0, count, ref cells),
            _ => 0,
        };
        if (done < count)
        {
            Loop<Lanes1, TOperator>(done, count, ref cells);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Loop<TLanes, TOperator>(nint index, nint count, scoped ref TOperator cells)
        where TLanes : struct, ILanes<TLanes>
        where TOperator : ICellOperator, allows ref struct
    {
        TOperator local = cells; // A copy lets its fields live in registers.
        for (; index <= count - TLanes.Count; index += TLanes.Count)
        {
            local.At<TLanes>(index);
        }

        return (int)index;
    }
}
