namespace HardcoreSpins.Cli;

/// <summary>Cancels when a time limit has passed.</summary>
internal sealed class Deadline : IDisposable
{
    // One timer reaches only 49 days, and stands still while the machine sleeps; a batch system's limit does neither.
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);
    private readonly Timer? _timer;

    public Deadline(TimeSpan? limit, CancellationTokenSource stop)
    {
        if (DateTime.UtcNow + limit is { } end)
            _timer = new Timer(_ => CancelIfPast(end, stop), null, Glance, Glance);
    }

    public bool HasPassed { get; private set; }

    // Waits for a glance in progress, which would otherwise find the source disposed.
    public void Dispose() => _timer?.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private void CancelIfPast(DateTime end, CancellationTokenSource stop)
    {
        if (DateTime.UtcNow < end || stop.IsCancellationRequested)
            return;
        HasPassed = true;
        stop.Cancel();
    }
}
