namespace Composite.IO.Png;

/// <summary>
/// PNG's filters: each byte is stored as its difference from a guess by the bytes to its left and above.
/// </summary>
internal static class PngFilter
{
    public const byte None = 0,
        Paeth = 4;

    /// <summary>Restores a row in place, given the restored row above and the bytes of a pixel.</summary>
    public static void Undo(byte filter, Span<byte> row, ReadOnlySpan<byte> above, int step)
    {
        if (filter > Paeth)
        {
            throw new InvalidDataException($"a row has the unknown filter {filter}");
        }

        for (int at = 0; at < row.Length && filter != None; at++)
        {
            row[at] += Guess(filter, row, above, at, step);
        }
    }

    public static void Apply(
        byte filter,
        ReadOnlySpan<byte> row,
        ReadOnlySpan<byte> above,
        int step,
        Span<byte> filtered
    )
    {
        for (int at = 0; at < row.Length; at++)
        {
            filtered[at] = (byte)(row[at] - Guess(filter, row, above, at, step));
        }
    }

    private static byte Guess(byte filter, ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int at, int step)
    {
        int left = at < step ? 0 : row[at - step],
            up = above[at],
            corner = at < step ? 0 : above[at - step];
        int toLeft = Math.Abs(up - corner),
            toUp = Math.Abs(left - corner),
            toCorner = Math.Abs(left + up - (2 * corner));
        return (byte)(
            filter switch
            {
                None => 0,
                1 => left,
                2 => up,
                3 => (left + up) / 2,
                _ => toLeft <= toUp && toLeft <= toCorner ? left
                : toUp <= toCorner ? up
                : corner,
            }
        );
    }
}
