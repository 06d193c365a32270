namespace Composite.Core.Fitting;

/// <summary>The range of an estimate of angles.</summary>
/// <param name="Period">A full turn.</param>
/// <param name="IsSigned">Whether the range lies around 0, and does not start there.</param>
internal readonly record struct Turn(double Period, bool IsSigned)
{
    public double Wrap(double angle) =>
        Math.IEEERemainder(angle, Period) is var near && (IsSigned || near >= 0) ? near : (near + Period) % Period;
}
