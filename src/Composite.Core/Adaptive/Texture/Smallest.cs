using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Picks the few smallest of many keys by counting, which unlike sorting has almost no branch to mispredict.
/// </summary>
internal static class Smallest
{
    /// <summary>The number of keys is a multiple of this.</summary>
    public const int Multiple = 16;

    /// <summary>For each choice among four keys, as bits, the shuffle that moves the chosen to the front.</summary>
    private static readonly Vector128<byte>[] Packings = AllPackings();

    /// <summary>
    /// Writes the smallest keys in order. Keys are distinct, below the greatest integer, and not negative.
    /// </summary>
    /// <param name="keys">At least as many as are asked for. They are overwritten.</param>
    /// <param name="guess">A bound that about twice as many lie below. It affects only the time.</param>
    /// <param name="smallest">Receives the keys.</param>
    /// <returns>A guess for the next keys, if they are like these.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Select(Span<int> keys, int guess, Span<int> smallest)
    {
        // The keys are the bits of singles, so a step of 2²² is a factor of about 1.4.
        long low = 0,
            high = int.MaxValue,
            bound = guess,
            step = 1 << 22;
        for (
            int count;
            (count = CountBelow(keys, (int)bound)) < smallest.Length || count > 3 * smallest.Length;
            step *= 2
        )
        {
            (low, high) = count < smallest.Length ? (bound, high) : (low, bound);
            bound =
                count < smallest.Length
                    ? Math.Min(bound + step, (low + high + 1) / 2)
                    : Math.Max(bound - step, (low + high) / 2);
        }

        int kept = KeepBelow(keys, (int)bound);
        Span<int> few = keys[..((kept + Multiple - 1) / Multiple * Multiple)];
        few[kept..].Fill(int.MaxValue);
        Span<int> ordered = stackalloc int[kept];
        foreach (int key in few[..kept])
        {
            ordered[CountBelow(few, key)] = key;
        }

        ordered[..smallest.Length].CopyTo(smallest);
        return (int)bound;
    }

    /// <summary>Moves the keys below a bound to the front, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int KeepBelow(Span<int> keys, int bound)
    {
        ref int front = ref keys[0];
        ref Vector128<byte> packings = ref Packings[0];
        nuint kept = 0;
        var limit = Vector128.Create(bound);
        foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(keys))
        {
            uint below = Vector128.LessThan(four, limit).ExtractMostSignificantBits();
            Vector128<byte> packed = Vector128.ShuffleNative(four.AsByte(), Unsafe.Add(ref packings, below));
            packed.AsInt32().StoreUnsafe(ref front, kept);
            kept += uint.PopCount(below);
        }

        return (int)kept;
    }

    private static Vector128<byte>[] AllPackings()
    {
        var packings = new Vector128<byte>[1 << Vector128<int>.Count];
        for (int chosen = 0; chosen < packings.Length; chosen++)
        {
            for (int from = 0, to = 0; from < Vector128<byte>.Count; from++)
            {
                if ((chosen & (1 << (from / sizeof(int)))) != 0)
                {
                    packings[chosen] = packings[chosen].WithElement(to++, (byte)from);
                }
            }
        }

        return packings;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<int> keys, int bound)
    {
        Vector<int> limit = new(bound),
            count = default;
        foreach (Vector<int> vector in MemoryMarshal.Cast<int, Vector<int>>(keys))
        {
            count -= Vector.LessThan(vector, limit);
        }

        return Vector.Sum(count);
    }
}
