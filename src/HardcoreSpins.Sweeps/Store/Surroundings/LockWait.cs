using System.Diagnostics;

namespace HardcoreSpins.Sweeps;

/// <summary>One wait for another program's lock on a store. It tells the user, and decides when to give up.</summary>
/// <param name="holders">Names the programs that have a lock.</param>
internal sealed class LockWait(string path, Patience patience, bool isWriter, Func<IReadOnlyList<string>> holders)
{
    private static readonly TimeSpan FirstMessageAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestWaitOfReader = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestWaitAfterStop = TimeSpan.FromSeconds(5);

    private readonly DateTime _began = LocalTime.Now;
    private readonly Stopwatch _waited = Stopwatch.StartNew();

    // How far into the wait the user was last told of it, and the process was first seen to be stopping. Null if never.
    private TimeSpan? _lastToldAt;
    private TimeSpan? _stoppedAt;

    /// <summary>A writer waits until it is told to stop, because giving up would lose its work.</summary>
    public bool ShouldGiveUp()
    {
        var waited = _waited.Elapsed;
        if (patience.Stop.IsCancellationRequested)
            _stoppedAt ??= waited;
        var isOverdueToStop = _stoppedAt is { } stoppedAt && waited - stoppedAt > LongestWaitAfterStop;
        return isOverdueToStop || (!isWriter && waited > LongestWaitOfReader);
    }

    /// <summary>Tells the user of the wait, if a message is due.</summary>
    /// <param name="consequence">What this process does meanwhile.</param>
    public void Mention(string consequence)
    {
        var dueAt = _lastToldAt is { } lastToldAt ? lastToldAt + ReminderInterval : FirstMessageAfter;
        if (_waited.Elapsed < dueAt)
            return;
        _lastToldAt = _waited.Elapsed;
        patience.Tell($"{Situation()}. {consequence}");
    }

    public void End()
    {
        if (_lastToldAt is not null)
            patience.Tell($"{path} is no longer locked, and nothing was lost");
    }

    public StoreException GiveUp()
    {
        var outcome = isWriter ? $"{StoreException.SavedIsSafe}, and later work will be done again" : "Nothing was changed";
        return new StoreException($"gave up waiting: {Situation()}. {outcome}: close that program and run the same command again")
        {
            WasStopped = _stoppedAt is not null,
        };
    }

    private string Situation()
    {
        var names = holders();
        var holder = names.Count > 0 ? string.Join(" and ", names) : "another program, perhaps of another user or machine,";
        return $"{holder} has kept {path} locked since {_began:HH:mm:ss}";
    }
}
