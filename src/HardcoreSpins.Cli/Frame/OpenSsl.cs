using System.CommandLine;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Every run and every store needs the <see cref="OpenSslLibrary"/>, so most commands ask for it at once.</summary>
internal static class OpenSsl
{
    private static readonly string[] CommandsWithout = ["describe", "transfer"];

    /// <exception cref="PlatformNotSupportedException">The command needs it, and it is missing.</exception>
    public static void RequireFor(ParseResult parsed)
    {
        if (IsNeededBy(parsed))
            OpenSslLibrary.Require();
    }

    private static bool IsNeededBy(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        // --help and --version take the place of the command's own action.
        var runsCommand = parsed.Action == command.Action;
        var isDryRun = parsed.Tokens.Any(token => token.Value == "--dry-run");
        return runsCommand && !isDryRun && !CommandsWithout.Contains(command.Name);
    }
}
