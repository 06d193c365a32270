namespace Composite.Core;

internal sealed record Shape(double Reach, double[] Widths);

internal sealed record Sweep(double Scale, int FirstPass, Shape[] Shapes);

internal sealed record Family(double[] Round, Sweep[] Sweeps);

internal sealed record Tuning
{
    public static Tuning[] ByRank { get; } =
    [
        new() { Finest = new([1, 3, 5, 8], []), Coarser = new([4, 6, 9], []), Halvings = 7, Halo = 4096, TileSide = 131072, Window = [8, 0, 1], CoarseWindow = 16 },
        new()
        {
            Finest = new([1, 2.6, 4.5], [
                new(14, 0, [new(5, [1, 2.6]), new(13, [1, 2.6, 4.5])]),
                new(40, 1, [new(28, [1, 2.6, 4.5]), new(64, [1, 2.6, 4.5])])]),
            Coarser = new([3.5, 6], [new(24, 0, [new(8, [3.5]), new(18, [3.5, 6]), new(36, [3.5, 6])])]),
            Halvings = 3, Halo = 96, TileSide = 1344,
        },
        new()
        {
            Finest = new([1, 2.6, 4.5], [new(8, 0, [new(4, [1, 2.6]), new(9, [1, 2.6, 4.5])]), new(16, 1, [new(22, [1, 2.6, 4.5])])]),
            Coarser = new([3.5, 6], [new(8, 0, [new(6, [3.5]), new(14, [3.5, 6])])]),
            Halvings = 2, Halo = 24, TileSide = 128, Window = [3.6, 0.1, 0.4], CoarseWindow = 6, Caution = [8, 3, 1.5],
        },
    ];

    public required Family Finest { get; init; }
    public required Family Coarser { get; init; }
    public int Halvings { get; init; }
    public double[] Limit { get; init; } = [1, 2, 0.25];
    public BlendTuning Blend { get; init; } = new(16, 3.5, 0.05, 0.022, 0.25, 0.77);
    public TextureTuning Texture { get; init; } = new(15, 4, 4, 16, 16, 1, 2.7, 1, 0.5, 0.2, 0.35);
    public int Halo { get; init; }
    public int TileSide { get; init; }
    public int Alignment => 1 << Math.Max(Halvings, 2);
    public static Tuning For(int rank) => ByRank[rank - 1];
    public double Newton { get; init; } = 3;
    public double Twice { get; init; } = 1;
    public double BorderCaution { get; init; } = -0.3;
    public double BorderZone { get; init; } = 4;
    public double[] Caution { get; init; } = [5, 3, 2, 1.5];
    public double[] Power { get; init; } = [3, 3, 3, 3, 3, 3];
    public double[] Window { get; init; } = [3.5, 0.1, 0.4];
    public double CoarseWindow { get; init; } = 10;
    public double CoarseDeviation { get; init; } = 0.7;
    public double FirstWindow { get; init; } = 3.6;
    public double GradientWindow { get; init; } = 1.7;
    public double TensorSlopePenalty { get; init; } = 0.3;
    public double[] Penalties { get; init; } = [0.01, 0.1];
    public double[] BorderPenalties { get; init; } = [0.05, 1];
    public double ReachExtent { get; init; } = 1.4;
    public double ProfilePower { get; init; } = 2;
    public double BorderReach { get; init; } = 0.25;
    public double BorderPower { get; init; } = 4;
    public double UpRadius { get; init; } = 2;
    public double UpBorder { get; init; } = 2;
}

internal sealed record BlendTuning(double Window, double Own, double Offset, double Ridge, double Stein, double Energy);

internal sealed record TextureTuning(int Radius, int Stride, int Stride2, int Size, int Size2, int Sparse, double Threshold, double Wiener, double Taper, double Guide, double Raw);
