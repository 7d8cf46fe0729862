namespace HardcoreSpins.Actors;

/// <summary>
/// Decides what to copy into this node's store, and from whom. What a worker waits for and what this node backs up come at
/// once. All other bins come in rounds, and all other checkpoints within a budget, so that neither grows with the cluster.
/// </summary>
/// <param name="isAwaited">Whether a chain's bins are needed at once, wherever they are.</param>
internal sealed class Copier(Holdings holdings, Offers offers, Timing timing, Func<ChainId, bool> isAwaited, SweepOutbox outbox)
{
    // A round asks once for each running chain. This many nodes' chains a tick are little work.
    private const int NodesPerRoundTick = 5;

    private readonly Dictionary<string, Source> _sources = [];
    private readonly Dictionary<ChainId, LinkedListNode<Want>> _wants = [];
    private readonly Queue<ChainId> _lagging = [];
    private readonly HashSet<ChainId> _isLagging = [];
    private long _request = holdings.Session;
    private int _ticksSinceRound;
    private double _budgetBytes;

    /// <summary>With all bins stored, no work is left to disturb, and the checkpoints come as fast as they can.</summary>
    public bool IsFinishing { get; set; }

    public IReadOnlyDictionary<string, Source> Sources => _sources;

    public long ReceiptFor(string name) =>
        _sources.GetValueOrDefault(name) is { News: { IsWhole: true, HasMore: false } news, Offered: 0 } ? news.Until : 0;

    public Urgency? UrgencyOf(ChainId chain) => _wants.GetValueOrDefault(chain)?.Value.Urgency;

    public void Hear(string name, News news)
    {
        if (_sources.GetValueOrDefault(name)?.News is { } old && old.Session != news.Session)
            Forget(name);
        var source = Heard(name);
        var seen = source.News is { } last && last.IsWhole == news.IsWhole ? last.Until : news.Session;
        if (news.Since > seen)
        {
            outbox.Send(name, new Again(seen));
            return;
        }
        source.News = news with { Fresh = [], Other = [] };
        foreach (var state in news.Fresh)
            Consider(source, state, isFresh: true);
        foreach (var state in news.Other)
            Consider(source, state, isFresh: false);
        Ask(source);
    }

    public void Hear(string name, NodeReport report)
    {
        var source = Heard(name);
        foreach (var state in report.Parked)
            Consider(source, state, isFresh: false);
        Ask(source);
    }

    public void Hear(string name, PullReply reply)
    {
        if (_sources.GetValueOrDefault(name) is not { Asked: { } asked } source || asked.Request != reply.Request)
            return;
        Heard(name).Answered();
        foreach (var empty in reply.Deliveries.Where(delivery => delivery is { Runs: [], Parts: [] }))
        {
            if (_wants.GetValueOrDefault(empty.State.Chain)?.Value.Source == source)
                Drop(empty.State.Chain);
        }
        source.Sequel = reply.Deliveries is [.., var last] ? SequelOf(source, last) : null;
        source.Unkept++;
        outbox.Do(new Keep(name, reply));
        Ask(source);
    }

    public void Kept(string name)
    {
        if (!_sources.TryGetValue(name, out var source))
            return;
        source.Unkept = Math.Max(0, source.Unkept - 1);
        Ask(source);
    }

    public void Stored(ChainState state)
    {
        offers.Prune(state);
        if (_wants.GetValueOrDefault(state.Chain)?.Value is { } want && !Offers.Adds(want.Target, state, want.WithCheckpoint))
            Drop(state.Chain);
    }

    /// <summary>
    /// Brings the copy that a job starts from. That is over when its urgency is no longer <see cref="Urgency.Fetch"/>.
    /// </summary>
    public void Fetch(Job job)
    {
        if (!_sources.TryGetValue(job.Holder, out var source))
            source = Heard(job.Holder);
        Queue(new Want(source, job.From, Urgency.Fetch, WithCheckpoint: true));
        Ask(source);
    }

    public void Forget(string name)
    {
        if (!_sources.Remove(name, out var source))
            return;
        Abandon(source);
        offers.Withdraw(source);
        outbox.Do(new EndTransfers(name));
    }

    /// <param name="isIdle">A node without jobs has time for a round at every tick.</param>
    public void Tick(int nodes, bool isIdle)
    {
        foreach (var source in _sources.Values.ToList())
        {
            if (source.IsOverdueAfterTick(timing))
                outbox.Send(source.Name, source.Asked!);
            if (++source.QuietTicks > timing.TimeoutTicks + timing.IdleTicks)
                Forget(source.Name);
            else if (source.IsSilent)
                Abandon(source);
        }
        if (isIdle || ++_ticksSinceRound * NodesPerRoundTick >= nodes)
            Round();
        SpendBudget();
        foreach (var source in _sources.Values)
            Ask(source);
    }

    private Source Heard(string name)
    {
        if (!_sources.TryGetValue(name, out var source))
            _sources[name] = source = new Source(name);
        source.QuietTicks = 0;
        return source;
    }

    private void Consider(Source source, ChainState state, bool isFresh)
    {
        if (!offers.Add(source, state))
            return;
        if (isFresh || isAwaited(state.Chain))
            Queue(new Want(source, state, Urgency.Prompt, WithCheckpoint: isFresh));
        if (source.IsNeighbour && !isFresh && IsOwedAll(source))
            Queue(new Want(source, state, Urgency.Relay, WithCheckpoint: true));
        if (source.IsNeighbour && _isLagging.Add(state.Chain))
            _lagging.Enqueue(state.Chain);
    }

    private bool IsOwedAll(Source source) => IsFinishing || source.News?.IsLeaving == true;

    private void Round()
    {
        _ticksSinceRound = 0;
        foreach (var chain in offers.Chains)
            Queue(BestOffer(chain, evenIfCostly: false));
    }

    private void SpendBudget()
    {
        var perTick = timing.RelayBytesPerSecond * timing.Tick.TotalSeconds;
        _budgetBytes = Math.Min(_budgetBytes + perTick, perTick);
        for (var left = _lagging.Count; left > 0 && _budgetBytes > 0; left--)
        {
            var chain = _lagging.Dequeue();
            if (BestOffer(chain, evenIfCostly: true) is { } want && want.Target.Steps > holdings[chain].Steps && Queue(want))
                _budgetBytes -= (double)want.Target.Checkpoint!.Parts * CheckpointTable.PartBytes;
            if (offers[chain].Any(offer => offer.Source.IsNeighbour))
                _lagging.Enqueue(chain);
            else
                _isLagging.Remove(chain);
        }
    }

    private Want? BestOffer(ChainId chain, bool evenIfCostly)
    {
        var (held, best, bestRank) = (holdings[chain], (Want?)null, (0, 0L, 0, 0));
        foreach (var (source, state) in offers[chain])
        {
            var withCheckpoint = evenIfCostly || IsOwedAll(source);
            var rank = (state.Generation, withCheckpoint ? state.Steps : -1, state.Bins, -source.Load);
            if (source is { IsNeighbour: true, IsSilent: false } && Offers.Adds(state, held, withCheckpoint)
                && (best is null || rank.CompareTo(bestRank) > 0))
                (best, bestRank) = (new Want(source, state, Urgency.Relay, withCheckpoint), rank);
        }
        return best;
    }

    /// <summary>A chain is copied from one peer at a time. False if it is wanted as urgently and as fully already.</summary>
    private bool Queue(Want? want)
    {
        if (want is null || want.Source.IsSilent || !Offers.Adds(want.Target, holdings[want.Target.Chain], want.WithCheckpoint))
            return false;
        if (_wants.TryGetValue(want.Target.Chain, out var queued) && queued.Value is var old)
        {
            // It keeps its place, or a chain that is always growing would never have its turn.
            if (want is { Urgency: Urgency.Prompt } && (old.Source, old.Urgency) == (want.Source, want.Urgency))
            {
                queued.Value = want with { WithCheckpoint = want.WithCheckpoint || old.WithCheckpoint };
                return true;
            }
            var isStronger = want.Urgency < old.Urgency
                || (want.Urgency == old.Urgency && want.WithCheckpoint && (!old.WithCheckpoint || want.Urgency != Urgency.Relay));
            if (!isStronger)
                return false;
            Drop(want.Target.Chain);
        }
        _wants[want.Target.Chain] = want.Source.Enqueue(want);
        return true;
    }

    private void Drop(ChainId chain)
    {
        if (_wants.Remove(chain, out var queued))
            queued.List!.Remove(queued);
    }

    /// <summary>Nobody waits for a silent node: a worker starts from the copy that it has, and a round asks another.</summary>
    private void Abandon(Source source) => source.Wants.ToList().ForEach(want => Drop(want.Target.Chain));

    private PullRequest? SequelOf(Source source, Delivery last)
    {
        var held = holdings[last.State.Chain];
        if (last.Parts.Length > 0)
            return last.NextPart < last.State.Checkpoint!.Parts && last.State.IsAheadOf(held) ? new(0, [], last.NextPart) : null;
        return last.Runs is [.., var run] && source.Wants.FirstOrDefault() is { } want && want.Target.Chain == held.Chain
            && held.Generation == last.State.Generation && run.End < Math.Min(want.Target.Bins, last.State.Bins)
            ? new(0, [new Pull(held with { Bins = Math.Max(held.Bins, run.End) }, want.WithCheckpoint)], 0)
            : null;
    }

    private void Ask(Source source)
    {
        if (source.Ask(holdings, ++_request) is { } request)
            outbox.Send(source.Name, request);
    }
}
