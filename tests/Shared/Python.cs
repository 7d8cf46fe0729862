using System.ComponentModel;
using System.Diagnostics;

namespace HardcoreSpins.Testing;

/// <summary>A Python with pandas and h5py: the one on the PATH, or else the system's.</summary>
internal static class Python
{
    private const string Missing =
        "No python3 with pandas and h5py was found. On Debian: apt-get install python3-pandas python3-h5py";

    private static readonly Lazy<string?> Program = new(() => Array.Find(["python3", "/usr/bin/python3"], HasPackages));

    /// <summary>The program to start. Without one the test is skipped, but fails in CI.</summary>
    public static string Require()
    {
        Assert.False(Program.Value is null && Environment.GetEnvironmentVariable("CI") == "true", Missing);
        Assert.SkipWhen(Program.Value is null, Missing);
        return Program.Value;
    }

    /// <summary>Runs a script in a directory and returns what it printed.</summary>
    public static string Run(string script, string directory)
    {
        var (exitCode, output) = Start(Require(), directory, script);
        Assert.True(exitCode == 0, output);
        return output;
    }

    private static bool HasPackages(string program)
    {
        try
        {
            return Start(program, Path.GetTempPath(), "-c",
                "from importlib.util import find_spec as f; assert f('pandas') and f('h5py')").ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static (int ExitCode, string Output) Start(string program, string directory, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output + errors.Result);
    }
}
