using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>From the spectrum of tapered blocks to the filter that gives white noise that spectrum.</summary>
internal static class NoiseKernel
{
    /// <summary>The even filter, on the last axes of a block.</summary>
    public static NoiseCorrelation Of(double[] spectrum, Extent sides, int rank)
    {
        Extent box = Extent.Of(slot => (sides[slot] - 1) | 1);
        double[] root = Array.ConvertAll(Sharpened(spectrum, sides), Math.Sqrt);
        double[][][] Waves(bool[] sine) =>
            sides.BySlot((slot, side) =>
                AxisProduct.Matrix(box[slot], side, (tap, k) =>
                    Math.Cos((Math.Tau * k * (tap - (box[slot] / 2)) / side) - (sine[slot] ? Math.PI / 2 : 0))
                )
            );

        // cos(a + b + c) is the product of the cosines, less each product with two sines.
        double[] taps = AxisProduct.Apply(root, Waves([false, false, false]));
        for (int slot = 0; slot < Extent.Slots; slot++)
        {
            AxisProduct.AddMultiple(-1, AxisProduct.Apply(root, Waves([slot != 0, slot != 1, slot != 2])), taps);
        }

        return new NoiseCorrelation(Grid.Wrap(box.Last(rank), taps));
    }

    /// <summary>Undoes most of the taper's blur, by one step of Richardson and Lucy's iteration.</summary>
    private static double[] Sharpened(double[] spectrum, Extent sides)
    {
        // The taper spreads a frequency with a variance of a quarter of a bin.
        double[] blurred = AxisProduct.Apply(spectrum, sides.BySlot((_, side) =>
            AxisProduct.Matrix(side, side, (to, from) =>
                (to == from ? 0.75 : 0) + ((to + 1) % side == from ? 0.125 : 0) + ((from + 1) % side == to ? 0.125 : 0)
            )
        ));
        return [.. spectrum.Zip(blurred, (power, spread) => power * power / spread)];
    }
}
