using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// One kind of piece, fitted at every start in a signal. Its rows are the factors on the four terms, the standard
/// deviation of the fit, and the score: the binary logarithm of its weight.
/// </summary>
internal sealed class Piece : IDisposable
{
    public const int DeviationRow = PieceKind.Terms,
        ScoreRow = DeviationRow + 1,
        Rows = ScoreRow + 1;

    private readonly Field values;
    private readonly int first;

    public Piece(FieldPool fields, PieceKind kind, int cells)
    {
        (Kind, first, End) = (kind, kind.First, PieceKind.End(cells));
        Stride = (End - first) | PieceKind.Run;
        values = fields.Rent(Rows * Stride);
    }

    public PieceKind Kind { get; }

    /// <summary>The start after the last.</summary>
    public int End { get; }

    /// <summary>The distance from one row to the next.</summary>
    public int Stride { get; }

    public ref float this[int row, int start]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[(row * Stride) + start - first];
    }

    public void Clear() => values.Values.Clear();

    public void Dispose() => values.Dispose();
}
