using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>f(G) at scattered points, with the joint uncertainty of f and G from a linearisation at the fit.</summary>
/// <param name="Vocabulary">The terms of G.</param>
/// <param name="Index">Their coefficients.</param>
/// <param name="Link">f.</param>
/// <param name="LinkError">The standard error of f with G known.</param>
/// <param name="Root">
/// The rows of a lower triangle W, where WᵀW is the covariance of the coefficients of f and then of G.
/// </param>
internal sealed record Composed(Vocabulary Vocabulary, double[] Index, Spline Link, Spline LinkError, double[][] Root)
{
    /// <summary>Rows whose derivatives are held at once.</summary>
    private const int Slab = 2048;

    /// <returns>The model, and the leverages of so many of the first points.</returns>
    public static (Composed Model, double[] Leverages) Of(
        Alternation fit,
        Vocabulary vocabulary,
        Dense design,
        int checks,
        Workload work
    )
    {
        LinkFit link = fit.Link;
        var model = new Composed(
            vocabulary,
            fit.Ridge.Coefficients,
            link.Curve,
            Core.Link.Errors(link, fit.Variance),
            []
        );
        int knots = link.Equations.Knots,
            size = knots + design.Columns;
        var precision = new Dense(size, size);
        for (int start = 0; start < design.Rows; start += Slab)
        {
            Dense derivatives = model.Derivatives(design, start, Math.Min(Slab, design.Rows - start));
            derivatives.AddGram(fit.Sample.Weights.AsSpan(start), precision, work);
            derivatives.Return();
        }

        double[] band = new double[knots * LinkEquations.Band];
        link.Penalty.AddTo(band, link.Equations.Mass);
        for (int i = 0; i < knots; i++)
        {
            Vectors.Add(
                1,
                band.AsSpan(i * LinkEquations.Band, Math.Min(LinkEquations.Band, knots - i)),
                precision.From(i, i)
            );
        }

        Vectors.Scale(1 / fit.Variance, precision.Values);
        for (int term = 0; term < design.Columns; term++)
        {
            precision[knots + term, knots + term] += fit.Ridge.Precisions[term];
        }

        Dense root = new Cholesky(precision).InverseRoot(work);
        model = model with
        {
            Root = [.. Enumerable.Range(0, size).Select(row => root.Row(row)[..(row + 1)].ToArray())],
        };
        double[] variances = model.Variances(design.Slice(0, checks));
        return (model, Vectors.Of(checks, i => variances[i] * fit.Sample.Weights[i] / fit.Variance));
    }

    /// <summary>The variance of f(G) at points with these terms.</summary>
    public double[] Variances(Dense design)
    {
        int size = Root.Length;
        Dense derivatives = Derivatives(design, 0, design.Rows),
            root = Dense.Borrow(size, size),
            parts = Dense.Borrow(design.Rows, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                root[column, row] = Root[row][column];
            }
        }

        Product.Add((design.Rows, size, size), 1, derivatives.Values, (size, 1), root.Values, size, parts.Values, size);
        double[] variances = Vectors.Of(design.Rows, point => Vectors.Dot(parts.Row(point), parts.Row(point)));
        Array.ForEach([derivatives, root, parts], matrix => matrix.Return());
        return variances;
    }

    /// <summary>The derivatives of f(G) in all coefficients, a row for each point, in borrowed memory.</summary>
    private Dense Derivatives(Dense design, int start, int count)
    {
        int knots = Link.Coefficients.Length;
        var derivatives = Dense.Borrow(count, knots + design.Columns);
        for (int row = 0; row < count; row++)
        {
            double index = Vectors.Dot(design.Row(start + row), Index);
            var (first, shapes) = Link.Locate(index);
            for (int k = 0; k < Spline.Support; k++)
            {
                derivatives[row, first + k] = shapes[k];
            }

            Vectors.Add(Link.At(index).Slope, design.Row(start + row), derivatives.From(row, knots));
        }

        return derivatives;
    }
}
