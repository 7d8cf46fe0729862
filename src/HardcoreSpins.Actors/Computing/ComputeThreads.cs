using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>The workers. They are threads of their own: on the thread pool they would starve the heartbeats.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<Action> _work = [];
    private readonly Thread[] _threads;

    public ComputeThreads(int count)
    {
        _threads =
            [.. Enumerable.Range(1, count).Select(number => new Thread(Work) { IsBackground = true, Name = $"worker {number}" })];
        foreach (var thread in _threads)
            thread.Start();
    }

    public Task<T> Run<T>(Func<T> compute)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _work.Add(() =>
        {
            try
            {
                outcome.SetResult(compute());
            }
            catch (Exception thrown)
            {
                outcome.SetException(thrown);
            }
        });
        return outcome.Task;
    }

    /// <summary>Waits for the work in hand.</summary>
    public void Dispose()
    {
        _work.CompleteAdding();
        foreach (var thread in _threads)
            thread.Join();
        _work.Dispose();
    }

    private void Work()
    {
        foreach (var next in _work.GetConsumingEnumerable())
            next();
    }
}
