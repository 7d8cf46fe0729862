namespace HardcoreSpins.Actors;

/// <summary>
/// Runs the workers' steps at a low priority. They need threads that do nothing else: one that held the store's lock would keep
/// the node waiting, and one that sent a message could start a thread of the pool, which would inherit its priority for good.
/// </summary>
internal sealed class LowPriorityRunner(int nice) : IDisposable
{
    private readonly OwnThreads _lowered = new("nice worker", () => Niceness.LowerThisThread(nice));
    private readonly CoreThrottle? _throttle = OperatingSystem.IsLinux() ? new CoreThrottle(nice, new Demand().SpareCores) : null;

    /// <summary>Returns when the work has, and throws what it threw.</summary>
    public void Run(Action work)
    {
        var ended = new TaskCompletionSource<Exception?>();
        _lowered.Run(_throttle is null ? work : () => _throttle.Run(work), ended.SetResult);
        if (ended.Task.Result is { } failure)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>For the work to call often. It rests while other programs want its core.</summary>
    public void GiveWay(CancellationToken stop) => _throttle?.GiveWay(stop);

    public void Dispose() => _lowered.Dispose();
}
