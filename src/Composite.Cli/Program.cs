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

try
{
    var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
    if (parsed.Errors.Count > 0)
    {
        return Fail($"{parsed.Errors[0].Message} See --help.", status: 2);
    }

    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (ArgumentException failure)
{
    return Fail(
        failure.Message.Replace($" (Parameter '{failure.ParamName}')", "", StringComparison.Ordinal),
        status: 2
    );
}
catch (IOException failure)
{
    return Fail(failure.Message, status: 1);
}
catch (OutOfMemoryException)
{
    return Fail(
        "There is not enough memory for this input. The default estimator can stream a .npy file of any size.",
        status: 1
    );
}

static int Fail(string message, int status)
{
    Console.Error.WriteLine($"error: {message}");
    return status;
}
