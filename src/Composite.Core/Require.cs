using System.Globalization;
using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>Argument checks. Each failure names the argument, its allowed range and the value it got.</summary>
internal static class Require
{
    public static void That(bool condition, string name, string allowed, object? value)
    {
        if (!condition)
        {
            throw new ArgumentException(
                string.Create(CultureInfo.InvariantCulture, $"{name} must be {allowed}, but is {value}."),
                name
            );
        }
    }

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value > 0 && double.IsFinite(value), name, "a finite number above 0", value);
        return value;
    }

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value >= 0 && double.IsFinite(value), name, "a finite number, 0 or above", value);
        return value;
    }

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(double.IsFinite(value), name, "a finite number", value);
        return value;
    }

    public static int AtLeast(int value, int least, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value >= least, name, $"at least {least}", value);
        return value;
    }
}
