using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Reflection;
using System.Text;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Runs the command that the arguments name, and turns whatever it throws into one message and an exit code.</summary>
internal static class CommandRunner
{
    private const string DebugVariable = "HCSPINS_DEBUG";

    public static async Task<int> RunAsync(string[] arguments, RootCommand root)
    {
        // Batch systems often set no locale, and the output holds Δ, η and ±.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Console.OutputEncoding = encoding;
        using var messages = new MessageStream(StandardStream.Error());
        Console.SetError(new StreamWriter(messages, encoding) { AutoFlush = true });
        Console.SetOut(new StreamWriter(ResultStream.Instance, encoding) { AutoFlush = true });
        // Left alone, the runtime aborts with a stack trace, as when it has no memory for another thread.
        AppDomain.CurrentDomain.UnhandledException += (_, fatal) => Environment.Exit(Report((Exception)fatal.ExceptionObject));
        if (arguments is ["run", ..])
            Rehearsal.Begin();
        Patience.Default = new Patience(Messages.Warning);
        Signals.Ending += WrittenFiles.DiscardDrafts;
        Signals.Listen();
        DiskWatch.Start();

        var exitCode = await InvokeAsync(arguments, root);
        if (ResultStream.Instance.Failure is not { } failure)
            return exitCode;
        Messages.Error(failure);
        return exitCode == ExitCode.Complete ? ExitCode.Failure : exitCode;
    }

    private static async Task<int> InvokeAsync(string[] arguments, RootCommand root)
    {
        root.Options.OfType<VersionOption>().Single().Action = new VersionAction();
        // "hcspins" alone and "hcspins help run" both ask for help.
        if (arguments is [] or ["help", ..])
            arguments = [.. arguments.Skip(1), "--help"];
        // Without a token replacer, a file whose name begins with @ is a file and not a list of further arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is not HelpAction && Typos.In(parsed) is { } typo)
            return Refuse(parsed, [typo]);
        if (parsed.Action is ParseErrorAction)
            return Refuse(parsed, parsed.Errors.Select(error => error.Message));

        try
        {
            OpenSsl.RequireFor(parsed);
            // Commands that can stop cleanly take the signals themselves, with StopSignals.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception thrown)
        {
            var exitCode = Report(thrown);
            if (thrown is BadInputException or IOException && RunDirectory.AdviceOn(parsed) is { } advice)
                Messages.Progress(advice);
            return exitCode;
        }
    }

    private static int Refuse(ParseResult parsed, IEnumerable<string> errors)
    {
        foreach (var error in errors)
            Messages.Error(error);
        var command = parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
        Messages.Progress($"See 'hcspins {command}--help'.");
        return ExitCode.BadInput;
    }

    /// <summary>Looks through the exceptions that .NET only wraps around another.</summary>
    private static Exception CauseOf(Exception thrown)
    {
        var isWrapper = thrown is AggregateException or TargetInvocationException or TypeInitializationException;
        return isWrapper && thrown.InnerException is { } inner ? CauseOf(inner) : thrown;
    }

    /// <summary>Tells the user what went wrong, and returns the exit code for it.</summary>
    private static int Report(Exception failure)
    {
        var thrown = CauseOf(failure);
        var wantsStackTrace = Environment.GetEnvironmentVariable(DebugVariable) == "1";
        Messages.Error(wantsStackTrace ? thrown.ToString() : thrown.Message.TrimEnd());
        if (LimitDiagnosis.Behind(thrown) is { } advice)
            Messages.Progress(advice);
        if (thrown is NullReferenceException or IndexOutOfRangeException or InvalidCastException or KeyNotFoundException)
            Messages.Progress($"This is a bug in hcspins. Set {DebugVariable}=1 to see where it happened.");
        return thrown switch
        {
            BadInputException or ModelException => ExitCode.BadInput,
            OperationCanceledException or StoreException { WasStopped: true } => ExitCode.Stopped,
            _ => ExitCode.Failure,
        };
    }
}
