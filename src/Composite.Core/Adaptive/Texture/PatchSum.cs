using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// The sum of tapered patches over a lattice. Its rows lie an odd number of cache lines apart: at a power of two, the
/// rows of a group would push each other out of the cache.
/// </summary>
internal sealed class PatchSum : IDisposable
{
    private const int Size = PatchBasis.Size;

    private readonly Field cells;
    private readonly int rowLength,
        padding;
    private readonly int[] offsets;
    private readonly float[] window;

    public PatchSum(Workshop shop, Lattice lattice, PatchBasis basis)
    {
        (rowLength, window) = (lattice.RowLength, basis.Window);
        padding = (((rowLength + 15) & -16) | 16) - rowLength;
        cells = shop.Zeros(Place(lattice.Count));
        offsets = Array.ConvertAll(basis.Offsets, Place);
    }

    /// <summary>The sum at a cell of the lattice, which the rest of its row follows.</summary>
    public ref float this[int cell] => ref cells[Place(cell)];

    /// <summary>Adds a stack of patches that start at given cells, with vectors no wider than their rows.</summary>
    public void Add(VectorWidth width, Field stack, int[] starts, float weight) =>
        Simd.Run(width, new Scatter(this, stack, starts, weight));

    public void Dispose() => cells.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int cell) => cell + (cell / rowLength * padding);

    private readonly struct Scatter(PatchSum sum, Field stack, int[] starts, float weight) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref float from = ref stack[0],
                window = ref sum.window[0];
            ref int offsets = ref sum.offsets[0];
            T factor = T.Of(weight);
            foreach (int start in starts)
            {
                ref float to = ref sum[start];
                for (nint cell = 0; cell < Size; cell += T.Count)
                {
                    nint at = Unsafe.Add(ref offsets, cell);
                    T.MultiplyAdd(T.Load(in from, cell), T.Load(in window, cell) * factor, T.Load(in to, at))
                        .Store(ref to, at);
                }

                from = ref Unsafe.Add(ref from, Size);
            }
        }
    }
}
