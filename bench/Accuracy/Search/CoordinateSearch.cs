namespace Composite.Accuracy.Search;

/// <summary>Multiplies or divides one constant at a time, for as long as the loss falls.</summary>
internal static class CoordinateSearch
{
    /// <summary>The factor of the first round. Each later round takes the root of the one before.</summary>
    private const double FirstFactor = 1.5;

    /// <summary>A smaller fall of the loss would fit the noise of these cases, and is refused.</summary>
    private const double LeastGain = 2e-4;

    /// <summary>The most steps of one constant in a round.</summary>
    private const int MostSteps = 4;

    public static T Run<T>(T tuning, Constant[] constants, int rounds, Func<T, double> lossOf)
        where T : class
    {
        double loss = lossOf(tuning);
        for (int round = 0; round < rounds; round++)
        {
            double factor = Math.Pow(FirstFactor, Math.Pow(0.5, round));
            Console.WriteLine($"Round {round + 1} of {rounds}, by factors of {factor:F2}");
            foreach (Constant constant in constants)
            {
                if (!Walk(constant, factor))
                {
                    Walk(constant, 1 / factor);
                }
            }
        }

        return tuning;

        bool Walk(Constant constant, double factor)
        {
            int steps = 0;
            while (steps < MostSteps && Improves(constant, ToThreeDigits(constant.ValueIn(tuning) * factor)))
            {
                steps++;
            }

            return steps > 0;
        }

        bool Improves(Constant constant, double value)
        {
            T trial = constant.With(tuning, value);
            double found = lossOf(trial);
            bool better = found < loss - LeastGain;
            if (better)
            {
                Console.WriteLine($"  {constant.Name} = {value}: {Loss.Percent(found - loss):F2}%");
                (tuning, loss) = (trial, found);
            }

            return better;
        }
    }

    /// <summary>The value that is scored is the one that is printed.</summary>
    private static double ToThreeDigits(double value) =>
        double.Parse($"{value:G3}", System.Globalization.CultureInfo.InvariantCulture);
}
