namespace HardcoreSpins.Cli;

/// <summary>Cancels when a time limit has passed.</summary>
internal sealed class Deadline : IDisposable
{
    // It looks at the clock again and again. One timer for the whole limit would reach only 49 days, and would stand still while
    // the machine sleeps. A batch system's limit does neither.
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(200);

    private readonly Timer? _timer;

    /// <param name="limit">Null for none.</param>
    public Deadline(TimeSpan? limit, CancellationTokenSource stop)
    {
        if (limit is null)
            return;
        var end = DateTime.UtcNow + limit.Value;
        _timer = new Timer(_ => CancelIfPast(end, stop), state: null, dueTime: CheckInterval, period: CheckInterval);
    }

    /// <summary>True only if it was the limit that cancelled.</summary>
    public bool HasPassed { get; private set; }

    // Waits for a check in progress, which would otherwise find the source disposed.
    public void Dispose() => _timer?.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private void CancelIfPast(DateTime end, CancellationTokenSource stop)
    {
        if (DateTime.UtcNow < end || stop.IsCancellationRequested)
            return;
        HasPassed = true;
        stop.Cancel();
    }
}
