using System.Diagnostics;

namespace HardcoreSpins.Benchmarks;

/// <summary>A program under bash's <c>time</c>, because .NET cannot tell the CPU time of a process that has ended.</summary>
internal static class TimedProcess
{
    public static (string Output, double WallSeconds, double CpuSeconds) Run(params string[] command)
    {
        using var process =
            Process.Start(new ProcessStartInfo("bash", ["-c", "TIMEFORMAT='%R %U %S'; time \"$@\"", "bash", .. command])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["LC_ALL"] = "C" },
            });
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(errors.Result);
        var times = errors.Result.TrimEnd().Split('\n')[^1].Split(' ').Select(double.Parse).ToArray();
        return (output.Result, times[0], times[1] + times[2]);
    }
}
