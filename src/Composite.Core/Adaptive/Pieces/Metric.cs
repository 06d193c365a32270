using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// The factors of each kind of piece in turn. Under a precision of 1 they differ only where a piece reaches past an
/// end, so they come from a plan that all long signals share.
/// </summary>
internal sealed class Metric : IDisposable
{
    /// <summary>A signal of this many cells has a whole run of inner starts for every kind.</summary>
    private const int Long = Ladder.Longest + PieceKind.Run;

    private readonly int cells;
    private readonly Factors[] even = [];
    private readonly Products? products;
    private readonly Factors own;

    /// <summary>Takes the precision of each cell, or none if it is 1.</summary>
    public Metric(int cells, ReadOnlySpan<float> precision)
    {
        this.cells = cells;
        if (precision.IsEmpty)
        {
            even = Plans.Of(new Even(Math.Min(cells, Long)));
            return;
        }

        products = new(precision);
        own = new(
            Rows<double>.Rent(Factors.Entries, 0, Degrees.Stretch),
            Rows<float>.Rent(Factors.Entries, 0, Degrees.Stretch)
        );
    }

    /// <summary>
    /// Takes the kinds in the ladder's order, and the starts of each in order, a stretch at a time. The factors hold
    /// until the next call.
    /// </summary>
    public Factors Next(PieceKind kind, int from, int to)
    {
        if (products is null)
        {
            int alike = (cells - kind.Length) & -PieceKind.Run;
            return even[kind.Number] with { Alike = alike, Skipped = Math.Max(0, cells - Long) };
        }

        if (from == kind.First)
        {
            products.Advance(kind);
        }

        var factors = new Factors(own.Doubles.Shifted(from), own.Singles.Shifted(from));
        products.Write(from, to, factors);
        return factors;
    }

    public void Dispose()
    {
        if (products is not null)
        {
            products.Dispose();
            own.Doubles.Return();
            own.Singles.Return();
        }
    }

    private sealed record Even(int Cells) : IRecipe<Factors[]>
    {
        public Factors[] Make()
        {
            // A run of missing cells follows, as the runs of a longer signal may end elsewhere.
            float[] precision = new float[Cells + PieceKind.Run];
            precision.AsSpan(0, Cells).Fill(1);
            using var products = new Products(precision);
            var factors = new Factors[Ladder.Count];
            foreach (PieceKind kind in Ladder.Within(Cells))
            {
                (int rows, int end) = (kind.Lengths > 0 ? Factors.Entries : 0, PieceKind.End(precision.Length));
                factors[kind.Number] = new(
                    Rows<double>.New(rows, kind.First, end),
                    Rows<float>.New(rows, kind.First, end)
                );
                products.Advance(kind);
                products.Write(kind.First, end, factors[kind.Number]);
            }

            return factors;
        }
    }
}
