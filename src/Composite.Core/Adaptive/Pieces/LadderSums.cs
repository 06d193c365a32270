namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// Room for sums over the pieces of each kind in turn, up the ladder. A kind's rows are kept until the last kind that
/// is made of it. They are zero at the starts beyond its own that those read, where a piece holds no cell.
/// </summary>
/// <remarks>
/// The sums are doubles. A piece is judged by its residual, which may be 10⁻¹² of the sum of its squared values.
/// </remarks>
internal sealed class LadderSums : IDisposable
{
    private readonly int rows,
        end;
    private readonly List<Slot> slots = [];

    /// <summary>Starts with the single cell, whose rows are all zero.</summary>
    public LadderSums(int cells, int rows)
    {
        (this.rows, end) = (rows, PieceKind.End(cells));
        Open(Ladder.Cell).Clear(rows, Ladder.Cell.First, end);
    }

    /// <summary>The rows of a kind that is still in use.</summary>
    public Rows<double> this[PieceKind kind]
    {
        get
        {
            int slot = 0;
            for (; slots[slot].Kind != kind; slot++) { }

            return slots[slot].Rows;
        }
    }

    /// <summary>Rows for the next kind. The caller sets them at the kind's own starts.</summary>
    public Rows<double> Open(PieceKind kind)
    {
        int free = 0;
        for (; free < slots.Count && slots[free].IsNeededBy(kind); free++) { }

        if (free == slots.Count)
        {
            slots.Add(new(Rows<double>.Rent(rows, -Ladder.Longest, end + Ladder.Longest), kind));
        }

        Slot slot = slots[free];
        (int first, int beyond) = (kind.First, slot.Zeros);
        foreach (PieceKind whole in kind.Wholes)
        {
            // A part lies at the start of its whole, or at its end, where only the rounding to runs reads further.
            bool leads = (whole.HeadAt == 0 ? whole.Head : whole.Block) == kind;
            first = Math.Min(first, leads ? whole.First : kind.First - PieceKind.Run);
            beyond = Math.Max(beyond, whole.Length - kind.Length);
        }

        slot.Rows.Clear(rows, first, kind.First);
        slot.Rows.Clear(rows, end + slot.Zeros, end + beyond);
        (slot.Kind, slot.Zeros) = (kind, beyond);
        return slot.Rows;
    }

    public void Dispose() => slots.ForEach(slot => slot.Rows.Return());

    private sealed class Slot(Rows<double> rows, PieceKind kind)
    {
        public Rows<double> Rows => rows;

        public PieceKind Kind { get; set; } = kind;

        /// <summary>The starts after the end that have been cleared. No kind writes there.</summary>
        public int Zeros { get; set; }

        /// <summary>Whether a kind, or one after it, is made of this one.</summary>
        public bool IsNeededBy(PieceKind next) => Kind.Wholes is [.., var last] && last.Number >= next.Number;
    }
}
