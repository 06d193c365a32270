namespace Composite.Core.Composition;
internal static class Knob
{
    public static double Of(string name, double value) => Environment.GetEnvironmentVariable("K_" + name) is { } t ? double.Parse(t) : value;
    public static readonly bool Trace = Of("trace", 0) > 0;
    static readonly System.Diagnostics.Stopwatch W = System.Diagnostics.Stopwatch.StartNew();
    public static void Log(string s) { if (Trace) Console.Error.WriteLine($"   [{W.ElapsedMilliseconds}] {s}"); }
}
