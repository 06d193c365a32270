namespace Composite.Cli;

/// <summary>Turns the failures that users can cause into a line of text and an exit status.</summary>
internal static class Failure
{
    public const int OfFile = 1,
        OfUse = 2;

    /// <summary>Runs some work, and returns its status.</summary>
    /// <param name="work">It returns its status if it does not fail.</param>
    /// <param name="subject">What the line starts with.</param>
    public static int Guard(Func<int> work, string subject = "")
    {
        try
        {
            return work();
        }
        catch (ArgumentException failure)
        {
            return Tell(subject + Words(failure), OfUse);
        }
        catch (IOException failure)
        {
            return Tell((failure is IO.GridFileException ? "" : subject) + failure.Message, OfFile);
        }
        catch (OutOfMemoryException)
        {
            return Tell(
                subject
                    + "There is not enough memory for this input. "
                    + "The default estimator can stream a .npy file of any size.",
                OfFile
            );
        }
    }

    /// <summary>The message, without the name of a parameter that no user of the tool has seen.</summary>
    public static string Words(ArgumentException failure) =>
        failure.Message.Replace($" (Parameter '{failure.ParamName}')", "", StringComparison.Ordinal);

    public static int Tell(string message, int status)
    {
        Console.Error.WriteLine($"error: {message}");
        return status;
    }
}
