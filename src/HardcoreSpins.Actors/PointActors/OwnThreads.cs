using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>Threads for long work, which on the thread pool would starve the heartbeats.</summary>
/// <param name="prepare">The first thing that each thread does.</param>
internal sealed class OwnThreads(string name, Action? prepare = null) : IDisposable
{
    private readonly BlockingCollection<(Action Compute, Action<Exception?> Ended)> _work = [];
    private readonly List<Thread> _threads = [];
    private int _busy;

    /// <summary>Begins at once, on a new thread if all are busy.</summary>
    public void Run(Action compute, Action<Exception?> ended)
    {
        lock (_threads)
        {
            if (Interlocked.Increment(ref _busy) > _threads.Count)
            {
                _threads.Add(new Thread(Work) { IsBackground = true, Name = $"{name} {_threads.Count + 1}" });
                _threads[^1].Start();
            }
            _work.Add((compute, ended));
        }
    }

    /// <summary>Waits for the work in hand.</summary>
    public void Dispose()
    {
        _work.CompleteAdding();
        _threads.ForEach(thread => thread.Join());
        _work.Dispose();
    }

    private void Work()
    {
        prepare?.Invoke();
        foreach (var (compute, ended) in _work.GetConsumingEnumerable())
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
            Interlocked.Decrement(ref _busy);
            ended(failure);
        }
    }
}
