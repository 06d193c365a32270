using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Finds f and G on a grid: many starts on few cells, the best of them on more cells and with as many terms as it can
/// use, and then on all cells.
/// </summary>
/// <param name="shape">The lengths of two or three axes.</param>
/// <param name="data">The values, in units of the noise and finite everywhere.</param>
/// <param name="pilot">The default estimator's fit of them. It speaks for the cells that a subgrid leaves out.</param>
/// <param name="weights">The precision of each cell.</param>
internal sealed class GridSearch(int[] shape, double[] data, double[] pilot, double[] weights)
{
    /// <summary>The starts that get a few rounds. The best two of them get more.</summary>
    private const int Places = 4;

    /// <summary>
    /// The pilot's errors agree between neighbours, so a cell of it stands for this many times fewer.
    /// </summary>
    private const double Redundancy = 4;

    /// <summary>The cells on which the starts compete, and those on which the terms are chosen.</summary>
    private const int FewCells = 12_000,
        MoreCells = 70_000;

    /// <summary>G gets more terms while the data determine this share of those of its highest degrees.</summary>
    private const double Crowded = 0.25;

    /// <summary>The total degrees within which starts are sought, besides that of the first basis.</summary>
    private static readonly int[] StartDegrees = [1, 2, 3, 4, 6, 8];

    /// <summary>The total degrees that G may have in turn: about 100, 250 and 550 terms.</summary>
    private int[] Degrees => shape.Length == 2 ? [13, 21, 32] : [7, 10, 13];

    /// <summary>The knots of a link: enough for a cusp, and for a layer in every cell of a long grid.</summary>
    public static int Knots(int cells) => (int)Math.Clamp(4 * Math.Sqrt(cells), 8, 2048);

    /// <summary>About 30 terms, which cannot follow a fringe.</summary>
    public static GridBasis LightBasis(Subgrid cells) => new(cells, cells.Shape.Length == 2 ? 6 : 4);

    public (Alternation Fit, GridBasis Basis) Run(Workload work)
    {
        Subgrid few = new(shape, FewCells),
            all = new(shape, int.MaxValue),
            more = all.Count <= 4 * MoreCells ? all : new(shape, MoreCells);
        Alternation[] rivals = Contest(few, work);
        work.Report(0.3);

        int degree = Degrees[0];
        var basis = new GridBasis(more, degree);
        Sample sample = Sample(more);
        Alternation Carry(Alternation from, Subgrid cells, Workload work) =>
            new(
                basis,
                sample,
                from.Ridge.Coefficients,
                from.Lighting is null
                    ? null
                    : new Lighting(LightBasis(cells), sample, from.Lighting.Coefficients, work),
                work
            );

        Alternation fit = Starts.Heat(
            rivals.Select(rival => Carry(rival, more, work)),
            rivals.Length,
            (rival, alone) => rival.Run(3, alone).Relink().Run(5, alone),
            work
        )[0];
        foreach (int next in Degrees[1..])
        {
            double[] top = [.. fit.Ridge.Used.Where((_, term) => basis.Terms[term].Group >= degree - 1)];
            if (top.Length == 0 || top.Average() < Crowded)
            {
                break;
            }

            basis = new GridBasis(more, next);
            Alternation finer = Carry(fit, more, work).Run(2, work).Relink().Run(6, work);
            if (!(finer.Risk < fit.Risk))
            {
                basis = new GridBasis(more, degree);
                break;
            }

            (fit, degree) = (finer, next);
        }

        work.Report(0.6);
        if (more.Count < all.Count)
        {
            (basis, sample) = (new GridBasis(all, degree), Sample(all));
            double[] precisions = fit.Ridge.Precisions;
            fit = Carry(fit, all, work);
            precisions.CopyTo(fit.Ridge.Precisions, 0);
        }

        fit.Relink().Run(Math.Clamp(2_000_000 / all.Count, 2, 8), work).Relink();
        return (fit, basis);
    }

    /// <summary>The best fit without lighting, and the best with it unless that is no better.</summary>
    private Alternation[] Contest(Subgrid cells, Workload work)
    {
        Sample sample = Sample(cells);
        GridBasis basis = new(cells, Degrees[0]),
            slow = LightBasis(cells);
        int[] sizes =
        [
            .. StartDegrees.Append(Degrees[0]).Select(degree => basis.Terms.Count(term => term.Group <= degree)),
        ];
        var winners = new Alternation[2];
        work.For(
            winners.Length,
            side =>
            {
                Workload alone = work with { Threads = 1 };
                Lighting? light = side == 0 ? null : new Lighting(slow, sample, null, alone);
                var (crossing, whole) = Alignment.Of(
                    basis,
                    cells,
                    pilot,
                    sample.Weights,
                    light is null ? null : Slopes(slow, light.Coefficients.Offset, cells),
                    alone
                );
                List<double[]> starts = Starts.Parallel(basis.Terms, crossing, whole, sizes);
                if (light is null)
                {
                    starts.Add(Starts.Monotone(basis, sample, alone));
                }

                var fits = starts.Select(start => new Alternation(
                    basis,
                    sample,
                    start,
                    light is null ? null : new Lighting(slow, sample, light.Coefficients, alone),
                    alone
                ));
                winners[side] = Starts.Heat(
                    Starts.Heat(fits, Places, (fit, one) => fit.Run(3, one), alone),
                    2,
                    (fit, one) => fit.Run(6, one),
                    alone
                )[0];
            }
        );
        return winners[1].Risk < winners[0].Risk ? winners : winners[..1];
    }

    private double[][] Slopes(GridBasis basis, double[] coefficients, Subgrid cells) =>
        [
            .. shape.Select(
                (_, axis) =>
                {
                    double[] slopes = new double[cells.Count];
                    basis.Differentiate(coefficients, axis, slopes, Workload.Serial);
                    Vectors.Scale(2.0 / shape.Max(), slopes);
                    return slopes;
                }
            ),
        ];

    private Sample Sample(Subgrid cells) =>
        new(
            cells.Pick(cells.Thinning > 1 ? pilot : data),
            cells.Pick(weights),
            Math.Min(1, Redundancy / cells.Thinning),
            Knots(cells.Count)
        );
}
