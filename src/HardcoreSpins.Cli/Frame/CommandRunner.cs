using System.CommandLine;
using System.Text;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Runs the command that the arguments name, and turns whatever it throws into one message and an exit code.</summary>
internal static class CommandRunner
{
    private const string DebugVariable = "HCSPINS_DEBUG";

    public static async Task<int> RunAsync(string[] arguments, RootCommand root)
    {
        // Batch systems often set no locale, and the output holds Δ, η and ±.
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // Without a token replacer, a file whose name begins with @ is a file and not a list of further arguments.
        var parsed =
            root.Parse(arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            return Refuse(parsed);

        try
        {
            // Commands that can stop cleanly take the signals themselves, with StopSignals.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception thrown)
        {
            return Report(thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown);
        }
    }

    private static int Refuse(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
            Messages.Error(error.Message);
        var command = parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
        Messages.Progress($"See 'hcspins {command}--help'.");
        return ExitCode.BadInput;
    }

    private static int Report(Exception thrown)
    {
        Messages.Error(Environment.GetEnvironmentVariable(DebugVariable) == "1" ? thrown.ToString() : thrown.Message);
        if (thrown is NullReferenceException or IndexOutOfRangeException or InvalidCastException or KeyNotFoundException)
            Messages.Progress($"This is a bug in hcspins. Set {DebugVariable}=1 to see where it happened.");
        return thrown switch
        {
            BadInputException or ModelException => ExitCode.BadInput,
            OperationCanceledException => ExitCode.Stopped,
            _ => ExitCode.Failure,
        };
    }
}
