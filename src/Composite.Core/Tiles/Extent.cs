namespace Composite.Core.Tiles;

/// <summary>A position or size in cells along three slots, which is how all kernels see one to three axes.</summary>
/// <remarks>Fewer axes take the last slots: a signal is one row, and an image one layer.</remarks>
internal readonly record struct Extent(int Layers, int Rows, int Columns)
{
    public const int Slots = 3;

    public int Longest => Math.Max(Layers, Math.Max(Rows, Columns));

    public int SquaredLength => (Layers * Layers) + (Rows * Rows) + (Columns * Columns);

    public long Count => (long)Layers * Rows * Columns;

    public int this[int axis] =>
        axis == 0 ? Layers
        : axis == 1 ? Rows
        : Columns;

    public static Extent Of(Func<int, int> along) => new(along(0), along(1), along(2));

    /// <summary>One to three numbers, preceded by a value for the axes that they lack.</summary>
    public static Extent Of(ReadOnlySpan<int> last, int absent) =>
        new(last.Length > 2 ? last[^3] : absent, last.Length > 1 ? last[^2] : absent, last[^1]);

    public int[] Last(int rank) => new[] { Layers, Rows, Columns }[^rank..];

    /// <summary>The row-major index of a cell in a box of this size.</summary>
    public int Index(int layer, int row, int column) => (((layer * Rows) + row) * Columns) + column;

    /// <summary>The cell with a row-major index in a box of this size.</summary>
    public Extent Cell(int index) => new(index / Columns / Rows, index / Columns % Rows, index % Columns);

    /// <summary>This position after so many steps.</summary>
    public Extent Plus(Extent step, int times) =>
        new(Layers + (times * step.Layers), Rows + (times * step.Rows), Columns + (times * step.Columns));

    /// <summary>Something for each slot, from the slot and its length.</summary>
    public T[] BySlot<T>(Func<int, int, T> make) => [make(0, Layers), make(1, Rows), make(2, Columns)];

    public bool Contains(int layer, int row, int column) =>
        (uint)layer < (uint)Layers && (uint)row < (uint)Rows && (uint)column < (uint)Columns;
}
