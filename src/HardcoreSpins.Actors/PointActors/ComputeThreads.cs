namespace HardcoreSpins.Actors;

/// <summary>The workers.</summary>
internal sealed class ComputeThreads(int nice = 0) : IDisposable
{
    private readonly OwnThreads _workers = new("worker");

    /// <summary>Where the workers make their steps. Null at the ordinary priority, where they make them in place.</summary>
    public LowPriorityRunner? LowPriorityRunner { get; } = nice > 0 ? new LowPriorityRunner(nice) : null;

    /// <summary>Begins at once.</summary>
    public void Run(Action compute, Action<Exception?> ended) => _workers.Run(compute, ended);

    /// <summary>Waits for the work in hand.</summary>
    public void Dispose()
    {
        _workers.Dispose();
        LowPriorityRunner?.Dispose();
    }
}
