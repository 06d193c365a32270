using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>The local mean of ∇p ∇pᵀ for a pilot p, whose leading eigenvector is normal to the level sets.</summary>
internal sealed class StructureTensor
{
    /// <summary>A squared slope, in units of the noise per cell, that counts as none.</summary>
    private const float Flat = 1e-9f;

    /// <summary>
    /// A bound on a cell's squared slope over the local mean, which a line's negative taps can bring near zero.
    /// </summary>
    private const float GreatestShare = 1e3f;

    /// <summary>By rank, the ridge penalty on the linear term of the window, which matters at the border.</summary>
    private static readonly double[] SlopePenalty = [0.75, 0.3, 16];

    /// <summary>The pairs of axes, in the order that <see cref="LeadingDirection"/> takes.</summary>
    private static readonly (int, int)[] Entries = [(0, 0), (1, 1), (0, 1), (2, 2), (0, 2), (1, 2)];

    private readonly Lattice lattice;
    private readonly Halving halving;
    private readonly TensorTuning tuning;
    private readonly SeparableFilter[] gradient;
    private readonly SeparableFilter toCorners;
    private readonly Dictionary<double, SeparableFilter> windows = [];

    public StructureTensor(Lattice lattice, Halving halving, TensorTuning tuning)
    {
        (this.lattice, this.halving, this.tuning) = (lattice, halving, tuning);
        gradient = Array.ConvertAll(lattice.Axes, along => new SeparableFilter(lattice, slot =>
            slot == along
                ? LocalPolynomial.Slope(lattice.Shape[slot], tuning.Gradient, lattice.Step[slot])
                : LocalPolynomial.Line(lattice.Shape[slot], tuning.Gradient, 0)
        ));
        toCorners = halving.Interpolation(0.5);
    }

    /// <summary>
    /// The entries before any window. A pilot that was smoothed in a wrong direction would confirm it. The residual
    /// knows better, and enters only one of the two gradients, so that its noise averages out.
    /// </summary>
    public Field[] Products(Workshop shop, PilotAndResidual signals)
    {
        using Field corrected = shop.Rent(lattice.Count);
        Field[]? sums = null;
        for (int part = 0; part < signals.Pilots.Length; part++)
        {
            Field residual = signals.Residuals[part];
            if (signals.Precision is not null)
            {
                shop.Divide(residual, signals.Precision, 1, corrected);
                residual = corrected;
            }

            shop.Combine(1, signals.Pilots[part], (float)tuning.Residual, residual, corrected);
            Field[] products = Products(shop, signals.Pilots[part], corrected);
            for (int entry = 0; sums is not null && entry < sums.Length; entry++)
            {
                shop.Combine(1, sums[entry], 1, products[entry], sums[entry]);
                products[entry].Dispose();
            }

            sums ??= products;
        }

        return sums!;
    }

    /// <summary>
    /// The entries of the symmetric part of ∇p ∇qᵀ, averaged onto the halved lattice, where windows cost less.
    /// </summary>
    private Field[] Products(Workshop shop, Field p, Field q)
    {
        Field[] first = Array.ConvertAll(gradient, filter => filter.Apply(shop, p)),
            second = Array.ConvertAll(gradient, filter => filter.Apply(shop, q));
        using Field product = shop.Rent(lattice.Count);
        var products = new Field[lattice.Rank * (lattice.Rank + 1) / 2];
        for (int entry = 0; entry < products.Length; entry++)
        {
            (int i, int j) = Entries[entry];
            shop.ForCells(lattice.Count, (start, count) =>
                Simd.For(
                    shop.Width,
                    count,
                    new SymmetricProduct(
                        ref first[i][start],
                        ref second[j][start],
                        ref first[j][start],
                        ref second[i][start],
                        ref product[start]
                    )
                )
            );
            products[entry] = halving.Average.Apply(shop, product);
        }

        Field.Dispose([.. first, .. second]);
        return products;
    }

    /// <summary>
    /// The unit normals at the cells' corners, zero on the border, for a window's half-width in cells.
    /// </summary>
    public Field[] CornerNormals(Workshop shop, Field[] products, double scale)
    {
        Field[] entries = Means(shop, products, scale, toCorners);
        LeadingDirection.Find(shop, entries);
        Field.Dispose(entries[lattice.Rank..]);
        foreach (Field component in entries[..lattice.Rank])
        {
            foreach (int slot in lattice.Axes)
            {
                int stride = lattice.Stride(slot),
                    period = stride * lattice.Shape[slot];
                for (int at = period - stride; at < lattice.Count; at += period)
                {
                    component.Span(at, stride).Clear();
                }
            }
        }

        return entries[..lattice.Rank];
    }

    /// <summary>
    /// At the cells' centres: the unit normal, its eigenvalue's lead over the others, and the sum of them all.
    /// </summary>
    public (Field[] Normal, Field Lead, Field Trace) Describe(Workshop shop, Field values, double scale)
    {
        Field[] products = Products(shop, values, values),
            entries = Means(shop, products, scale, halving.Interpolation(0));
        Field trace = Trace(shop, entries, lattice.Count);
        Field.Dispose(products);
        if (lattice.Rank == 1)
        {
            Field normal = shop.Rent(lattice.Count);
            normal.Values.Fill(1);
            return ([normal], entries[0], trace);
        }

        LeadingDirection.Find(shop, entries);
        Field.Dispose(entries[(lattice.Rank + 1)..]);
        return (entries[..lattice.Rank], entries[lattice.Rank], trace);
    }

    private static Field Trace(Workshop shop, Field[] entries, int count)
    {
        Field trace = shop.Zeros(count);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            if (Entries[entry] is var (i, j) && i == j)
            {
                shop.Combine(1, trace, 1, entries[entry], trace);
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
        Lattice coarse = halving.Coarse;
        if (!windows.TryGetValue(scale, out SeparableFilter? window))
        {
            windows[scale] = window = new SeparableFilter(coarse, slot =>
                LocalPolynomial.Line(coarse.Shape[slot], scale / 2 / coarse.Step[slot], SlopePenalty[lattice.Rank - 1])
            );
        }

        using Field share = Trace(shop, products, coarse.Count),
            rest = shop.Fields.Rent(coarse.Count);
        shop.Clamp(share, Flat, float.MaxValue, share);
        using Field meanTrace = window.Apply(shop, share);
        shop.Divide(share, meanTrace, Flat, share);
        shop.Clamp(share, 0, GreatestShare, share);
        return Array.ConvertAll(products, product =>
        {
            using Field mean = window.Apply(shop, product);
            shop.Multiply(mean, share, rest);
            shop.Combine(1, product, -1, rest, rest);
            using Field correction = window.Apply(shop, rest);
            shop.Combine(1, mean, 1, correction, mean);
            return interpolation.Apply(shop, mean);
        });
    }

    /// <summary>(a·b + c·d) / 2.</summary>
    private readonly ref struct SymmetricProduct(ref float a, ref float b, ref float c, ref float d, ref float result)
        : ICellOperator
    {
        private readonly ref float a = ref a,
            b = ref b,
            c = ref c,
            d = ref d,
            result = ref result;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T> =>
            (
                T.MultiplyAdd(T.Load(in a, index), T.Load(in b, index), T.Load(in c, index) * T.Load(in d, index))
                * T.Of(0.5f)
            ).Store(ref result, index);
    }
}
