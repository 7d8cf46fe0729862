using System.CommandLine;
using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>
/// On Linux, .NET takes its hashes and random keys from the system's OpenSSL, and aborts the process at the first of them if
/// there is none. Every run and every store needs them, so this asks beforehand.
/// </summary>
internal static class OpenSsl
{
    private static readonly string[] CommandsWithout = ["describe", "transfer"];

    /// <exception cref="PlatformNotSupportedException">The command needs it, and it is missing.</exception>
    public static void RequireFor(ParseResult parsed)
    {
        if (IsNeededBy(parsed))
            Require();
    }

    /// <exception cref="PlatformNotSupportedException">It is missing.</exception>
    public static void Require()
    {
        if (!IsAvailable())
        {
            throw new PlatformNotSupportedException(
                "hcspins needs OpenSSL's library, libssl.so.3 or libssl.so.1.1, and could load neither. Install the package "
                + "libssl3 (Debian, Ubuntu) or openssl-libs (RHEL), or add a directory that has it to LD_LIBRARY_PATH");
        }
    }

    public static bool IsAvailable()
    {
        try
        {
            return !OperatingSystem.IsLinux() || AskDotnet() != 0;
        }
        catch (Exception unknown) when (unknown is DllNotFoundException or EntryPointNotFoundException)
        {
            // Another version of .NET may not answer. It then finds out for itself.
            return true;
        }
    }

    private static bool IsNeededBy(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        // --help and --version take the place of the command's own action.
        var runsCommand = parsed.Action == command.Action;
        var isDryRun = parsed.Tokens.Any(token => token.Value == "--dry-run");
        return runsCommand && !isDryRun && !CommandsWithout.Contains(command.Name);
    }

    // The search that .NET itself makes, without the abort. It has no public form.
    [DllImport("libSystem.Security.Cryptography.Native.OpenSsl", EntryPoint = "CryptoNative_OpenSslAvailable")]
    private static extern int AskDotnet();
}
