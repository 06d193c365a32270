using System.Buffers;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// Every kind of piece at every start in a signal. A kind's rows are the factors on its four terms, the standard
/// deviation of its fit, and its score: the binary logarithm of its weight.
/// </summary>
internal sealed class PieceTable : IDisposable
{
    public const int DeviationRow = PieceKind.Terms,
        ScoreRow = DeviationRow + 1,
        Rows = ScoreRow + 1;

    private readonly Rows<float>[] rows = new Rows<float>[Ladder.Count];

    /// <summary>A table of any values.</summary>
    public PieceTable(int cells)
    {
        (Cells, End, Kinds) = (cells, PieceKind.End(cells), Ladder.Within(cells));
        int count = 0;
        foreach (PieceKind kind in Kinds)
        {
            count += Rows * Rows<float>.Apart(kind.First, End);
        }

        Values = Rows<float>.Rent(count, out int place);
        foreach (PieceKind kind in Kinds)
        {
            rows[kind.Number] = new(Values, place, kind.First, End);
            place += Rows * rows[kind.Number].Stride;
        }
    }

    public int Cells { get; }

    /// <summary>The value that the polynomials are measured from, so that an offset costs them no digits.</summary>
    public float Centre { get; set; }

    /// <summary>The start after the last.</summary>
    public int End { get; }

    /// <summary>In the ladder's order.</summary>
    public PieceKind[] Kinds { get; }

    /// <summary>The array that holds all rows.</summary>
    public float[] Values { get; }

    public Rows<float> this[PieceKind kind] => rows[kind.Number];

    public void Dispose() => ArrayPool<float>.Shared.Return(Values);
}
