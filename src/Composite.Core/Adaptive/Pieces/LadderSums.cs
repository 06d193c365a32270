namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// Room for sums over the pieces of each kind in turn, up the ladder. A kind's rows are kept until the last kind that
/// is made of it, and are zero at the starts beyond its own, where a piece holds no cell.
/// </summary>
/// <remarks>
/// The sums are doubles. A piece is judged by its residual, which may be 10⁻¹² of the sum of its squared values.
/// </remarks>
internal sealed class LadderSums(PieceKind[] kinds, int cells, int rows) : IDisposable
{
    private readonly int first = kinds.Min(kind => kind.First),
        end = PieceKind.End(cells);

    private readonly List<Slot> slots = [];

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
    public Rows<double> Open(int index)
    {
        PieceKind kind = kinds[index];
        int lastUse = kinds.Length - 1;
        for (; lastUse > index && kinds[lastUse].Head != kind && kinds[lastUse].Block != kind; lastUse--) { }

        foreach (Slot slot in slots)
        {
            if (slot.LastUse < index)
            {
                Clear(slot.Rows, Math.Min(slot.Kind.First, kind.First), kind.First);
                (slot.Kind, slot.LastUse) = (kind, lastUse);
                return slot.Rows;
            }
        }

        var fresh = Rows<double>.Rent(rows, first, end - first);
        slots.Add(new(fresh) { Kind = kind, LastUse = lastUse });
        Clear(fresh, first, kind.First);
        Clear(fresh, end, end - first);
        return fresh;
    }

    /// <summary>Rows for the single cell, all zero.</summary>
    public Rows<double> OpenFirst()
    {
        Rows<double> single = Open(0);
        Clear(single, kinds[0].First, end);
        return single;
    }

    public void Dispose() => slots.ForEach(slot => slot.Rows.Return());

    private void Clear(Rows<double> sums, int from, int to)
    {
        for (int row = 0; row < rows; row++)
        {
            sums.Span(row, from, to).Clear();
        }
    }

    private sealed class Slot(Rows<double> rows)
    {
        public Rows<double> Rows => rows;

        public required PieceKind Kind { get; set; }

        public int LastUse { get; set; }
    }
}
