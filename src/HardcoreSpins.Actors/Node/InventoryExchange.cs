namespace HardcoreSpins.Actors;

/// <summary>
/// Tells a pool's neighbours what this node holds of its closed sweeps, and remembers what they hold. Open sweeps keep their
/// copies alike by themselves. This does it for the rest: those that are finished, cancelled or waiting for their turn.
/// </summary>
internal sealed class InventoryExchange(string self, Timing timing, Action<string, IPeerMessage> send)
{
    /// <summary>An inventory may be lost, so it is sent again, after pauses that double up to so many failure timeouts.</summary>
    private const int LongestPauseInTimeouts = 15;

    /// <summary>The last inventory of each neighbour that has sent one, by the sweeps' hashes.</summary>
    private readonly Dictionary<string, Dictionary<ulong, ClosedCopy>> _heard = [];

    private string[] _neighbours = [];

    /// <summary>What the neighbours were last told; null if there may be one that was not.</summary>
    private ClosedCopy[]? _sent;

    private int _pauseTicks;
    private int _ticksSinceSent;

    public void Regroup(IReadOnlyList<string> members, Func<ClosedCopy[]> own)
    {
        _neighbours = new Neighbourhood(self, members, _ => false).All;
        foreach (var gone in _heard.Keys.Except(members).ToList())
            _heard.Remove(gone);
        _sent = null;
        // At once, so that a new node learns what it can copy before its workers begin to compute that.
        Tick(own);
    }

    public void Hear(string from, Inventory inventory) =>
        _heard[from] = inventory.Copies.DistinctBy(copy => copy.SweepHash).ToDictionary(copy => copy.SweepHash);

    public void Tick(Func<ClosedCopy[]> own)
    {
        if (_neighbours is [])
            return;
        var copies = own();
        var isRepeat = _sent is not null && copies.SequenceEqual(_sent);
        _ticksSinceSent++;
        if (isRepeat && _ticksSinceSent < _pauseTicks)
            return;
        _pauseTicks = isRepeat ? Math.Min(2 * _pauseTicks, LongestPauseInTimeouts * timing.TimeoutTicks) : timing.IdleTicks;
        _ticksSinceSent = 0;
        _sent = copies;
        foreach (var neighbour in _neighbours)
            send(neighbour, new Inventory(copies));
    }

    public bool IsCompleteElsewhere(QueueEntry entry) => AnyCopy(entry, copy => copy.IsComplete);

    /// <summary>Whether a neighbour holds work of a sweep, and it is not the same as this node's.</summary>
    public bool Differs(QueueEntry entry, SweepSummary? own) => AnyCopy(entry, theirs =>
    {
        if (theirs.Digest is not null && own?.Digest is not null)
            return theirs.Digest != own.Digest;
        // Two complete copies are not opened only to learn their digests.
        return own?.State != SweepState.Complete;
    });

    private bool AnyCopy(QueueEntry entry, Func<ClosedCopy, bool> test)
    {
        foreach (var neighbour in _neighbours)
        {
            if (_heard.GetValueOrDefault(neighbour)?.GetValueOrDefault(entry.Edition.Hash) is { } copy && test(copy))
                return true;
        }
        return false;
    }
}
