namespace HardcoreSpins.Actors;

/// <summary>Tells the neighbours and the supervisor what is new in this node's store.</summary>
/// <param name="receiptFor">The version of a peer's store of which this node holds everything, or 0.</param>
internal sealed class Announcer(Holdings holdings, Timing timing, Func<string, long> receiptFor, Action<string, News> send)
{
    private const int ChainsPerMessage = 8192;

    private Dictionary<string, Hearer> _audience = [];
    private long _tick = timing.LargeCopyTicks;

    public bool LacksBins { get; set; }

    public bool IsLeaving { get; set; }

    public void Address(Neighbourhood neighbours, string? supervisor)
    {
        var old = _audience;
        _audience = [];
        foreach (var name in supervisor is null ? neighbours.All : neighbours.All.Union([supervisor]))
        {
            var isWhole = neighbours.All.Contains(name);
            _audience[name] = old.GetValueOrDefault(name) is { } known && known.IsWhole == isWhole
                ? known
                : new Hearer(isWhole) { Sent = holdings.Session, QuietTicks = timing.TimeoutTicks };
            _audience[name].IsBackup = neighbours.Backups.Contains(name);
        }
    }

    public void NoteCopy(ChainState state, bool isRelayed)
    {
        var holding = holdings.Note(state);
        holding.KeptAt = isRelayed ? holding.KeptAt : holding.Version;
    }

    /// <summary>
    /// A worker checkpoints every few seconds, and backing up each of a large lattice would make nearly all of a cluster's
    /// traffic. Its bins wait with the checkpoint: without it they save no work.
    /// </summary>
    public void NoteWork(ChainState state, bool hasEnded)
    {
        var isCheckpoint = state.Steps != holdings[state.Chain].Steps;
        var holding = holdings.Note(state);
        holding.KeptAt = holding.Version;
        if (hasEnded || (isCheckpoint && (state.Checkpoint?.Parts == 1 || _tick - holding.Fresh.Tick >= timing.LargeCopyTicks)))
            holding.Fresh = (holding.Version, _tick);
    }

    public void Hear(string name, Again again)
    {
        if (_audience.TryGetValue(name, out var hearer))
            hearer.Sent = Math.Clamp(again.Seen, holdings.Session, hearer.Sent);
    }

    public void Tick(int restTicks)
    {
        _tick++;
        foreach (var (name, hearer) in _audience)
            Announce(name, hearer, evenIfNothing: ++hearer.QuietTicks >= restTicks || IsLeaving);
    }

    public void AnnounceNow()
    {
        foreach (var (name, hearer) in _audience)
            Announce(name, hearer, evenIfNothing: true);
    }

    /// <summary>Where either side is leaving, a new receipt does not wait for the next tick.</summary>
    public void SendReceipt(string name)
    {
        if (_audience.TryGetValue(name, out var hearer) && receiptFor(name) is not 0 and var receipt && receipt != hearer.Receipt)
            Announce(name, hearer, evenIfNothing: true);
    }

    private void Announce(string name, Hearer hearer, bool evenIfNothing)
    {
        if (hearer.Sent == holdings.Version && !evenIfNothing)
            return;
        var (since, changes) = (hearer.Sent, holdings.Since(hearer.Sent));
        var (fresh, other, until) = (new List<ChainState>(), new List<ChainState>(), holdings.Version);
        foreach (var change in changes.Where(change => hearer.IsWhole || change.KeptAt > since))
        {
            if (fresh.Count + other.Count == ChainsPerMessage)
            {
                until = change.Version - 1;
                break;
            }
            // Freshness fades, or a new backup would copy at once all that this node has ever run.
            var isFresh = hearer.IsBackup && change.Fresh.Version > since && _tick - change.Fresh.Tick <= timing.TimeoutTicks;
            (isFresh ? fresh : other).Add(change.State);
        }
        if (fresh.Count + other.Count == 0 && !evenIfNothing)
            return;
        (hearer.Sent, hearer.Receipt, hearer.QuietTicks) = (until, receiptFor(name), 0);
        send(name, new News(holdings.Session, hearer.IsWhole, since, until, HasMore: until < holdings.Version,
            [.. fresh], [.. other], hearer.Receipt, LacksBins, IsLeaving));
    }

    private sealed record Hearer(bool IsWhole)
    {
        public bool IsBackup { get; set; }

        public long Sent { get; set; }

        public long Receipt { get; set; }

        public int QuietTicks { get; set; }
    }
}
