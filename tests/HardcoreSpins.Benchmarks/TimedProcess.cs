using System.Diagnostics;

namespace HardcoreSpins.Benchmarks;

/// <summary>A program under bash's <c>time</c>, because .NET cannot tell the CPU time of a process that has ended.</summary>
internal sealed class TimedProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output, _errors;

    public TimedProcess(params string[] command)
    {
        _process = Process.Start(new ProcessStartInfo("bash", ["-c", "TIMEFORMAT='%R %U %S'; time \"$@\"", "bash", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        });
        (_output, _errors) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    public bool HasExited => _process.HasExited;

    public (string Output, double WallSeconds, double CpuSeconds) Finish()
    {
        _process.WaitForExit();
        if (_process.ExitCode != 0)
            throw new InvalidOperationException(_errors.Result);
        var times = _errors.Result.TrimEnd().Split('\n')[^1].Split(' ').Select(double.Parse).ToArray();
        return (_output.Result, times[0], times[1] + times[2]);
    }

    public void Dispose() => _process.Dispose();
}
