using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>The local mean of ∇p ∇pᵀ for a pilot p, whose leading eigenvector is normal to the level sets.</summary>
internal sealed class StructureTensor
{
    /// <summary>The pairs of axes, in the order that <see cref="LeadingDirection"/> takes.</summary>
    private static readonly (int, int)[] Entries = [(0, 0), (1, 1), (0, 1), (2, 2), (0, 2), (1, 2)];

    private readonly Lattice lattice;
    private readonly Halving halving;
    private readonly Tuning tuning;
    private readonly SeparableFilter[] gradient;
    private readonly SeparableFilter toCorners;
    private readonly Dictionary<double, SeparableFilter> windows = [];

    public StructureTensor(Lattice lattice, Halving halving, Tuning tuning)
    {
        (this.lattice, this.halving, this.tuning) = (lattice, halving, tuning);
        gradient = [.. lattice.Axes.Select(along => new SeparableFilter(lattice, slot =>
        {
            int length = lattice.Shape[slot];
            return LocalPolynomial.Sample(length, length, 0, 1, tuning.GradientWindow, [0], slot == along ? 1 : 0, gain: slot == along ? 1 / lattice.Step[slot] : 1);
        }))];
        toCorners = halving.Interpolation(0.5);
    }

    /// <summary>The entries of the symmetric part of ∇p ∇qᵀ, averaged onto the halved lattice, where windows cost less.</summary>
    public Field[] Products(Workshop shop, Field p, Field q)
    {
        Field[] first = [.. gradient.Select(filter => filter.Apply(shop, p))], second = [.. gradient.Select(filter => filter.Apply(shop, q))];
        using Field product = shop.Pool.Rent(lattice.Count);
        var products = new Field[lattice.Rank * (lattice.Rank + 1) / 2];
        for (int entry = 0; entry < products.Length; entry++)
        {
            (int i, int j) = Entries[entry];
            shop.ForCells(lattice.Count, (start, count) => Simd.For(shop.Width, count, new SymmetricProduct(
                ref first[i][start], ref second[j][start], ref first[j][start], ref second[i][start], ref product[start])));
            products[entry] = halving.Down.Apply(shop, product);
        }

        Array.ForEach([.. first, .. second], slope => slope.Dispose());
        return products;
    }

    /// <summary>The unit normals at the cells' corners, zero on the border, for a window's half-width in cells.</summary>
    public Field[] CornerNormals(Workshop shop, Field[] products, double scale)
    {
        Field[] entries = Means(shop, products, scale, toCorners);
        shop.ForCells(lattice.Count, (start, count) => Simd.For(shop.Width, count, new LeadingDirection(entries, start)));
        Array.ForEach(entries[lattice.Rank..], entry => entry.Dispose());
        foreach (Field component in entries[..lattice.Rank])
        {
            foreach (int slot in lattice.Axes)
            {
                int stride = lattice.Stride(slot), period = stride * lattice.Shape[slot];
                for (int at = period - stride; at < lattice.Count; at += period)
                {
                    component.Span(at, stride).Clear();
                }
            }
        }

        return entries[..lattice.Rank];
    }

    /// <summary>At the cells' centres: the unit normal, its eigenvalue's lead over the others, and the sum of them all.</summary>
    public (Field[] Normal, Field Lead, Field Trace) Describe(Workshop shop, Field values, double scale)
    {
        Field[] products = Products(shop, values, values), entries = Means(shop, products, scale, halving.Interpolation(0));
        Field trace = Trace(shop, entries, lattice.Count);
        Array.ForEach(products, product => product.Dispose());
        if (lattice.Rank == 1)
        {
            Field normal = shop.Pool.Rent(lattice.Count);
            normal.Values.Fill(1);
            return ([normal], entries[0], trace);
        }

        shop.ForCells(lattice.Count, (start, count) => Simd.For(shop.Width, count, new LeadingDirection(entries, start)));
        Array.ForEach(entries[(lattice.Rank + 1)..], entry => entry.Dispose());
        return (entries[..lattice.Rank], entries[lattice.Rank], trace);
    }

    private static Field Trace(Workshop shop, Field[] entries, int count)
    {
        Field trace = shop.Pool.RentZeros(count);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            if (Entries[entry] is var (i, j) && i == j)
            {
                TensorPrimitives.Add(trace.Values, entries[entry].Values, trace.Values);
            }
        }

        return trace;
    }

    /// <summary>
    /// The entries' means within a window, on the full lattice. A mean lags behind level sets that curve, so the mean
    /// of what it leaves unexplained is added, as in Tukey's twicing.
    /// </summary>
    private Field[] Means(Workshop shop, Field[] products, double scale, SeparableFilter interpolation)
    {
        const float Flat = 1e-9f; // A squared slope, in units of the noise per cell, that counts as none.
        Lattice coarse = halving.Coarse;
        if (!windows.TryGetValue(scale, out SeparableFilter? window))
        {
            windows[scale] = window = new SeparableFilter(coarse, slot => LocalPolynomial.Sample(
                coarse.Shape[slot], coarse.Shape[slot], 0, 1, Math.Max(1, scale / 2 / coarse.Step[slot]), [tuning.TensorSlopePenalty], 0));
        }

        using Field share = Trace(shop, products, coarse.Count), rest = shop.Pool.Rent(coarse.Count);
        TensorPrimitives.Max(share.Values, Flat, share.Values);
        using Field meanTrace = window.Apply(shop, share);
        TensorPrimitives.Max(meanTrace.Values, Flat, meanTrace.Values);
        TensorPrimitives.Divide(share.Values, meanTrace.Values, share.Values);
        TensorPrimitives.Min(share.Values, 1e3f, share.Values);
        return [.. products.Select(product =>
        {
            using Field mean = window.Apply(shop, product);
            TensorPrimitives.Multiply(mean.Values, share.Values, rest.Values);
            TensorPrimitives.Subtract(product.Values, rest.Values, rest.Values);
            using Field correction = window.Apply(shop, rest);
            TensorPrimitives.MultiplyAdd(correction.Values, (float)tuning.Twice, mean.Values, mean.Values);
            return interpolation.Apply(shop, mean);
        })];
    }

    /// <summary>(a·b + c·d) / 2.</summary>
    private readonly ref struct SymmetricProduct(ref float a, ref float b, ref float c, ref float d, ref float result) : ICellOperator
    {
        private readonly ref float a = ref a, b = ref b, c = ref c, d = ref d, result = ref result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T> =>
            (T.MultiplyAdd(T.Load(in a, index), T.Load(in b, index), T.Load(in c, index) * T.Load(in d, index)) * T.Of(0.5f)).Store(ref result, index);
    }
}
