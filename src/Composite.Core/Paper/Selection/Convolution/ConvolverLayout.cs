using Composite.Core.Tiles;
using static Composite.Core.Paper.Selection.Convolution.Fft;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>
/// The sizes of a <see cref="Convolver"/>, known before anything is allocated. Lengths count singles.
/// </summary>
/// <param name="Size">The period along each axis.</param>
/// <param name="Kept">The cells, from the first on, at which results are wanted.</param>
/// <param name="Signals">The number of signals that are held at once.</param>
/// <param name="Filters">The number of filters that are held at once.</param>
/// <param name="Even">Whether every filter is even, so that its spectrum is real.</param>
/// <param name="Batch">The most products in one call.</param>
internal sealed record ConvolverLayout(Extent Size, Extent Kept, int Signals, int Filters, bool Even, int Batch)
{
    public int Blocks => (Size.Rows / 2 / Lanes) + 1;

    public int StripsPerLayer => StripsOf(Kept.Columns);

    public int Strips => Kept.Layers * StripsPerLayer;

    public int StripLength => Kept.Rows * Convolver.StripColumns;

    /// <summary>One result at all kept cells.</summary>
    public long ResultLength => (long)Strips * StripLength;

    public long ImageLength => (long)Size.Layers * Size.Rows * StripsOf(Size.Columns) * Convolver.StripColumns;

    public long SpectrumLength => (long)Blocks * Size.Layers * Size.Columns * Element;

    public long FilterLength => SpectrumLength / (Even ? 2 : 1);

    public long HalfTransformedLength => ImageLength / Size.Rows * Blocks * Element;

    public long HalfInvertedLength => (long)Strips * Convolver.StripColumns * Blocks * Element;

    public double Bytes =>
        sizeof(float)
        * (
            ImageLength
            + HalfTransformedLength
            + ((double)Signals * SpectrumLength)
            + ((double)Filters * FilterLength)
            + ((double)Batch * HalfInvertedLength)
        );

    public static int StripsOf(int columns) => (columns + Convolver.StripColumns - 1) / Convolver.StripColumns;

    /// <summary>A fast period for the kept cells and a margin, with room for whole strips.</summary>
    public static Extent Period(Extent kept, Extent margin) =>
        new(
            FastLength(kept.Layers + margin.Layers),
            FastLength(kept.Rows + margin.Rows),
            FastLength(Math.Max(kept.Columns + margin.Columns, StripsOf(kept.Columns) * Convolver.StripColumns))
        );
}
