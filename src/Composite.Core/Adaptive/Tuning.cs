using Composite.Core.Adaptive.LevelSets;
using Composite.Core.Adaptive.Pieces;
using Composite.Core.Adaptive.Spectrum;
using Composite.Core.Adaptive.Texture;

namespace Composite.Core.Adaptive;

/// <summary>
/// The constants of all stages for one number of dimensions. Every double in this tree is open to
/// <c>build.fsx tune</c>. A length is a half-width in cells of the finest axis; a value or a variance is in units of
/// the noise.
/// </summary>
internal sealed record Tuning(
    LevelSetTuning LevelSets,
    PieceTuning? Pieces,
    TextureTuning Texture,
    SpectrumTuning Spectrum
)
{
    public static Tuning For(int rank) =>
        new(LevelSetTuning.For(rank), PieceTuning.For(rank), TextureTuning.For(rank), SpectrumTuning.For(rank));
}
