using System.IO.Hashing;
using System.Text;
using Composite.Core;

namespace Composite.Accuracy.Cases;

/// <summary>The simulated cases. Each entry gives both halves a case of the same kind, noise and shape.</summary>
internal static class Simulations
{
    private static readonly double[] Sigmas = [0.02, 0.06, 0.12, 0.25];

    private static readonly int[][] CurveShapes = [[300], [1024], [3000]];
    private static readonly int[][] ImageShapes = [[64, 64], [128, 128], [90, 120], [160, 144], [96, 96]];
    private static readonly int[][] VolumeShapes = [[32, 32, 32], [24, 40, 36], [36, 28, 30]];

    public static IEnumerable<Case> All() =>
        [
            .. InWhiteNoise("1d-composite", Functions.Curves, CurveShapes, levels: 4),
            .. InWhiteNoise("1d-scenes", Scenes.Fields, CurveShapes, levels: 2),
            .. InOtherNoise("1d", [[1024], [600], [1500]], Functions.Curves, Scenes.Fields),
            .. InWhiteNoise("1d-large", Functions.Curves[..4], [[20_000], [50_000]], levels: 1),
            .. InWhiteNoise("2d-composite", Functions.Surfaces, ImageShapes, levels: 3),
            .. InWhiteNoise("2d-scenes", [.. Scenes.Fields, .. Scenes.Threads], ImageShapes[1..], levels: 2),
            .. InWhiteNoise("2d-leaves", Scenes.Leaves, ImageShapes[1..], levels: 2),
            .. InOtherNoise(
                "2d",
                [[128, 128], [96, 112]],
                Functions.Surfaces,
                [.. Scenes.Threads, .. Scenes.Leaves, .. Scenes.Fields]
            ),
            .. InWhiteNoise("2d-large", Functions.Surfaces[..3], [[512, 512], [1024, 1024], [256, 384]], levels: 1),
            .. InWhiteNoise("2d-large", [Scenes.Fields[1], Scenes.Leaves[1]], [[256, 256], [384, 384]], levels: 1),
            .. InWhiteNoise("3d-composite", Functions.Volumes, VolumeShapes, levels: 2),
            .. InWhiteNoise("3d-scenes", Scenes.Fields, VolumeShapes, levels: 1),
            .. InOtherNoise("3d", VolumeShapes, [.. Functions.Volumes, Scenes.Fields[1], Scenes.Fields[4]]),
            .. InWhiteNoise("3d-large", Functions.Volumes[..3], [[64, 64, 64], [40, 80, 72]], levels: 1),
        ];

    /// <summary>Whether a case is too slow for a search, which fits it hundreds of times.</summary>
    public static bool IsLarge(Case problem) => problem.Group.EndsWith("-large", StringComparison.Ordinal);

    /// <summary>Each truth at so many levels of noise. Levels and shapes are taken in turn.</summary>
    private static IEnumerable<Case> InWhiteNoise(string group, Twins[] truths, int[][] shapes, int levels) =>
        Enumerable
            .Range(0, truths.Length * levels)
            .SelectMany(i => Both(group, truths[i / levels], Noises.White(InTurn(Sigmas, i)), InTurn(shapes, i), true));

    /// <summary>Each kind of noise on one truth of each list. Truths and shapes are taken in turn.</summary>
    private static IEnumerable<Case> InOtherNoise(string rank, int[][] shapes, params Twins[][] lists) =>
        Noises
            .Groups.SelectMany(group => group.Kinds, (group, noise) => (Group: $"{rank}-{group.Group}", Noise: noise))
            .SelectMany(
                (kind, i) =>
                    lists.SelectMany(list => Both(kind.Group, InTurn(list, i), kind.Noise, InTurn(shapes, i), false))
            );

    private static T InTurn<T>(T[] choices, int turn) => choices[turn % choices.Length];

    private static IEnumerable<Case> Both(string group, Twins twins, Corruption noise, int[] shape, bool isWhite) =>
        Enum.GetValues<Split>()
            .Select(split =>
            {
                string name = $"{group}/{twins[split].Name}/{noise.Name}/{string.Join('x', shape)}";
                return new Case(group, name, split, shape, isWhite, new(() => Draw(name, twins[split], noise, shape)))
                {
                    Redraw = draw => Draw($"{name}/{draw}", twins[split], noise, shape),
                };
            });

    /// <summary>The name is the seed, so a case's data do not depend on which others run.</summary>
    private static Pair Draw(string name, Truth truth, Corruption noise, int[] shape)
    {
        var random = new Random((int)(Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)) >> 1));
        double[] clean = Arrays.ToUnitRange(truth.Draw(shape, random));
        Grid noisy = Grid.Wrap(shape, noise.Spoil(clean, shape, random));
        return new(noisy, noise.Mean is { } mean ? [.. clean.Select(mean)] : clean);
    }
}
