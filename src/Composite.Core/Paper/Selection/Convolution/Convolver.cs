using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;
using static Composite.Core.Paper.Selection.Convolution.Fft;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>Receives one strip of one product: a row of 32 singles for each kept row.</summary>
internal unsafe delegate void StripSink(int product, int strip, float* rows);

/// <summary>One filter, or the convolution of two, by their indices. An absent second filter is −1.</summary>
internal readonly record struct FilterProduct(int First, int Second = -1);

/// <summary>
/// Applies filters and products of two filters to a periodic box of cells: out(x) = Σ filter(t)·signal(x + t).
/// A product costs one real inverse transform, whatever the filters' size.
/// </summary>
/// <remarks>
/// Cells are held in strips: 32 columns of one layer, row after row. A strip is also a line of <see cref="Fft"/>
/// elements, with 16 columns as real parts and 16 as imaginary parts. Spectra are held in blocks of 16 row frequencies,
/// one in each lane. A batch of products passes block by block, then strip by strip, so that what the products have in
/// common is read from memory once. Threads share the blocks and strips of one box, so memory does not grow with them.
/// </remarks>
internal sealed unsafe class Convolver
{
    public const int StripColumns = Element;

    /// <summary>The fewest cells in a step for which waking other threads pays.</summary>
    private const int ParallelCells = 100_000;

    /// <summary>A batch of half-inverted products beyond this size has left the caches when it is read.</summary>
    private const int CachedBytes = 24 << 20;

    private readonly Workload work;
    private readonly Extent size;
    private readonly bool even;
    private readonly bool streams;
    private readonly int blocks;
    private readonly int imageStrips;
    private readonly Fft acrossLayers;
    private readonly Fft acrossRows;
    private readonly Fft acrossColumns;
    private readonly float* image;
    private readonly float* halfTransformed;
    private readonly float* lastFilter;
    private readonly Planes signals;
    private readonly Planes filters;
    private readonly Planes halfInverted;
    private readonly Planes scratch;

    /// <param name="layout">The sizes.</param>
    /// <param name="arena">The memory.</param>
    /// <param name="work">The threads.</param>
    /// <param name="shared">Room for all filters but the last, if other convolvers use them too.</param>
    public Convolver(ConvolverLayout layout, Arena arena, Workload work, Planes? shared = null)
    {
        (Layout, size, even, blocks) = (layout, layout.Size, layout.Even, layout.Blocks);
        this.work = work with { Threads = Math.Min(work.Threads, Environment.ProcessorCount) };
        streams = sizeof(float) * layout.Batch * layout.HalfInvertedLength > CachedBytes;
        imageStrips = ConvolverLayout.StripsOf(size.Columns);
        (acrossLayers, acrossRows, acrossColumns) = (new(size.Layers), new(size.Rows), new(size.Columns));
        image = arena.Allocate(layout.ImageLength);
        halfTransformed = arena.Allocate(layout.HalfTransformedLength);
        signals = arena.Allocate(layout.Signals, layout.SpectrumLength);
        filters = shared ?? arena.Allocate(layout.Filters - 1, layout.FilterLength);
        lastFilter = arena.Allocate(layout.FilterLength);
        halfInverted = arena.Allocate(layout.Batch, layout.HalfInvertedLength);
        scratch = arena.Allocate(this.work.Threads, Math.Max(BlockElements + Lanes, size.Rows) * (long)Element);
        NativeClear(image, layout.ImageLength);
    }

    public ConvolverLayout Layout { get; }

    private int BlockElements => size.Layers * size.Columns;

    /// <summary>A cell of the image that the next signal or filter is made from. Indices wrap around.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Cell(int layer, int row, int column)
    {
        uint wrapped = (uint)Wrap(column, size.Columns);
        nint strip = (Wrap(layer, size.Layers) * imageStrips) + (int)(wrapped / StripColumns);
        return ref image[(((strip * size.Rows) + Wrap(row, size.Rows)) * StripColumns) + (wrapped % StripColumns)];
    }

    /// <summary>Takes the image as a signal, and clears it.</summary>
    public void SetSignal(int index) => Forward(signals[index], 0.5f / size.Count, -0.5f / size.Count);

    /// <summary>Takes the image as a filter, and clears it.</summary>
    public void SetFilter(int index) => Forward(Filter(index), 0.5f, even ? 0 : 0.5f);

    /// <summary>Computes a batch of products. One thread hands all products of a strip to the sink, in order.</summary>
    public void Apply(int signal, FilterProduct[] products, StripSink sink)
    {
        var team = Team(products.Length);
        int jobsPerBlock = blocks >= 4 * team.Threads ? 1 : products.Length,
            perJob = products.Length / jobsPerBlock;
        team.For(blocks * jobsPerBlock, (job, worker) =>
        {
            for (int index = job % jobsPerBlock * perJob, end = index + perJob; index < end; index++)
            {
                InvertBlock(signals[signal], products[index], job / jobsPerBlock, scratch[worker], halfInverted[index]);
            }
        });
        team.For(Layout.Strips, (strip, worker) =>
        {
            for (int index = 0; index < products.Length; index++)
            {
                InvertStrip(halfInverted[index], strip, scratch[worker]);
                sink(index, strip, scratch[worker]);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wrap(int index, int period) =>
        (uint)index < (uint)period ? index : ((index % period) + period) % period;

    private static void NativeClear(float* start, long count) =>
        NativeMemory.Clear(start, (nuint)(count * sizeof(float)));

    private float* Filter(int index) => index == Layout.Filters - 1 ? lastFilter : filters[index];

    private Workload Team(int transforms) => size.Count * transforms < ParallelCells ? work with { Threads = 1 } : work;

    private void Forward(float* spectrum, float real, float imaginary)
    {
        long blockLength = (long)BlockElements * (imaginary == 0 ? Lanes : Element);
        var team = Team(1);
        team.For(size.Layers * imageStrips, (strip, worker) => TransformStrip(strip, scratch[worker]));
        team.For(blocks, (block, worker) =>
        {
            float* source = halfTransformed + ((long)block * size.Layers * imageStrips * StripColumns * Element);
            CopyToSlots(source, imageStrips * StripColumns, 1, 1, scratch[worker]);
            acrossLayers.Transform(work.Width, scratch[worker], size.Columns);
            for (long layer = 0; layer < size.Layers; layer++)
            {
                acrossColumns.Transform(work.Width, scratch[worker] + (layer * size.Columns * Element));
            }

            CopyToSlots(scratch[worker], size.Columns, real, imaginary, spectrum + (block * blockLength));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformStrip(int strip, float* line)
    {
        float* split = stackalloc float[StripColumns * Element],
            right = split + (Lanes * Element);
        var cells = new Span<float>(image + ((long)strip * size.Rows * StripColumns), size.Rows * StripColumns);

        // A filter leaves most strips empty.
        bool empty = !MemoryMarshal.AsBytes(cells).ContainsAnyExcept((byte)0);
        if (!empty)
        {
            Simd.Run(work.Width, new SlotCopy(image + ((long)strip * cells.Length), acrossRows.Slots, 1, 1, line));
            acrossRows.Transform(work.Width, line);
            cells.Clear();
        }

        for (int block = 0; block < blocks; block++)
        {
            float* target =
                halfTransformed + ((((long)block * size.Layers * imageStrips) + strip) * StripColumns * Element);
            if (empty)
            {
                NativeClear(target, StripColumns * Element);
                continue;
            }

            Simd.Run(work.Width, new SpectrumSplit(line, size.Rows, block * Lanes, split, right));
            Transpose(work.Width, split, target);
            Transpose(work.Width, right, target + (Lanes * Element));
        }
    }

    private void CopyToSlots(float* source, int layerElements, float real, float imaginary, float* destination)
    {
        long layerLength = (long)size.Columns * (imaginary == 0 ? Lanes : Element);
        for (int layer = 0; layer < size.Layers; layer++)
        {
            float* from = source + ((long)layer * layerElements * Element);
            float* to = destination + (acrossLayers.Slots[layer] * layerLength);
            Simd.Run(work.Width, new SlotCopy(from, acrossColumns.Slots, real, imaginary, to));
        }
    }

    /// <summary>
    /// Multiplies one block, inverts it across layers and columns, and deals the kept columns to their strips.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertBlock(float* signal, FilterProduct product, int block, float* slab, float* destination)
    {
        var width = work.Width;
        long first = (long)block * BlockElements,
            filter = first * (even ? Lanes : Element);
        float* second = product.Second < 0 ? null : Filter(product.Second) + filter;
        var source = new Products(signal + (first * Element), Filter(product.First) + filter, second, even);
        if (size.Layers > 1)
        {
            acrossLayers.Transform(width, slab, size.Columns, in source);
        }

        destination += block * Lanes * Element;
        float* square = slab + ((long)BlockElements * Element);
        for (int layer = 0, halves = 2 * Layout.StripsPerLayer; layer < Layout.Kept.Layers; layer++)
        {
            float* line = slab + ((long)layer * size.Columns * Element);
            if (size.Layers > 1)
            {
                acrossColumns.Transform(width, line);
            }
            else
            {
                acrossColumns.Transform(width, line, 1, in source);
            }

            for (int half = 0; half < halves; half++, line += Lanes * Element, destination += blocks * Lanes * Element)
            {
                Transpose(width, line, streams ? square : destination);
                if (streams)
                {
                    Streaming.Copy(square, destination, Lanes * Element);
                }
            }
        }

        Streaming.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertStrip(float* source, int strip, float* line)
    {
        long half = (long)blocks * Lanes * Element;
        float* left = source + (2 * half * strip);
        Simd.Run(work.Width, new SpectrumJoin(left, left + half, acrossRows.Slots, line));
        acrossRows.Transform(work.Width, line);
    }

    private readonly struct Products(float* signal, float* one, float* other, bool real) : ILineSource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Fill(VectorWidth width, int first, int count, float* elements)
        {
            nint cell = (nint)first * Element,
                factor = real ? cell / 2 : cell;
            float* second = other == null ? null : other + factor;
            Simd.Run(width, new SpectrumProduct(signal + cell, one + factor, second, real, count, elements));
        }
    }
}
