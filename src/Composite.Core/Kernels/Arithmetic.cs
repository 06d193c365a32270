using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Cell-by-cell arithmetic on whole fields, on all threads. The result may be one of the operands.
/// </summary>
/// <remarks>
/// TensorPrimitives has these too, but compiling its generic loops adds a tenth of a second to a short run.
/// </remarks>
internal static class Arithmetic
{
    private interface IOperation
    {
        T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T>;
    }

    /// <summary>a·x + b·y.</summary>
    public static void Combine(this Workshop shop, float a, Field x, float b, Field y, Field result) =>
        Run(shop, new Linear(a, b), x, y, y, result);

    /// <summary>x + share·(y − x).</summary>
    public static void Lerp(this Workshop shop, Field x, Field y, float share, Field result) =>
        shop.Combine(1 - share, x, share, y, result);

    /// <inheritdoc cref="Lerp(Workshop, Field, Field, float, Field)"/>
    public static void Lerp(this Workshop shop, Field x, Field y, Field share, Field result) =>
        Run(shop, default(Between), x, y, share, result);

    /// <summary>x·y.</summary>
    public static void Multiply(this Workshop shop, Field x, Field y, Field result) =>
        Run(shop, default(Product), x, y, y, result);

    /// <summary>x / max(y, least).</summary>
    public static void Divide(this Workshop shop, Field x, Field y, float least, Field result) =>
        Run(shop, new Quotient(least), x, y, y, result);

    /// <summary>x, held between two bounds.</summary>
    public static void Clamp(this Workshop shop, Field x, float least, float most, Field result) =>
        Run(shop, new Bounded(least, most), x, x, x, result);

    private static void Run<TOperation>(Workshop shop, TOperation operation, Field x, Field y, Field z, Field result)
        where TOperation : struct, IOperation
    {
        if (Workshop.IsOneJob(result.Count))
        {
            var cells = new Cellwise<TOperation>(operation, ref x[0], ref y[0], ref z[0], ref result[0]);
            Simd.For(shop.Width, result.Count, cells);
        }
        else
        {
            Share(shop, operation, x, y, z, result);
        }
    }

    private static void Share<TOperation>(Workshop shop, TOperation operation, Field x, Field y, Field z, Field result)
        where TOperation : struct, IOperation =>
        shop.ForCells(result.Values.Length, (start, count) =>
            Simd.For(
                shop.Width,
                count,
                new Cellwise<TOperation>(operation, ref x[start], ref y[start], ref z[start], ref result[start])
            )
        );

    private readonly ref struct Cellwise<TOperation>(
        TOperation operation,
        ref float x,
        ref float y,
        ref float z,
        ref float result
    ) : ICellOperator
        where TOperation : struct, IOperation
    {
        private readonly ref float x = ref x,
            y = ref y,
            z = ref z,
            result = ref result;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T> =>
            operation.Of(T.Load(in x, index), T.Load(in y, index), T.Load(in z, index)).Store(ref result, index);
    }

    private readonly struct Linear(float a, float b) : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T> => T.MultiplyAdd(T.Of(a), x, T.Of(b) * y);
    }

    private readonly struct Between : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T> => T.MultiplyAdd(z, y - x, x);
    }

    private readonly struct Product : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T> => x * y;
    }

    private readonly struct Quotient(float least) : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T> => x / T.Max(y, T.Of(least));
    }

    private readonly struct Bounded(float least, float most) : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of<T>(T x, T y, T z)
            where T : struct, ILanes<T> => T.Min(T.Max(x, T.Of(least)), T.Of(most));
    }
}
