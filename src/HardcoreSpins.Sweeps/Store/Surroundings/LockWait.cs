using System.Diagnostics;

namespace HardcoreSpins.Sweeps;

/// <summary>One spell in which another program's lock is in a connection's way: says so, and decides when to give up.</summary>
/// <param name="holders">Names the programs that have a lock.</param>
internal sealed class LockWait(string path, Patience patience, bool isWriter, Func<IReadOnlyList<string>> holders)
{
    private static readonly TimeSpan Unremarkable = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly DateTimeOffset _began = DateTimeOffset.Now;
    private readonly Stopwatch _waited = Stopwatch.StartNew();
    private TimeSpan? _lastSaid;
    private TimeSpan? _stoppedAt;

    /// <summary>A writer waits for as long as it is let, because giving up would lose its work.</summary>
    public bool IsHopeless
    {
        get
        {
            if (patience.Stop.IsCancellationRequested)
                _stoppedAt ??= _waited.Elapsed;
            return _waited.Elapsed - _stoppedAt > Grace || (!isWriter && _waited.Elapsed > Reminder);
        }
    }

    private string Holder => holders() is [_, ..] names
        ? string.Join(" and ", names)
        : "another program, perhaps of another user or machine,";

    /// <param name="consequence">What this process does meanwhile.</param>
    public void Mention(string consequence)
    {
        if (_waited.Elapsed < (_lastSaid + Reminder ?? Unremarkable))
            return;
        _lastSaid = _waited.Elapsed;
        patience.Tell($"{Holder} has kept {path} locked since {_began:HH:mm:ss}. {consequence}");
    }

    public void End()
    {
        if (_lastSaid is not null)
            patience.Tell($"{path} is no longer locked, and nothing was lost");
    }

    public StoreException GiveUp() => new($"gave up waiting: {Holder} has kept {path} locked since {_began:HH:mm:ss}. "
        + (isWriter ? "All that was saved before is safe, and later work will be done again: " : "Nothing was changed: ")
        + "close that program and run the same command again")
    { WasStopped = _stoppedAt is not null };
}
