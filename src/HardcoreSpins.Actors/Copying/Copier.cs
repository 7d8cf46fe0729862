namespace HardcoreSpins.Actors;

/// <summary>
/// Decides what to copy into this node's store, and from whom.
/// <code>
///   News ──► Offer ──► Want ──► PullRequest ──► PullReply ──► Keep ──► Stored: the offer and the want are dropped
/// </code>
/// An offer becomes a want at once if a worker waits for the chain, if this node backs it up, or if its bins are awaited.
/// All other bins are wanted in <i>rounds</i>, and all other checkpoints within a budget of bytes, so that neither kind of work
/// grows with the cluster.
/// </summary>
/// <param name="isAwaited">Whether a chain's bins are needed at once, wherever they are.</param>
internal sealed class Copier(Holdings holdings, Offers offers, Timing timing, Func<ChainId, bool> isAwaited, SweepOutbox outbox)
{
    // A round asks for every chain that has grown anywhere, which is more work in a larger cluster. So rounds are one tick
    // further apart for every so many nodes.
    private const int NodesPerTickBetweenRounds = 5;

    // By address: the peers that were heard lately, or that a job is fetched from. Every offer and want belongs to one.
    private readonly Dictionary<string, Source> _sources = [];

    // At most one want for each chain, so it is copied from one peer at a time. Each is also in its source's queue.
    private readonly Dictionary<ChainId, LinkedListNode<Want>> _wants = [];

    // The chains that neighbours have offered, waiting their turn for the budget. The set holds the same chains as the queue.
    private readonly Queue<ChainId> _budgetQueue = [];
    private readonly HashSet<ChainId> _inBudgetQueue = [];

    // What may still be spent on relayed checkpoints. A large one leaves a debt, which the following ticks pay off.
    private double _budgetBytes;

    // It only rises, and starts at the session, so no two requests of this node have the same number.
    private long _lastRequestNumber = holdings.Session;
    private int _ticksSinceRound;

    /// <summary>With all bins stored, no work is left to disturb, and the checkpoints come as fast as they can.</summary>
    public bool IsFinishing { get; set; }

    public IReadOnlyDictionary<string, Source> Sources => _sources;

    /// <summary>The version of a neighbour's store of which this node holds everything, or 0.</summary>
    public long ReceiptFor(string name)
    {
        if (_sources.GetValueOrDefault(name) is not { News: { } news } source)
            return 0;
        var hasHeardOfAll = news.IsWhole && !news.HasMore;
        return hasHeardOfAll && source.OfferCount == 0 ? news.Until : 0;
    }

    /// <summary>Null if the chain is not being copied.</summary>
    public Urgency? UrgencyOf(ChainId chain) => WantOf(chain)?.Urgency;

    public void Hear(string name, News news)
    {
        // A peer that has opened the sweep again counts its versions anew.
        if (_sources.GetValueOrDefault(name)?.News is { } old && old.Session != news.Session)
            Forget(name);
        var source = NoteHeard(name);
        var seen = source.News is { } last && last.IsWhole == news.IsWhole ? last.Until : news.Session;
        if (news.Since > seen)
        {
            outbox.Send(name, new Again(seen));
            return;
        }
        source.News = news with { Fresh = [], Other = [] };
        foreach (var state in news.Fresh)
            NoteOffer(source, state, isBackup: true);
        foreach (var state in news.Other)
            NoteOffer(source, state, isBackup: false);
        SendNextRequest(source);
    }

    public void Hear(string name, NodeReport report)
    {
        var source = NoteHeard(name);
        foreach (var state in report.Parked)
            NoteOffer(source, state, isBackup: false);
        SendNextRequest(source);
    }

    public void Hear(string name, PullReply reply)
    {
        // A request that was repeated may be answered twice. Taken for the answer to the next request, the second reply would
        // put one more request under way for good, and an outdated "nothing to send" would end a fetch that a job waits for.
        if (!_sources.TryGetValue(name, out var source) || source.OpenRequest?.Request != reply.Request)
            return;
        source.QuietTicks = 0;
        source.CloseRequest();
        foreach (var empty in reply.Deliveries.Where(delivery => delivery is { Runs: [], Parts: [] }))
        {
            if (WantOf(empty.State.Chain)?.Source == source)
                DropWant(empty.State.Chain);
        }
        source.Continuation = reply.Deliveries is [.., var last] ? ContinuationOf(source, last) : null;
        source.UnwrittenReplies++;
        outbox.Do(new Keep(name, reply));
        SendNextRequest(source);
    }

    /// <summary>The store has written one of this peer's replies.</summary>
    public void Kept(string name)
    {
        if (!_sources.TryGetValue(name, out var source))
            return;
        // The reply may have come before the source was last forgotten.
        source.UnwrittenReplies = Math.Max(0, source.UnwrittenReplies - 1);
        SendNextRequest(source);
    }

    /// <summary>A chain has changed in the store, by copying or by work.</summary>
    public void Stored(ChainState state)
    {
        offers.Prune(state);
        if (WantOf(state.Chain) is { } want && !Offers.Adds(want.Target, state, want.WithCheckpoint))
            DropWant(state.Chain);
    }

    /// <summary>
    /// Brings the copy that a job starts from. That is over when its urgency is no longer <see cref="Urgency.Fetch"/>.
    /// </summary>
    public void Fetch(Job job)
    {
        var source = FindOrAddSource(job.Holder);
        TryWant(new Want(source, job.From, Urgency.Fetch, WithCheckpoint: true));
        SendNextRequest(source);
    }

    public void Forget(string name)
    {
        if (!_sources.Remove(name, out var source))
            return;
        DropWants(source);
        offers.Withdraw(source);
        outbox.Do(new EndTransfers(name));
    }

    /// <param name="isIdle">A node without jobs has time for a round at every tick.</param>
    public void Tick(int nodes, bool isIdle)
    {
        foreach (var source in _sources.Values.ToList())
            Tick(source);
        _ticksSinceRound++;
        if (isIdle || _ticksSinceRound * NodesPerTickBetweenRounds >= nodes)
            StartRound();
        SpendBudget();
        foreach (var source in _sources.Values)
            SendNextRequest(source);
    }

    /// <summary>Whether a new want for a chain should take the place of the one that is queued.</summary>
    private static bool Supersedes(Want want, Want queued)
    {
        if (want.Urgency != queued.Urgency)
            return want.Urgency < queued.Urgency;
        // A relayed checkpoint that is already wanted is left to arrive, though a later one may exist.
        var isRelayUnderWay = queued.Urgency == Urgency.Relay && queued.WithCheckpoint;
        return want.WithCheckpoint && !isRelayUnderWay;
    }

    private void Tick(Source source)
    {
        if (source.Tick(timing) is { } overdue)
            outbox.Send(source.Name, overdue);
        if (source.QuietTicks > timing.TimeoutTicks + timing.IdleTicks)
            Forget(source.Name);
        // Nobody waits for a silent node: a worker starts from the copy that it has, and the next round asks another.
        else if (source.IsSilent)
            DropWants(source);
    }

    private Source FindOrAddSource(string name)
    {
        if (_sources.TryGetValue(name, out var known))
            return known;
        var source = new Source(name);
        _sources[name] = source;
        return source;
    }

    private Source NoteHeard(string name)
    {
        var source = FindOrAddSource(name);
        source.QuietTicks = 0;
        return source;
    }

    /// <param name="isBackup">Whether the source has just made this copy, and asks this node to back it up.</param>
    private void NoteOffer(Source source, ChainState state, bool isBackup)
    {
        if (!offers.Add(source, state))
            return;
        if (isBackup || isAwaited(state.Chain))
            TryWant(new Want(source, state, Urgency.Prompt, WithCheckpoint: isBackup));
        if (!source.IsNeighbour)
            return;
        if (!isBackup && IsExemptFromBudget(source))
            TryWant(new Want(source, state, Urgency.Relay, WithCheckpoint: true));
        if (_inBudgetQueue.Add(state.Chain))
            _budgetQueue.Enqueue(state.Chain);
    }

    // A peer that is leaving waits until this node has copied all that it holds.
    private bool IsExemptFromBudget(Source source) => IsFinishing || source.News?.IsLeaving == true;

    /// <summary>Wants all the bins that neighbours have offered.</summary>
    private void StartRound()
    {
        _ticksSinceRound = 0;
        foreach (var chain in offers.Chains)
        {
            if (BestRelay(chain, isWithinBudget: false) is { } want)
                TryWant(want);
        }
    }

    /// <summary>Wants the checkpoints that neighbours have offered, in turn, as far as this tick's budget goes.</summary>
    private void SpendBudget()
    {
        var bytesPerTick = timing.RelayBytesPerSecond * timing.Tick.TotalSeconds;
        _budgetBytes = Math.Min(_budgetBytes + bytesPerTick, bytesPerTick);
        for (var left = _budgetQueue.Count; left > 0 && _budgetBytes > 0; left--)
        {
            var chain = _budgetQueue.Dequeue();
            var want = BestRelay(chain, isWithinBudget: true);
            if (want is not null && want.Target.Steps > holdings[chain].Steps && TryWant(want))
                _budgetBytes -= (double)want.Target.Checkpoint!.Parts * CheckpointTable.PartBytes;

            if (offers[chain].Any(offer => offer.Source.IsNeighbour))
                _budgetQueue.Enqueue(chain);
            else
                _inBudgetQueue.Remove(chain);
        }
    }

    /// <summary>The furthest copy that a neighbour offers. Of equal ones, that of the neighbour with the fewest wants.</summary>
    /// <param name="isWithinBudget">Whether the budget pays for a checkpoint.</param>
    private Want? BestRelay(ChainId chain, bool isWithinBudget)
    {
        var held = holdings[chain];
        Want? best = null;
        (int Generation, long Steps, int Bins, int FewestWants) bestRank = default;
        foreach (var (source, state) in offers[chain])
        {
            var withCheckpoint = isWithinBudget || IsExemptFromBudget(source);
            if (!source.IsNeighbour || source.IsSilent || !Offers.Adds(state, held, withCheckpoint))
                continue;
            var rank = (state.Generation, withCheckpoint ? state.Steps : -1, state.Bins, -source.WantCount);
            if (best is null || rank.CompareTo(bestRank) > 0)
            {
                best = new Want(source, state, Urgency.Relay, withCheckpoint);
                bestRank = rank;
            }
        }
        return best;
    }

    private Want? WantOf(ChainId chain) => _wants.GetValueOrDefault(chain)?.Value;

    /// <summary>False if the source is silent, or the chain is held or is wanted as urgently and as fully already.</summary>
    private bool TryWant(Want want)
    {
        var chain = want.Target.Chain;
        if (want.Source.IsSilent || !Offers.Adds(want.Target, holdings[chain], want.WithCheckpoint))
            return false;
        if (_wants.TryGetValue(chain, out var place))
        {
            var queued = place.Value;
            // Only the target moves on. If the want went to the back, a chain that keeps growing would never have its turn.
            if (want.Urgency == Urgency.Prompt && queued.Urgency == Urgency.Prompt && queued.Source == want.Source)
            {
                place.Value = want with { WithCheckpoint = want.WithCheckpoint || queued.WithCheckpoint };
                return true;
            }
            if (!Supersedes(want, queued))
                return false;
            DropWant(chain);
        }
        _wants[chain] = want.Source.Enqueue(want);
        return true;
    }

    private void DropWant(ChainId chain)
    {
        if (_wants.Remove(chain, out var place))
            place.List!.Remove(place);
    }

    private void DropWants(Source source)
    {
        foreach (var want in source.Wants.ToList())
            DropWant(want.Target.Chain);
    }

    /// <summary>The request for the rest of a reply's last delivery, if that was cut off and the rest is still wanted.</summary>
    private PullRequest? ContinuationOf(Source source, Delivery last)
    {
        var held = holdings[last.State.Chain];
        if (last.Parts.Length > 0)
        {
            var hasMoreParts = last.NextPart < last.State.Checkpoint!.Parts;
            return hasMoreParts && last.State.IsAheadOf(held) ? new PullRequest(Request: 0, Pulls: [], last.NextPart) : null;
        }

        // More bins follow only while the chain is still the first in this source's queues.
        var want = source.Wants.FirstOrDefault();
        if (last.Runs is not [.., var lastRun] || want is null || want.Target.Chain != held.Chain)
            return null;
        var hasMoreBins = lastRun.End < Math.Min(want.Target.Bins, last.State.Bins);
        if (!hasMoreBins || held.Generation != last.State.Generation)
            return null;
        var heldOnceWritten = held with { Bins = Math.Max(held.Bins, lastRun.End) };
        return new PullRequest(Request: 0, [new Pull(heldOnceWritten, want.WithCheckpoint)], NextPart: 0);
    }

    private void SendNextRequest(Source source)
    {
        _lastRequestNumber++;
        if (source.NextRequest(holdings, _lastRequestNumber) is { } request)
            outbox.Send(source.Name, request);
    }
}
