using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>The node's workers: the threads on which the point actors run their jobs.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly ConcurrentDictionary<string, bool> _givenWarnings = [];
    private readonly Action<string> _warn;
    private readonly OwnThreads _workers;

    /// <param name="nice">The workers' priority, from 0 to <see cref="Niceness.Lowest"/>.</param>
    /// <param name="warn">Hears each warning once, from any thread. By default they go where the process's warnings go.</param>
    public ComputeThreads(int nice = 0, Action<string>? warn = null)
    {
        _warn = warn ?? Patience.Default.Tell;
        _workers = new OwnThreads("worker", WarnOnce, VirtualMemory.MostWorkers(nice));
        LowPriorityRunner = nice > 0 ? new LowPriorityRunner(nice, WarnOnce) : null;
    }

    /// <summary>Where the workers make their steps. Null at the ordinary priority, where they make them in place.</summary>
    public LowPriorityRunner? LowPriorityRunner { get; }

    /// <inheritdoc cref="OwnThreads.Run"/>
    public void Run(Action compute, Action<Exception?> ended) => _workers.Run(compute, ended);

    /// <summary>Waits for the work in hand.</summary>
    public void Dispose()
    {
        _workers.Dispose();
        LowPriorityRunner?.Dispose();
    }

    private void WarnOnce(string warning)
    {
        if (_givenWarnings.TryAdd(warning, true))
            _warn(warning);
    }
}
