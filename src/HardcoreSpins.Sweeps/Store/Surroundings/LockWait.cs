using System.Diagnostics;

namespace HardcoreSpins.Sweeps;

/// <summary>One spell in which another program's lock is in a connection's way: says so, and decides when to give up.</summary>
/// <param name="holders">Names the programs that have a lock.</param>
internal sealed class LockWait(string path, Patience patience, bool isWriter, Func<IReadOnlyList<string>> holders)
{
    private static readonly TimeSpan Unremarkable = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly DateTimeOffset began = DateTimeOffset.Now;
    private readonly Stopwatch waited = Stopwatch.StartNew();
    private TimeSpan? lastSaid;
    private TimeSpan? stoppedAt;

    /// <summary>A writer waits for as long as it is let, because giving up would lose its work.</summary>
    public bool IsHopeless
    {
        get
        {
            if (patience.Stop.IsCancellationRequested)
                stoppedAt ??= waited.Elapsed;
            return waited.Elapsed - stoppedAt > Grace || (!isWriter && waited.Elapsed > Reminder);
        }
    }

    private string Holder => holders() is [_, ..] names
        ? string.Join(" and ", names)
        : "another program, perhaps of another user or machine,";

    /// <param name="consequence">What this process does meanwhile.</param>
    public void Mention(string consequence)
    {
        if (waited.Elapsed < (lastSaid + Reminder ?? Unremarkable))
            return;
        lastSaid = waited.Elapsed;
        patience.Tell($"{Holder} has kept {path} locked since {began:HH:mm:ss}. {consequence}");
    }

    public void End()
    {
        if (lastSaid is not null)
            patience.Tell($"{path} is no longer locked, and nothing was lost");
    }

    public StoreException GiveUp() => new($"gave up waiting: {Holder} has kept {path} locked since {began:HH:mm:ss}. "
        + (isWriter ? "All that was saved before is safe, and later work will be done again: " : "Nothing was changed: ")
        + "close that program and run the same command again")
    { WasStopped = stoppedAt is not null };
}
