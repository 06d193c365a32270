namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// A length of piece with its four terms: the powers 0 to 3 of a coordinate that is 0 at one end. It is made of a head,
/// a shorter kind with the same terms from the same end, and a block, a plain kind on which those terms are cubics. So
/// a sum over its cells is that of the head plus a matrix times that of the block, whatever the length.
/// </summary>
internal sealed class PieceKind
{
    public const int Terms = 4;

    /// <summary>Starts are worked on in runs of this many, the lanes of the widest vector.</summary>
    public const int Run = 16;

    /// <summary>The single cell, of which all others are made.</summary>
    public PieceKind() => (Length, Extent, Block, Head) = (1, 1, this, this);

    /// <param name="head">The shorter kind.</param>
    /// <param name="block">The plain kind that is joined to it.</param>
    /// <param name="blockFirst">Whether the block comes before the head.</param>
    /// <param name="matrix">By rows, each term on the block as a cubic in the block's own coordinate.</param>
    public PieceKind(PieceKind head, PieceKind block, bool blockFirst, double[] matrix)
    {
        (Head, Block, Matrix, Length) = (head, block, matrix, head.Length + block.Length);
        (HeadAt, BlockAt) = blockFirst ? (block.Length, 0) : (0, head.Length);
        (Extent, RoundedMatrix) = (Length, Array.ConvertAll(matrix, entry => (float)entry));
    }

    public int Length { get; }

    /// <summary>Its place on the ladder.</summary>
    public int Number { get; init; }

    /// <summary>The kinds that it is a part of, in their order. The ladder adds them as it is built.</summary>
    public List<PieceKind> Wholes { get; } = [];

    /// <summary>The range of the coordinate.</summary>
    public double Extent { get; init; }

    public bool IsCusp { get; init; }

    /// <summary>
    /// How many lengths it stands for, which are those up to the next. 0 if it is only a part of longer kinds.
    /// </summary>
    public int Lengths { get; init; }

    public PieceKind Head { get; }

    public PieceKind Block { get; }

    /// <summary>The cells from its start to that of the head.</summary>
    public int HeadAt { get; }

    /// <summary>The cells from its start to that of the block.</summary>
    public int BlockAt { get; }

    public double[] Matrix { get; } = [];

    public float[] RoundedMatrix { get; } = [];

    /// <summary>The first start that is worked on. Pieces may reach past both ends of a signal.</summary>
    public int First => -WholeRuns(Length);

    /// <summary>The start after the last that is worked on, with a run to spare.</summary>
    public static int End(int cells) => WholeRuns(cells) + Run;

    public static int WholeRuns(int count) => (count + Run - 1) & -Run;
}
