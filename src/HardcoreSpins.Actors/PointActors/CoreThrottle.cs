using System.Runtime.InteropServices;

namespace HardcoreSpins.Actors;

/// <summary>
/// Makes niceness count against all programs on Linux. Its kernel shares the cores equally among sessions or control groups, and
/// heeds niceness only within one. So each spare core may be claimed by one worker, and a worker without a claim rests so long
/// that it takes only the share that its niceness stands for. Lowering the whole group instead would need root, and harm the
/// heartbeats.
/// </summary>
/// <param name="spareCores">Is told how many workers are awake. One thread calls it at a time.</param>
internal sealed class CoreThrottle(int nice, Func<int, int> spareCores)
{
    // A worker runs for a slice, and then renews its claim or rests. During a long rest it asks again after each nap.
    private const int SliceMilliseconds = 20;
    private const int NapMilliseconds = 200;

    // CLOCK_THREAD_CPUTIME_ID on Linux.
    private const int ThreadClock = 3;

    // The kernel's weights fall by this factor for each step of niceness.
    private const double WeightRatio = 1.25;

    // When the calling worker's present slice began.
    [ThreadStatic]
    private static SliceStart _slice;

    // Whether the calling worker is counted in _claimedCores.
    [ThreadStatic]
    private static bool _hasClaim;

    // How long a worker without a claim must take, with its rest, for each unit of time on a core.
    private readonly double _timePerWork = 1 + Math.Pow(WeightRatio, nice);

    // Guards _claimedCores, and the calls of spareCores.
    private readonly Lock _gate = new();

    // The workers that have a claim. When fewer cores become spare, it falls as their slices end.
    private int _claimedCores;

    // The workers that are inside Run and not resting.
    private int _awakeWorkers;

    public void Run(Action work)
    {
        Interlocked.Increment(ref _awakeWorkers);
        try
        {
            work();
        }
        finally
        {
            Interlocked.Decrement(ref _awakeWorkers);
            lock (_gate)
                DropClaim();
        }
    }

    /// <summary>Call it from within <see cref="Run"/>. Most calls only read the clock.</summary>
    public void GiveWay(CancellationToken stop)
    {
        if (Environment.TickCount64 < _slice.WallMilliseconds + SliceMilliseconds)
            return;
        // The time for which the kernel has kept this thread waiting counts as rest.
        var worked = WorkedMilliseconds() - _slice.WorkedMilliseconds;
        var restUntil = _slice.WallMilliseconds + (long)(_timePerWork * worked);
        while (!TryClaimCore())
        {
            var restLeft = restUntil - Environment.TickCount64;
            if (restLeft <= 0 || stop.IsCancellationRequested)
                break;
            Interlocked.Decrement(ref _awakeWorkers);
            stop.WaitHandle.WaitOne((int)Math.Min(restLeft, NapMilliseconds));
            Interlocked.Increment(ref _awakeWorkers);
        }
        _slice = new SliceStart(Environment.TickCount64, WorkedMilliseconds());
    }

    /// <summary>The calling thread's time on a core.</summary>
    public static double WorkedMilliseconds() =>
        ReadClock(ThreadClock, out var time) == 0 ? 1e3 * time.Seconds + 1e-6 * time.Nanoseconds : 0;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, out ClockTime time);

    private bool TryClaimCore()
    {
        lock (_gate)
        {
            DropClaim();
            _hasClaim = _claimedCores < spareCores(Volatile.Read(ref _awakeWorkers));
            if (_hasClaim)
                _claimedCores++;
            return _hasClaim;
        }
    }

    private void DropClaim()
    {
        if (_hasClaim)
            _claimedCores--;
        _hasClaim = false;
    }

    private readonly record struct SliceStart(long WallMilliseconds, double WorkedMilliseconds);

    private readonly record struct ClockTime(nint Seconds, nint Nanoseconds);
}
