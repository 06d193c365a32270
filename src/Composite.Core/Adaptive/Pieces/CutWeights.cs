using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// For each place between two cells, the weight of all cuttings of the cells before it, or after it, with a cut there.
/// Beyond the end where they start it is 1. A weight is a mantissa times two to a whole exponent, which a single holds
/// exactly: its logarithm would lose the digits that tell neighbouring places apart.
/// </summary>
internal sealed class CutWeights : IDisposable
{
    private const int Places = PieceKind.Run,
        Margin = Ladder.Longest + (2 * Places);

    private readonly Field mantissas,
        exponents;

    public CutWeights(Workshop shop, PieceTable pieces, bool forward)
    {
        int count = pieces.Cells + (2 * Margin);
        (mantissas, exponents) = (shop.Fields.Rent(count), shop.Fields.RentZeros(count));
        mantissas.Values.Fill(1);

        // For each kind, the longest first: the way from a place to the piece's other end, and to its score.
        Span<int> behind = stackalloc int[Ladder.Count],
            scores = stackalloc int[Ladder.Count];
        int kinds = 0,
            longer = 0;
        foreach (PieceKind kind in Ladder.LongestFirst)
        {
            if (kind.Length <= pieces.Cells)
            {
                behind[kinds] = forward ? -kind.Length : kind.Length;
                scores[kinds++] = pieces[kind].Place(PieceTable.ScoreRow, forward ? -kind.Length : 0);
                longer += kind.Length >= Places ? 1 : 0;
            }
        }

        Simd.Run(shop.Width, new Recursion(this, pieces, behind[..kinds], scores[..kinds], longer, forward));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Mantissa(int place) => ref mantissas[Margin + place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Exponent(int place) => ref exponents[Margin + place];

    public void Dispose()
    {
        mantissas.Dispose();
        exponents.Dispose();
    }

    /// <summary>
    /// A run of places at a time. Pieces that are at least as long reach only places that are known, so they are summed
    /// for the whole run at once. The few shorter ones follow place by place, in doubles for their range.
    /// </summary>
    private readonly ref struct Recursion(
        CutWeights weights,
        PieceTable pieces,
        ReadOnlySpan<int> behind,
        ReadOnlySpan<int> scores,
        int longer,
        bool forward
    ) : IKernel
    {
        /// <summary>The most that an exponent may change within a run, which a double can hold.</summary>
        private const float Widest = 900;

        private const int Bias = 1023,
            FractionBits = 52;

        private readonly ReadOnlySpan<int> behind = behind,
            scores = scores;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            // A row for each short kind's odds, and then two for the sum over the longer ones.
            int shorter = behind.Length - longer;
            Span<float> rows = stackalloc float[(shorter + 2) * Places],
                terms = stackalloc float[(longer + 1) * Places];

            // The weights of this run, between those of the runs on either side, over two to the reference.
            Span<double> recent = stackalloc double[3 * Places];
            recent.Fill(1);
            for (int done = 0, reference = 0; done < pieces.Cells; done += Places)
            {
                int first = forward ? done + 1 : pieces.Cells - done - Places;
                for (int lane = 0; lane < Places; lane += T.Count)
                {
                    SumLonger<T>(first + lane, reference, ref terms[0], ref rows[(shorter * Places) + lane]);
                    for (int k = 0; k < shorter; k++)
                    {
                        // Squaring doubles a power's range, so that a piece can weigh less than its cells one by one.
                        T score = T.Load(in pieces.Values[0], scores[longer + k] + first + lane),
                            root = BaseTwo.Power(score * T.Of(0.5f));
                        (root * root).Store(ref rows[lane], k * Places);
                    }
                }

                int last = AddShorter(first, rows, recent, reference);
                for (int lane = 0; lane < Places; lane++)
                {
                    recent[(forward ? 0 : 2 * Places) + lane] = recent[Places + lane] * PowerOfTwo(-last);
                }

                reference += last;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double PowerOfTwo(int exponent) =>
            BitConverter.Int64BitsToDouble((long)(exponent + Bias) << FractionBits);

        /// <summary>Writes a factor, and a run later its whole exponent over the reference.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void SumLonger<T>(int place, int reference, ref float terms, ref float result)
            where T : struct, ILanes<T>
        {
            ref float score = ref Unsafe.Add(ref pieces.Values[0], place),
                exponent = ref weights.Exponent(place),
                mantissa = ref weights.Mantissa(place);
            ReadOnlySpan<int> ends = behind[..longer],
                places = scores[..ends.Length];
            T best = T.Of(-Widest),
                origin = T.Of(reference),
                sum = default;
            for (int k = 0; k < ends.Length; k++)
            {
                T term = T.Load(in exponent, ends[k]) - origin + T.Load(in score, places[k]);
                term.Store(ref terms, k * T.Count);
                best = T.Max(best, term);
            }

            best = T.Floor(best);
            for (int k = 0; k < ends.Length; k++)
            {
                sum += BaseTwo.Power(T.Load(in terms, k * T.Count) - best) * T.Load(in mantissa, ends[k]);
            }

            sum.Store(ref result, 0);
            T.Min(best, T.Of(Widest)).Store(ref result, Places);
        }

        /// <summary>Completes and writes a run. It returns the last exponent, over the reference.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int AddShorter(int first, ReadOnlySpan<float> rows, Span<double> recent, int reference)
        {
            ReadOnlySpan<int> ends = behind[longer..];
            ReadOnlySpan<float> sums = rows[(ends.Length * Places)..];
            int exponent = 0;
            for (int step = 0; step < Places; step++)
            {
                int lane = forward ? step : Places - 1 - step;
                double weight = sums[lane] * PowerOfTwo(float.ConvertToIntegerNative<int>(sums[Places + lane]));
                for (int k = 0; k < ends.Length; k++)
                {
                    weight += recent[Places + lane + ends[k]] * rows[(k * Places) + lane];
                }

                recent[Places + lane] = weight;
                exponent = (int)(BitConverter.DoubleToInt64Bits(weight) >> FractionBits) - Bias;
                weights.Mantissa(first + lane) = (float)(weight * PowerOfTwo(-exponent));
                weights.Exponent(first + lane) = reference + exponent;
            }

            return exponent;
        }
    }
}
