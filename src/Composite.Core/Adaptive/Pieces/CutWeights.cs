using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static Composite.Core.Adaptive.Pieces.PieceKind;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// For each place between two cells, the weight of all cuttings of the cells before it, or after it, with a cut there.
/// Beyond the end where they start it is 1. A weight is a mantissa times two to a whole exponent, which a single holds
/// exactly: its logarithm would lose the digits that tell neighbouring places apart.
/// </summary>
internal sealed class CutWeights : IDisposable
{
    private const int Margin = Ladder.Longest + (2 * Run);

    private readonly Field mantissas,
        exponents;

    /// <summary>Takes the pieces that are fitted, the longest first.</summary>
    public CutWeights(Workshop shop, Piece[] pieces, int cells, bool forward)
    {
        (mantissas, exponents) = (shop.Fields.Rent(cells + (2 * Margin)), shop.Fields.RentZeros(cells + (2 * Margin)));
        mantissas.Values.Fill(1);
        Simd.Run(shop.Width, new Recursion(this, pieces, cells, forward));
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
    private readonly ref struct Recursion(CutWeights weights, Piece[] pieces, int cells, bool forward) : IKernel
    {
        /// <summary>The most that an exponent may change within a run, which a double can hold.</summary>
        private const float Widest = 900;

        private const int Bias = 1023,
            FractionBits = 52;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            const int Places = PieceKind.Run;
            int longer = 0;
            for (; pieces[longer].Kind.Length >= Places; longer++) { }

            int direction = forward ? 1 : -1;
            Span<int> behind = stackalloc int[pieces.Length];
            for (int k = 0; k < pieces.Length; k++)
            {
                behind[k] = -direction * pieces[k].Kind.Length;
            }

            Span<float> terms = stackalloc float[pieces.Length * Places],
                sums = stackalloc float[Places],
                scales = stackalloc float[Places];

            // The weights of this run, between those of the runs on either side, over two to the reference.
            Span<double> recent = stackalloc double[3 * Places];
            recent.Fill(1);
            int reference = 0;
            for (int done = 0; done < cells; done += Places)
            {
                int first = forward ? done + 1 : cells - done - Places;
                for (int lane = 0; lane < Places; lane += T.Count)
                {
                    int place = first + lane;
                    T best = T.Of(-Widest),
                        sum = default,
                        origin = T.Of(reference);
                    for (int k = 0; k < pieces.Length; k++)
                    {
                        T term = T.Load(in pieces[k][Piece.ScoreRow, forward ? place + behind[k] : place], 0);
                        if (k < longer)
                        {
                            term += T.Load(in weights.Exponent(place + behind[k]), 0) - origin;
                            best = T.Max(best, term);
                        }
                        else
                        {
                            term = Squared(BaseTwo.Power(term * T.Of(0.5f)));
                        }

                        term.Store(ref terms[k * Places], lane);
                    }

                    best = BaseTwo.Round(best);
                    for (int k = 0; k < longer; k++)
                    {
                        T share = BaseTwo.Power(T.Load(in terms[k * Places], lane) - best);
                        sum = T.MultiplyAdd(share, T.Load(in weights.Mantissa(place + behind[k]), 0), sum);
                    }

                    sum.Store(ref sums[0], lane);
                    T.Min(best, T.Of(Widest)).Store(ref scales[0], lane);
                }

                int last = Follow(first, behind[longer..], terms[(longer * Places)..], sums, scales, recent, reference);
                for (int lane = 0; lane < Places; lane++)
                {
                    recent[((1 - direction) * Places) + lane] = recent[Places + lane] * PowerOfTwo(-last);
                }

                reference += last;
            }
        }

        /// <summary>
        /// Squaring doubles the range of a power, so that a short piece can weigh less than its cells do one by one.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Squared<T>(T root)
            where T : struct, ILanes<T> => root * root;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double PowerOfTwo(int exponent) =>
            BitConverter.Int64BitsToDouble((long)(exponent + Bias) << FractionBits);

        /// <summary>Adds the short pieces, writes the run, and returns the exponent of its last weight.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Follow(
            int first,
            ReadOnlySpan<int> behind,
            ReadOnlySpan<float> odds,
            ReadOnlySpan<float> sums,
            ReadOnlySpan<float> scales,
            Span<double> recent,
            int reference
        )
        {
            const int Places = PieceKind.Run;
            int exponent = 0;
            for (int step = 0; step < Places; step++)
            {
                int lane = forward ? step : Places - 1 - step;
                double weight = sums[lane] * PowerOfTwo(float.ConvertToIntegerNative<int>(scales[lane]));
                for (int k = 0; k < behind.Length; k++)
                {
                    weight += recent[Places + lane + behind[k]] * odds[(k * Places) + lane];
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
