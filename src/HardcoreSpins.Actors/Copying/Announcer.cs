namespace HardcoreSpins.Actors;

/// <summary>
/// Tells other nodes what is new in this node's store, so that their <see cref="Copier"/> can ask for it. Each
/// <see cref="News"/> covers the versions since the last one to that node. A receiver that finds a gap answers with
/// <see cref="Again"/>, and the news starts over from there.
/// <code>
///   receiver            hears of                                    and copies at once
///   a backup            every change                                this node's own recent work
///   another neighbour   every change
///   the supervisor      the chains that this node ran or backed up
/// </code>
/// </summary>
/// <param name="receiptFor">The version of a peer's store of which this node holds everything, or 0.</param>
internal sealed class Announcer(Holdings holdings, Timing timing, Func<string, long> receiptFor, Action<string, News> send)
{
    private const int ChainsPerMessage = 8192;

    // By address: the neighbours, and the supervisor unless that is this node.
    private Dictionary<string, Receiver> _receivers = [];

    // It does not start at 0, so that the first checkpoint of a large lattice is backed up without a wait.
    private long _tick = timing.LargeCopyTicks;

    /// <summary>Each <see cref="News"/> tells its hearer to open the sweep, for work or for an exchange of copies.</summary>
    public bool Summons { get; set; }

    /// <summary>This node waits only for receipts. While this is set, news goes out at every tick.</summary>
    public bool IsLeaving { get; set; }

    /// <summary>Sets who gets the news. A node that is new, or has become or ceased to be a neighbour, hears all anew.</summary>
    public void Address(Neighbourhood neighbours, string? supervisor)
    {
        var before = _receivers;
        _receivers = [];
        var names = supervisor is null ? neighbours.All : neighbours.All.Union([supervisor]);
        foreach (var name in names)
        {
            var isNeighbour = neighbours.All.Contains(name);
            if (!before.TryGetValue(name, out var receiver) || receiver.IsNeighbour != isNeighbour)
                receiver = new Receiver(isNeighbour) { SentVersion = holdings.Session, QuietTicks = timing.TimeoutTicks };
            receiver.IsBackup = neighbours.Backups.Contains(name);
            _receivers[name] = receiver;
        }
    }

    /// <summary>Notes a change that no worker of this node made.</summary>
    /// <param name="isRelayed">It came only to complete this node's copy of the run. The supervisor need not hear of it.</param>
    public void NoteCopy(ChainState state, bool isRelayed)
    {
        var holding = holdings.Note(state);
        if (!isRelayed)
            holding.VersionForSupervisor = holding.Version;
    }

    /// <summary>Notes a change that a worker of this node made, and decides whether the backups should copy it at once.</summary>
    public void NoteWork(ChainState state, bool hasEnded)
    {
        var hasNewCheckpoint = state.Steps != holdings[state.Chain].Steps;
        var holding = holdings.Note(state);
        holding.VersionForSupervisor = holding.Version;

        // A worker checkpoints every few seconds, and backing up each checkpoint of a large lattice would make nearly all of a
        // cluster's traffic. Its bins wait with the checkpoint: without it they save no work.
        var isSmall = state.Checkpoint?.Parts == 1;
        var isBackupDue = isSmall || _tick - holding.BackupAskedAt >= timing.LargeCopyTicks;
        if (hasEnded || (hasNewCheckpoint && isBackupDue))
        {
            holding.VersionForBackups = holding.Version;
            holding.BackupAskedAt = _tick;
        }
    }

    public void Hear(string name, Again again)
    {
        if (_receivers.TryGetValue(name, out var receiver))
            receiver.SentVersion = Math.Clamp(again.Seen, holdings.Session, receiver.SentVersion);
    }

    /// <param name="restTicks">After so many, a receiver gets news even if it is empty. That shows it any that was lost.</param>
    public void Tick(int restTicks)
    {
        _tick++;
        foreach (var (name, receiver) in _receivers)
        {
            receiver.QuietTicks++;
            Announce(name, receiver, evenIfEmpty: receiver.QuietTicks >= restTicks || IsLeaving);
        }
    }

    public void AnnounceNow()
    {
        foreach (var (name, receiver) in _receivers)
            Announce(name, receiver, evenIfEmpty: true);
    }

    /// <summary>Sends a new receipt without waiting for the next tick, for when either side is leaving.</summary>
    public void SendReceipt(string name)
    {
        if (!_receivers.TryGetValue(name, out var receiver))
            return;
        var receipt = receiptFor(name);
        if (receipt != 0 && receipt != receiver.SentReceipt)
            Announce(name, receiver, evenIfEmpty: true);
    }

    private void Announce(string name, Receiver receiver, bool evenIfEmpty)
    {
        var since = receiver.SentVersion;
        var until = holdings.Version;
        if (since == until && !evenIfEmpty)
            return;

        var fresh = new List<ChainState>();
        var other = new List<ChainState>();
        foreach (var change in holdings.Since(since).Where(change => receiver.IsNeighbour || change.VersionForSupervisor > since))
        {
            if (fresh.Count + other.Count == ChainsPerMessage)
            {
                until = change.Version - 1;
                break;
            }
            if (receiver.IsBackup && WantsBackup(change, since))
                fresh.Add(change.State);
            else
                other.Add(change.State);
        }
        if (fresh.Count + other.Count == 0 && !evenIfEmpty)
            return;

        receiver.SentVersion = until;
        receiver.SentReceipt = receiptFor(name);
        receiver.QuietTicks = 0;
        send(name, new News(
            holdings.Session, IsWhole: receiver.IsNeighbour, since, until, HasMore: until < holdings.Version,
            [.. fresh], [.. other], receiver.SentReceipt, Summons, IsLeaving));
    }

    // Only work from the last timeout counts. A new backup hears of the whole store, and would otherwise copy at once every
    // checkpoint that this node has ever made.
    private bool WantsBackup(Holding change, long since) =>
        change.VersionForBackups > since && _tick - change.BackupAskedAt <= timing.TimeoutTicks;

    private sealed class Receiver(bool isNeighbour)
    {
        /// <summary>False for a supervisor that is no neighbour.</summary>
        public bool IsNeighbour => isNeighbour;

        public bool IsBackup { get; set; }

        /// <summary>It has been sent all that concerns it up to this version of the store. Only an Again lowers it.</summary>
        public long SentVersion { get; set; }

        /// <summary>The receipt in the last news to it.</summary>
        public long SentReceipt { get; set; }

        /// <summary>Since the last news to it.</summary>
        public int QuietTicks { get; set; }
    }
}
