using Composite.Core.Kernels;
using static Composite.Core.Adaptive.Pieces.PieceKind;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// The kinds of piece, each after its parts. A plain one is a cubic in the position. One with a cusp at either end is a
/// cubic in the square root of the distance from it, which on each block is a cubic in the position to four digits.
/// </summary>
internal static class Ladder
{
    /// <summary>No piece has more cells.</summary>
    public const int Longest = 1024;

    /// <summary>The shortest and longest pieces that end in a cusp, in cells.</summary>
    private const int ShortestCusp = 16,
        LongestCusp = 384;

    /// <summary>
    /// About the share by which each length exceeds the one before: of plain pieces, and of those with a cusp. Lengths
    /// with a common factor would favour some cuts.
    /// </summary>
    private const double Growth = 0.19,
        CuspGrowth = 0.5;

    private static readonly PieceKind[] All = Build();

    public static int Count => All.Length;

    /// <summary>The single cell.</summary>
    public static PieceKind Cell => All[0];

    /// <summary>The kinds that are fitted.</summary>
    public static PieceKind[] LongestFirst { get; } = Sorted(Array.FindAll(All, kind => kind.Lengths > 0));

    /// <summary>The kinds that are no longer than a signal. The first is the single cell.</summary>
    public static PieceKind[] Within(int cells) =>
        cells >= Longest ? All : Array.FindAll(All, kind => kind.Length <= cells);

    /// <summary>A block is joined to all its heads at once, so that few sums are in use together.</summary>
    private static PieceKind[] Build()
    {
        List<int> lengths = [1];
        while (lengths[^1] + Step(lengths, lengths[^1], Growth) is var next and <= Longest)
        {
            lengths.Add(next);
        }

        List<PieceKind> plain = [new() { Lengths = 1 }],
            all = [plain[0]];
        PieceKind[] cusps = [plain[0], plain[0]];
        for (int index = 0; index < lengths.Count; index++)
        {
            PieceKind block = plain[index];
            bool Joins(PieceKind head, double growth, int longest) =>
                Step(lengths, head.Length, growth) == block.Length && head.Length + block.Length <= longest;
            while (Joins(plain[^1], Growth, Longest))
            {
                plain.Add(Plain(all.Count, plain[^1], block, Step(lengths, plain[^1].Length + block.Length, Growth)));
                all.Add(plain[^1]);
            }

            for (int end = 0; end < cusps.Length; end++)
            {
                while (Joins(cusps[end], CuspGrowth, LongestCusp))
                {
                    int length = cusps[end].Length + block.Length,
                        stands = length < ShortestCusp ? 0 : Step(lengths, length, CuspGrowth);
                    all.Add(cusps[end] = Cusp(all.Count, cusps[end], block, atEnd: end == 1, stands));
                }
            }
        }

        foreach (PieceKind whole in all[1..])
        {
            whole.Head.Wholes.Add(whole);
            if (whole.Block != whole.Head)
            {
                whole.Block.Wholes.Add(whole);
            }
        }

        return [.. all];
    }

    private static PieceKind[] Sorted(PieceKind[] kinds)
    {
        Array.Sort(kinds, (a, b) => a.Length == b.Length ? a.Number - b.Number : b.Length - a.Length);
        return kinds;
    }

    /// <summary>Of the plain lengths, the nearest to a share of a length.</summary>
    private static int Step(List<int> lengths, int length, double growth)
    {
        int best = 1;
        foreach (int other in lengths)
        {
            best = Math.Abs(other - (length * growth)) < Math.Abs(best - (length * growth)) ? other : best;
        }

        return best;
    }

    /// <summary>The matrix is the binomial theorem, and so exact.</summary>
    private static PieceKind Plain(int number, PieceKind head, PieceKind block, int lengths)
    {
        double a = head.Length;
        double[] matrix = [1, 0, 0, 0, a, 1, 0, 0, a * a, 2 * a, 1, 0, a * a * a, 3 * a * a, 3 * a, 1];
        return new(head, block, blockFirst: false, matrix) { Number = number, Lengths = lengths };
    }

    /// <summary>The matrix is the least-squares fit of each term over the block.</summary>
    private static PieceKind Cusp(int number, PieceKind head, PieceKind block, bool atEnd, int lengths)
    {
        int cells = block.Length,
            terms = Math.Min(Terms, cells);
        double[] matrix = new double[Terms * Terms],
            powers = new double[terms];
        matrix[0] = 1;
        for (int term = 1; term < Terms; term++)
        {
            double[] normal = new double[terms * terms],
                solution = new double[terms];
            for (int cell = 0; cell < cells; cell++)
            {
                for (int power = 0; power < terms; power++)
                {
                    powers[power] = power == 0 ? 1 : powers[power - 1] * cell;
                }

                double coordinate = Math.Sqrt(head.Length + (atEnd ? cells - 1 - cell : cell) + 0.5) - Math.Sqrt(0.5);
                SmallSystem.Add(powers, Math.Pow(coordinate, term), 1, normal, solution);
            }

            SmallSystem.Solve(normal, solution);
            solution.CopyTo(matrix, term * Terms);
        }

        return new(head, block, blockFirst: atEnd, matrix)
        {
            Number = number,
            Extent = Math.Sqrt(head.Length + cells),
            IsCusp = true,
            Lengths = lengths,
        };
    }
}
