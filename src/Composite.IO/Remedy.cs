using Composite.Core.Fitting;

namespace Composite.IO;

/// <summary>Names the way out of a doubt in the caller's terms.</summary>
internal static class Remedy
{
    /// <summary>Whether this process is the command-line tool.</summary>
    public static bool ForTool { get; set; }

    /// <param name="flag">What a user of the tool types.</param>
    /// <param name="call">What a C# or F# program calls.</param>
    public static string Of(string flag, string call) => ForTool ? "give " + flag : "use " + call;

    /// <summary>A warning of the numerics, which know nothing of the tool.</summary>
    public static string Translate(string warning) =>
        ForTool ? warning.Replace(Intake.SpikeRemedy, "give --spikes remove") : warning;
}
