using System.Globalization;

namespace HardcoreSpins.Actors;

/// <summary>
/// How many cores the programs of ordinary priority want, on Linux. What they use would not tell, since the workers take part of
/// it. So this counts the threads that are ready to run, and leaves out a share for those that are nice themselves.
/// </summary>
internal sealed class Demand
{
    private const int SampleMilliseconds = 50;
    private const int VerdictMilliseconds = 250;
    private const double TicksPerSecond = 100;

    // So much of a core is the background of any machine, and costs no worker its seat.
    private const double Slack = 0.3;

    private Usage? _usage;
    private long _sampledAt;
    private long _judgedAt;
    private int _samples;
    private int _ready;
    private int _spare = int.MaxValue;

    /// <param name="ready">The mean number of threads, other than this process's workers, that run or wait for a core.</param>
    /// <param name="ordinary">The time that threads of ordinary priority have had meanwhile.</param>
    /// <param name="nice">The time that other processes' nice threads have had.</param>
    /// <returns>No limit if nothing is wanted, since a user may ask for more workers than cores.</returns>
    public static int Spare(int cores, double ready, double ordinary, double nice) =>
        (nice > 0 ? ready * ordinary / (ordinary + nice) : ready) is > Slack and var wanted
            ? Math.Max(0, (int)(cores - wanted + Slack))
            : int.MaxValue;

    /// <param name="ownReady">The workers that are awake, the caller among them.</param>
    public int SpareCores(int ownReady)
    {
        var now = Environment.TickCount64;
        if (now < _sampledAt + SampleMilliseconds)
            return _spare;
        try
        {
            // As in "0.20 0.18 0.12 3/80 11206".
            var ready = int.Parse(File.ReadAllText("/proc/loadavg").Split(' ', '/')[3], CultureInfo.InvariantCulture);
            (_sampledAt, _samples, _ready) = (now, _samples + 1, _ready + Math.Max(0, ready - ownReady));
            if (now >= _judgedAt + VerdictMilliseconds)
                Judge(now);
        }
        catch (Exception hidden) when (hidden is IOException or UnauthorizedAccessException or FormatException)
        {
            // Without /proc, the kernel's own niceness is all there is.
            (_sampledAt, _spare) = (long.MaxValue / 2, int.MaxValue);
        }
        return _spare;
    }

    private void Judge(long now)
    {
        var lines = File.ReadLines("/proc/stat").TakeWhile(line => line.StartsWith("cpu", StringComparison.Ordinal)).ToList();
        var whole = lines.FirstOrDefault()?.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (whole is not [_, var user, var nice, var system, ..])
            throw new FormatException("/proc/stat has no times");
        static double Seconds(string ticks) => double.Parse(ticks, CultureInfo.InvariantCulture) / TicksPerSecond;
        var usage = new Usage(Seconds(user) + Seconds(system), Seconds(nice) - Environment.CpuUsage.UserTime.TotalSeconds);
        if (_usage is var (ordinary, niced))
            _spare = Spare(lines.Count - 1, (double)_ready / _samples, usage.Ordinary - ordinary, usage.Nice - niced);
        (_usage, _judgedAt, _samples, _ready) = (usage, now, 0, 0);
    }

    private readonly record struct Usage(double Ordinary, double Nice);
}
