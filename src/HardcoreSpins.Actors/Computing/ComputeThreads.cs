using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>The workers. They are threads of their own: on the thread pool they would starve the heartbeats.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<Action> work = [];
    private readonly Thread[] threads;

    public ComputeThreads(int count)
    {
        threads =
            [.. Enumerable.Range(1, count).Select(number => new Thread(Work) { IsBackground = true, Name = $"worker {number}" })];
        foreach (var thread in threads)
            thread.Start();
    }

    public Task<T> Run<T>(Func<T> compute)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        work.Add(() =>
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
        work.CompleteAdding();
        foreach (var thread in threads)
            thread.Join();
        work.Dispose();
    }

    private void Work()
    {
        foreach (var next in work.GetConsumingEnumerable())
            next();
    }
}
