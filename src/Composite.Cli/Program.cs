using System.CommandLine;
using System.Text;
using Composite.Cli;
using Composite.IO;

Remedy.ForTool = true;
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = Encoding.UTF8;
}

var root = new RootCommand("Recovers a function from noisy values on a grid by smoothing along its level sets.")
{
    new DenoiseCommand(),
    new DecomposeCommand(),
    new RegressCommand(),
    new PredictCommand(),
    new WeightCommand(),
};

return Failure.Guard(() =>
{
    var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
    return parsed.Errors.Count > 0
        ? Failure.Tell($"{parsed.Errors[0].Message} See --help.", Failure.OfUse)
        : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
});
