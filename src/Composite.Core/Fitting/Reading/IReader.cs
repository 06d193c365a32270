namespace Composite.Core.Fitting.Reading;

/// <summary>Reads a fit as a function of its coordinates.</summary>
internal interface IReader
{
    /// <summary>The gradient or the Hessian, where the fit has its values.</summary>
    Derivative Derive(int order);

    /// <summary>The estimate at a point, and its error if that is asked for. A point outside is refused.</summary>
    Measure At(IReadOnlyList<double> point, bool withError);
}
