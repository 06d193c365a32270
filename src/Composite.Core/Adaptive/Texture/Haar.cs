using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// The orthonormal Haar transform across a stack of patches, or its inverse, in place. Their number is a power of two,
/// and the first receives the mean.
/// </summary>
internal readonly ref struct Haar(Span<float> stack, bool inverse) : IKernel
{
    private const int Size = PatchBasis.Size;

    private readonly Span<float> stack = stack;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        T scale = T.Of(MathF.Sqrt(0.5f));
        ref float cells = ref stack[0];
        nint count = stack.Length;

        // Each level is its own inverse.
        for (nint gap = inverse ? count / 2 : Size; gap >= Size && gap < count; gap = inverse ? gap / 2 : gap * 2)
        {
            for (nint first = 0; first < count; first += 2 * gap)
            {
                ref float one = ref Unsafe.Add(ref cells, first),
                    other = ref Unsafe.Add(ref one, gap);
                for (nint cell = 0; cell < Size; cell += T.Count)
                {
                    T a = T.Load(in one, cell) * scale,
                        b = T.Load(in other, cell) * scale;
                    (a + b).Store(ref one, cell);
                    (a - b).Store(ref other, cell);
                }
            }
        }
    }
}
