using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// The transform of a stack of patches: Haar's across them, and the cosine transform within each. Both directions
/// overwrite their source. The first coefficient is the mean's.
/// </summary>
/// <remarks>
/// Sixteen patches with short sides are transposed, so that each has a lane and the cosines are taken axis by axis.
/// Other stacks are multiplied by the whole matrix.
/// </remarks>
internal sealed unsafe class GroupTransform(PatchBasis basis, int members, VectorWidth width)
{
    private const int Size = PatchBasis.Size,
        Square = Transposition.Side;

    private readonly int side = basis.Sides[2];
    private readonly bool byAxes = members == Square && basis.Sides[2] is 4 or 8;

    /// <summary>Which of a patch's cosines a coefficient belongs to.</summary>
    public int Frequency(int coefficient) => byAxes ? coefficient / Square : coefficient % Size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(Field stack, Field coefficients)
    {
        Simd.Run(width, new Haar(stack.Values, inverse: false));
        if (!byAxes)
        {
            Simd.Run(width, new MatrixProduct(stack.Values, basis.Forward, coefficients.Values, Size));
            return;
        }

        float* rows = Start(stack),
            columns = Start(coefficients);
        for (int cell = 0; cell < Size; cell += Square)
        {
            Transposition.Apply(width, rows + cell, Size, columns + (cell * Square), Square);
        }

        ByAxes<Cosines4, Cosines8>(columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(Field coefficients, Field stack)
    {
        if (byAxes)
        {
            float* rows = Start(stack),
                columns = Start(coefficients);
            ByAxes<InverseCosines4, InverseCosines8>(columns);
            for (int cell = 0; cell < Size; cell += Square)
            {
                Transposition.Apply(width, columns + (cell * Square), Square, rows + cell, Size);
            }
        }
        else
        {
            Simd.Run(width, new MatrixProduct(coefficients.Values, basis.Inverse, stack.Values, Size));
        }

        Simd.Run(width, new Haar(stack.Values, inverse: true));
    }

    /// <summary>Fields lie outside the collected heap, and never move.</summary>
    private static float* Start(Field field) => (float*)Unsafe.AsPointer(ref field[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ByAxes<TOfFour, TOfEight>(float* cells)
        where TOfFour : IShortTransform
        where TOfEight : IShortTransform
    {
        if (side == TOfFour.Side)
        {
            Simd.Run(width, new AlongEveryAxis<TOfFour>(cells));
        }
        else
        {
            Simd.Run(width, new AlongEveryAxis<TOfEight>(cells));
        }
    }
}
