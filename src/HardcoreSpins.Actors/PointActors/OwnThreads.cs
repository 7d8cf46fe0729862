using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>
/// Threads for long work, which on the thread pool would starve the heartbeats. They are started as needed, and then kept.
/// </summary>
/// <param name="warn">Hears whenever work has to wait because no further thread can be had.</param>
/// <param name="mostThreads">How many threads the limit on virtual memory has room for.</param>
/// <param name="prepare">The first thing that each thread does.</param>
internal sealed class OwnThreads(string name, Action<string> warn, int mostThreads = int.MaxValue, Action? prepare = null)
    : IDisposable
{
    private readonly BlockingCollection<(Action Compute, Action<Exception?> Ended)> _waiting = [];

    // Only threads that did start. This is also the lock for adding one.
    private readonly List<Thread> _threads = [];

    // The pieces of work that are waiting or running. There are as many threads, unless no more could be started.
    private int _unfinished;

    /// <summary>Begins the work at once, or if there is no room for another thread, as soon as one is free.</summary>
    /// <param name="ended">Told, from any thread, that the work is over, and what it threw.</param>
    public void Run(Action compute, Action<Exception?> ended)
    {
        lock (_threads)
        {
            var areAllBusy = Volatile.Read(ref _unfinished) >= _threads.Count;
            if (areAllBusy)
                TryAddThread();
            if (_threads.Count == 0)
            {
                ended(new InsufficientMemoryException("no thread could be started for a worker"));
                return;
            }
            Interlocked.Increment(ref _unfinished);
            _waiting.Add((compute, ended));
        }
    }

    /// <summary>Waits for the work in hand.</summary>
    public void Dispose()
    {
        _waiting.CompleteAdding();
        foreach (var thread in _threads)
            thread.Join();
        _waiting.Dispose();
    }

    private void TryAddThread()
    {
        if (_threads.Count >= mostThreads)
        {
            warn($"the limit on virtual memory (ulimit -v) has room for only {mostThreads} workers, so the others wait their "
                + "turn. Raise the limit, or use fewer workers");
            return;
        }
        try
        {
            var thread = new Thread(Work) { IsBackground = true, Name = $"{name} {_threads.Count + 1}" };
            thread.Start();
            _threads.Add(thread);
        }
        catch (OutOfMemoryException)
        {
            // That is how .NET reports any limit that keeps a thread from starting.
            warn("the system refuses another thread, so some workers wait their turn. Raise the limits on memory, "
                + "processes (ulimit -u) and open files (ulimit -n), or use fewer workers");
        }
    }

    private void Work()
    {
        prepare?.Invoke();
        foreach (var (compute, ended) in _waiting.GetConsumingEnumerable())
        {
            Exception? failure = null;
            try
            {
                compute();
            }
            catch (Exception thrown)
            {
                failure = thrown;
            }
            // Counted first, so that the work which follows from this end needs no new thread.
            Interlocked.Decrement(ref _unfinished);
            ended(failure);
        }
    }
}
