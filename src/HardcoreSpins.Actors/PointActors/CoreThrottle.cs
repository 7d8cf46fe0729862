using System.Runtime.InteropServices;

namespace HardcoreSpins.Actors;

/// <summary>
/// Makes niceness count against all programs on Linux. Its kernel shares the cores equally among sessions or control groups, and
/// heeds niceness only within one. So there is a seat for each spare core, and a worker without one rests so long that it takes
/// only the share that its niceness stands for. Lowering the whole group instead would need root, and harm the heartbeats.
/// </summary>
/// <param name="spareCores">Is told how many workers are awake. One thread calls it at a time.</param>
internal sealed class CoreThrottle(int nice, Func<int, int> spareCores)
{
    private const int SliceMilliseconds = 20;
    private const int NapMilliseconds = 200;
    private const int ThreadClock = 3;

    [ThreadStatic]
    private static Slice _slice;

    [ThreadStatic]
    private static bool _isSeated;

    // The kernel's weights fall by a factor of 1.25 for each step of niceness.
    private readonly double _timePerWork = 1 + Math.Pow(1.25, nice);
    private readonly Lock _gate = new();
    private int _awake;
    private int _taken;

    public void Run(Action work)
    {
        Interlocked.Increment(ref _awake);
        try
        {
            work();
        }
        finally
        {
            Interlocked.Decrement(ref _awake);
            lock (_gate)
                (_taken, _isSeated) = (_taken - (_isSeated ? 1 : 0), false);
        }
    }

    /// <summary>Call it from within <see cref="Run"/>. Most calls only read the clock.</summary>
    public void GiveWay(CancellationToken stop)
    {
        if (Environment.TickCount64 < _slice.Began + SliceMilliseconds)
            return;
        // The time for which the kernel has kept this thread waiting counts as rest.
        var due = _slice.Began + (long)(_timePerWork * (WorkedMilliseconds() - _slice.Worked));
        while (!TrySit() && due - Environment.TickCount64 is > 0 and var left && !stop.IsCancellationRequested)
        {
            Interlocked.Decrement(ref _awake);
            stop.WaitHandle.WaitOne((int)Math.Min(left, NapMilliseconds));
            Interlocked.Increment(ref _awake);
        }
        _slice = new Slice(Environment.TickCount64, WorkedMilliseconds());
    }

    /// <summary>The calling thread's time on a core.</summary>
    public static double WorkedMilliseconds() =>
        ReadClock(ThreadClock, out var time) == 0 ? 1e3 * time.Seconds + 1e-6 * time.Nanoseconds : 0;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, out ClockTime time);

    private bool TrySit()
    {
        lock (_gate)
        {
            var others = _taken - (_isSeated ? 1 : 0);
            _isSeated = others < spareCores(Volatile.Read(ref _awake));
            _taken = others + (_isSeated ? 1 : 0);
            return _isSeated;
        }
    }

    private readonly record struct Slice(long Began, double Worked);

    private readonly record struct ClockTime(nint Seconds, nint Nanoseconds);
}
