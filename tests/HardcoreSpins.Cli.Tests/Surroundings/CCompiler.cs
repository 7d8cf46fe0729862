using System.ComponentModel;
using System.Diagnostics;

namespace HardcoreSpins.Cli.Tests;

internal static class CCompiler
{
    /// <summary>Builds a library to preload. Without a compiler the test is skipped, but fails in CI.</summary>
    public static void BuildLibrary(string source, string library)
    {
        try
        {
            using var compiler = Process.Start("cc", ["-shared", "-fPIC", "-o", library, source]);
            compiler.WaitForExit();
            Assert.Equal(0, compiler.ExitCode);
        }
        catch (Win32Exception) when (Environment.GetEnvironmentVariable("CI") != "true")
        {
            Assert.Skip("No C compiler was found. On Debian: apt-get install gcc libc6-dev");
        }
    }
}
