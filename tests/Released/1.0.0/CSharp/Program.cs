// Arguments are passed by name, and results have written types, because programs depend on both.
using Released;

Grids.Run();
Fitting.Run();
Theory.Run();
Experiments.Run();
Files.Run();
Console.WriteLine($"C#: {Kept} promises of 1.0.0 are kept.");
