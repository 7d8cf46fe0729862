using System.Runtime.InteropServices;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// On Linux, .NET takes its hashes and random keys from the system's OpenSSL, and aborts the process at the first of them if
/// there is none. So whoever needs one asks here beforehand.
/// </summary>
internal static class OpenSslLibrary
{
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

    // The search that .NET itself makes, without the abort. It has no public form.
    [DllImport("libSystem.Security.Cryptography.Native.OpenSsl", EntryPoint = "CryptoNative_OpenSslAvailable")]
    private static extern int AskDotnet();
}
