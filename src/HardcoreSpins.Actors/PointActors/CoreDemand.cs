using System.Globalization;

namespace HardcoreSpins.Actors;

/// <summary>
/// Finds how many of this process's cores the programs of ordinary priority leave spare, on Linux. What they use would not tell,
/// since the workers take part of it. So this counts the threads that are ready to run. Linux gives that count only for the
/// whole machine, so it is shared out by the time that was used: the shares of nice threads and of other cores are left out.
/// </summary>
internal sealed class CoreDemand
{
    /// <summary>The answer if nobody wants a core. It is no count, since a user may ask for more workers than cores.</summary>
    public const int NoLimit = int.MaxValue;

    private const int SampleMilliseconds = 50;
    private const int EstimateMilliseconds = 250;

    // So much of a core is the background of any machine, and takes no core from a worker.
    private const double Background = 0.3;

    // A program that competes with the workers gets about half a core, and is taken to get a quarter at least.
    private const double LeastShareOfACore = 0.25;

    // The readings at the last estimate, or null before the first.
    private Reading? _lastReading;

    // The samples since then: how many there were, and the sum of the other threads that were ready in each.
    private int _samples;
    private int _sumOfReadyThreads;

    private long _nextSampleAt;
    private int _spareCores = NoLimit;

    /// <summary>The estimate for one span of time.</summary>
    /// <param name="used">What each core of the machine has run in that span.</param>
    /// <param name="allowed">The cores that this process may use.</param>
    /// <param name="readyThreads">The mean number of threads, other than the workers, that ran or waited for any core.</param>
    /// <param name="ownSeconds">The time that this process has had. It is part of the nice time.</param>
    /// <param name="seconds">The length of the span.</param>
    public static int Estimate(
        Dictionary<int, CoreTimes> used, HashSet<int> allowed, double readyThreads, double ownSeconds, double seconds)
    {
        var ownCores = used.Keys.Where(allowed.Contains).ToList();
        // Some containers show only their own cores, under new numbers.
        if (ownCores.Count == 0 || allowed.Count >= used.Count)
            ownCores = [.. used.Keys];

        var competingSeconds = ownCores.Sum(core => used[core].Ordinary);
        var otherSeconds = used.Values.Sum(times => times.Ordinary + times.Nice) - competingSeconds - ownSeconds;
        var wantedCores = otherSeconds > 0 ? readyThreads * competingSeconds / (competingSeconds + otherSeconds) : readyThreads;
        // A long queue for the other cores must not make the background of these look like a program.
        if (ownCores.Count < used.Count)
            wantedCores = Math.Min(wantedCores, competingSeconds / seconds / LeastShareOfACore);

        return wantedCores > Background ? Math.Max(0, (int)(ownCores.Count - wantedCores + Background)) : NoLimit;
    }

    /// <summary>The latest estimate. Call it often, from one worker at a time: it takes its samples on the way.</summary>
    /// <param name="awakeWorkers">The workers that are not resting, the caller among them.</param>
    public int SpareCores(int awakeWorkers)
    {
        var now = Environment.TickCount64;
        if (now < _nextSampleAt)
            return _spareCores;
        try
        {
            _nextSampleAt = now + SampleMilliseconds;
            _sumOfReadyThreads += Math.Max(0, CountReadyThreads() - awakeWorkers);
            _samples++;
            if (_lastReading is null || now >= _lastReading.TakenAt + EstimateMilliseconds)
                UpdateEstimate(now);
        }
        catch (Exception hidden) when (hidden is IOException or UnauthorizedAccessException or FormatException)
        {
            // Without /proc, the kernel's own niceness is all there is.
            _nextSampleAt = long.MaxValue;
            _spareCores = NoLimit;
        }
        return _spareCores;
    }

    // The 3 in "0.20 0.18 0.12 3/80 11206".
    private static int CountReadyThreads() =>
        int.Parse(File.ReadAllText("/proc/loadavg").Split(' ', '/')[3], CultureInfo.InvariantCulture);

    private void UpdateEstimate(long now)
    {
        var reading = new Reading(now, CoreTimes.Parse(File.ReadLines("/proc/stat")), Environment.CpuUsage.UserTime);
        if (_lastReading is { } last)
        {
            // A core that has only just been switched on has no earlier times, and counts as idle.
            var used = reading.Cores.ToDictionary(
                core => core.Key, core => core.Value.Since(last.Cores.GetValueOrDefault(core.Key, core.Value)));
            _spareCores = Estimate(
                used,
                AllowedCores.OfThisThread(),
                readyThreads: (double)_sumOfReadyThreads / _samples,
                ownSeconds: (reading.OwnTime - last.OwnTime).TotalSeconds,
                seconds: (now - last.TakenAt) / 1000.0);
        }
        _lastReading = reading;
        _samples = 0;
        _sumOfReadyThreads = 0;
    }

    private sealed record Reading(long TakenAt, Dictionary<int, CoreTimes> Cores, TimeSpan OwnTime);
}
