namespace HardcoreSpins.Actors;

/// <summary>
/// Runs the workers' steps at a low priority. They need threads that do nothing else: one that held the store's lock would keep
/// the node waiting, and one that sent a message could start a thread of the pool, which would inherit its priority for good.
/// </summary>
internal sealed class Courtesy(int nice) : IDisposable
{
    private readonly OwnThreads _lowered = new("nice worker", () => Niceness.LowerThisThread(nice));

    /// <summary>Returns when the work has, and throws what it threw.</summary>
    public void Run(Action<CancellationToken> work, CancellationToken stop)
    {
        var ended = new TaskCompletionSource<Exception?>();
        _lowered.Run(() => work(stop), ended.SetResult);
        if (ended.Task.Result is { } failure)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }

    public void Dispose() => _lowered.Dispose();
}
