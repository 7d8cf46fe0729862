using System.Collections.Concurrent;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// A call to the file system that has not yet returned. Nothing can interrupt one on a hung disk, but another thread can see it.
/// </summary>
internal sealed class DiskCall : IDisposable
{
    private static readonly ConcurrentDictionary<DiskCall, bool> Unanswered = [];
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private int _progress;

    public DiskCall(string path)
    {
        Path = path;
        Unanswered[this] = true;
    }

    public static IEnumerable<DiskCall> Open => Unanswered.Keys;

    public string Path { get; }

    /// <summary>Changes while a long call is getting on.</summary>
    public int Progress => Volatile.Read(ref _progress);

    public static void AdvanceAllOfThisThread()
    {
        foreach (var call in Open.Where(call => call._thread == Environment.CurrentManagedThreadId))
            call.Advance();
    }

    public void Advance() => Interlocked.Increment(ref _progress);

    public void Dispose() => Unanswered.TryRemove(this, out _);
}
