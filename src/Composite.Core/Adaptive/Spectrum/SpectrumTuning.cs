namespace Composite.Core.Adaptive.Spectrum;

/// <summary>
/// The Wiener filter. Its share has the odds Odds · exp(−sparsity / Sparsity) · (v / R)^Doubt / R^Faintness, where R is
/// its risk and v the variance of the estimate so far.
/// </summary>
/// <param name="Side">The cells along each axis of a window. Windows overlap by half.</param>
/// <param name="Reach">The half-width over which a spectrum is averaged, in strides of the windows.</param>
/// <param name="Odds">The factor on the odds.</param>
/// <param name="Sparsity">The sparsity that divides them by e.</param>
/// <param name="Doubt">The power in which a noisy estimate so far raises them.</param>
/// <param name="Faintness">The power in which a faint signal raises them: it hides its structure.</param>
/// <param name="Evidence">They fade below this weight of frequencies at which signal and noise are alike.</param>
internal sealed record SpectrumTuning(
    int Side,
    int Reach,
    double Odds,
    double Sparsity,
    double Doubt,
    double Faintness,
    double Evidence
)
{
    private static readonly SpectrumTuning Signal = new(
        Side: 128, Reach: 24, Odds: 2.2, Sparsity: 0.3, Doubt: 2.5, Faintness: 1.55, Evidence: 0.45);

    private static readonly SpectrumTuning Image = new(
        Side: 24, Reach: 7, Odds: 0.43, Sparsity: 0.047, Doubt: 0.9, Faintness: 1.4, Evidence: 0.7);

    private static readonly SpectrumTuning Volume = new(
        Side: 16, Reach: 3, Odds: 1, Sparsity: 0.05, Doubt: 1, Faintness: 1.3, Evidence: 2);

    public int Stride => Side / 2;

    public static SpectrumTuning For(int rank) => rank switch { <= 1 => Signal, 2 => Image, _ => Volume };
}
