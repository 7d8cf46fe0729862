using System.Runtime.ExceptionServices;

namespace HardcoreSpins.Actors;

/// <summary>
/// Runs the workers' steps at a low priority. They need threads that do nothing else: one that held the store's lock would keep
/// the node waiting, and one that sent a message could start a thread of the pool, which would inherit its priority for good.
/// </summary>
internal sealed class LowPriorityRunner : IDisposable
{
    private readonly OwnThreads _lowPriorityThreads;
    private readonly CoreThrottle? _throttle;
    private readonly Action<string> _warn;

    // Why a thread could not lower its priority, until a worker has passed that on. A lowered thread must not send messages.
    private string? _refusal;

    public LowPriorityRunner(int nice, Action<string> warn)
    {
        _warn = warn;
        _lowPriorityThreads = new OwnThreads("nice worker", warn, prepare: () => LowerThisThread(nice));
        _throttle = OperatingSystem.IsLinux() ? new CoreThrottle(nice, new CoreDemand().SpareCores) : null;
    }

    /// <summary>Returns when the work has, and throws what it threw.</summary>
    public void Run(Action work)
    {
        var ended = new TaskCompletionSource<Exception?>();
        _lowPriorityThreads.Run(_throttle is null ? work : () => _throttle.Run(work), ended.SetResult);
        var failure = ended.Task.Result;

        var refusal = Interlocked.Exchange(ref _refusal, null);
        if (refusal is not null)
            _warn($"the system refused to lower the workers' priority ({refusal}), so they may slow other programs down");
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>For the work to call often. It rests while other programs want its core.</summary>
    public void GiveWay(CancellationToken stop) => _throttle?.GiveWay(stop);

    public void Dispose() => _lowPriorityThreads.Dispose();

    private void LowerThisThread(int nice)
    {
        if (!Niceness.TryLowerThisThread(nice, out var refusal))
            Volatile.Write(ref _refusal, refusal);
    }
}
