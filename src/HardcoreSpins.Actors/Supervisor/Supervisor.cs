namespace HardcoreSpins.Actors;

/// <summary>
/// Who runs what: the supervisor's part of scheduling. It is built from the store and the nodes' reports alone, so a new
/// supervisor has nothing to recover. A wrong decision costs time and changes no result.
/// </summary>
internal sealed class Supervisor
{
    public const int MaxMismatches = 3;

    // A busy node reports at every tick, so by then all running chains are known.
    private const int WarmUpTicks = 2;

    private readonly string _self;
    private readonly Backlog _backlog;
    private readonly WaitingLine _waiting;
    private readonly Timing _timing;
    private readonly Action<string, Grant> _send;
    private readonly Dictionary<string, KnownNode> _nodes = [];
    private readonly Dictionary<ChainId, int> _mismatches = [];
    private IReadOnlyList<string> _members = [];
    private Judgement _judgement = Judgement.None;
    private int _ticks;
    private int _ticksSinceRegrouping;
    private bool _isWarm;

    public Supervisor(string self, Backlog backlog, Timing timing, Action<string, Grant> send) =>
        (_self, _backlog, _waiting, _timing, _send) = (self, backlog, new WaitingLine(backlog), timing, send);

    public bool HasNodesThatLackBins => _nodes.Values.Any(node => node.Name != _self && node.Report.LacksBins && !node.IsSilent);

    private bool HasHeardAll => _members.All(_nodes.ContainsKey);

    /// <summary>Forgets all nodes but these.</summary>
    public void Regroup(IReadOnlyList<string> members)
    {
        (_members, _ticksSinceRegrouping) = (members, 0);
        foreach (var gone in _nodes.Keys.Except(members).ToList())
            Forget(gone);
    }

    public void Hear(string name, NodeReport report)
    {
        var isNew = !_nodes.TryGetValue(name, out var node);
        _nodes[name] = node ??= new KnownNode(name, report);
        var isAbleAsBefore = !isNew && node.GaveUp.Count == report.GaveUp.Length
            && node.Report.Capacity.MemoryBytes == report.Capacity.MemoryBytes;
        if (node.Report.Request != report.Request || report.Capacity.Free == 0)
            node.Granted = [];
        (node.Report, node.QuietTicks) = (report, 0);
        SetLeases(node, [.. report.Running, .. node.Granted.Select(job => job.Chain)]);
        if (!isAbleAsBefore)
        {
            node.GaveUp =
                report.GaveUp.DistinctBy(crash => crash.Chain).ToDictionary(crash => crash.Chain, crash => crash.Reason);
            Judge();
        }
        Place(answering: node);
    }

    /// <summary>Notes the copies of a chain that other nodes hold.</summary>
    public void Offered(ChainId chain, IReadOnlyList<Offer> offers)
    {
        (string Node, ChainState State, int Bins)? best = null;
        foreach (var (source, state) in offers)
        {
            best = best is not { } old || state.Generation > old.State.Generation ? (source.Name, state, state.Bins)
                : state.Generation < old.State.Generation ? old
                : state.Steps > old.State.Steps ? (source.Name, state, Math.Max(old.Bins, state.Bins))
                : (old.Node, old.State, Math.Max(old.Bins, state.Bins));
        }
        if (_backlog.Find(chain)?.Elsewhere != best)
            _backlog.Update(chain, old => old with { Elsewhere = best });
    }

    public void CountMismatch(ChainId chain) => _mismatches[chain] = _mismatches.GetValueOrDefault(chain) + 1;

    public void Tick()
    {
        (_ticks, _ticksSinceRegrouping) = (_ticks + 1, _ticksSinceRegrouping + 1);
        foreach (var lapsed in _nodes.Values.Where(node => ++node.QuietTicks > _timing.TimeoutTicks + _timing.IdleTicks).ToList())
            Forget(lapsed.Name);
        Judge();
        Place(answering: null);
    }

    /// <summary>Answers a report, and the open requests that there is work for.</summary>
    /// <param name="answering">It may have just ended a job, and keeps that chain unless another node is clearly faster.</param>
    private void Place(KnownNode? answering)
    {
        var wasWarm = _isWarm;
        if (!(_isWarm = wasWarm || _ticks >= WarmUpTicks || HasHeardAll))
            return;
        var hearers = !wasWarm ? [.. _nodes.Values] : answering is null ? [] : new List<KnownNode> { answering };
        // While nothing waits, only a race could give work, and a tick is soon enough to look for one.
        var asking = (_waiting.InTurn.Count > 0 || answering is null ? _nodes.Values : (IEnumerable<KnownNode>)hearers)
            .Where(node => node.IsAsking)
            .OrderByDescending(node => node.Speed * (node == answering ? Placement.ClearlyFaster : 1));
        Placement? placement = null;
        foreach (var node in asking)
        {
            placement ??= new(_backlog, _waiting, _nodes.Values, _nodes.Values.Sum(other => other.Report.Capacity.Workers));
            if (TryGrant(node, placement) && !hearers.Contains(node))
                hearers.Add(node);
        }
        hearers.ForEach(node => _send(node.Name, new Grant(node.Report.Request, node.Granted, _judgement)));
    }

    /// <summary>Takes what only a supervisor knows out of the backlog.</summary>
    public void Resign()
    {
        _backlog.Watcher = null;
        foreach (var chain in _backlog.All.Where(chain => chain.Leases > 0 || chain.Elsewhere is not null).ToList())
            _backlog.Update(chain.Plan.Id, old => old with { Leases = 0, Elsewhere = null });
    }

    public void Forget(string name)
    {
        if (_nodes.Remove(name, out var node))
            SetLeases(node, []);
    }

    private bool TryGrant(KnownNode node, Placement placement)
    {
        var (jobs, freeBytes) = (new List<Job>(), node.Report.Capacity.FreeBytes);
        while (jobs.Count < node.Report.Capacity.Free && placement.Choose(node, freeBytes) is { } chain)
        {
            jobs.Add(JobSize.For(chain, _self, placement.SecondsPerWorker));
            freeBytes -= chain.Plan.Cost.MemoryBytes;
            SetLeases(node, [.. node.Leases, chain.Plan.Id]);
        }
        (node.Granted, node.QuietTicks) = ([.. jobs], jobs.Count > 0 ? 0 : node.QuietTicks);
        return jobs.Count > 0;
    }

    private void SetLeases(KnownNode node, HashSet<ChainId> leases)
    {
        foreach (var ended in node.Leases.Where(chain => !leases.Contains(chain)))
            _backlog.Update(ended, chain => chain with { Leases = chain.Leases - 1 });
        foreach (var begun in leases.Where(chain => !node.Leases.Contains(chain)))
            _backlog.Update(begun, chain => chain with { Leases = chain.Leases + 1 });
        node.Leases = leases;
    }

    /// <summary>Gives up the chains that no working node can run. One that has yet to report may be able to.</summary>
    private void Judge()
    {
        var able = HasHeardAll || _ticksSinceRegrouping > _timing.TimeoutTicks
            ? _nodes.Values.Where(node => node.Report.Capacity.MemoryBytes is not null).ToList()
            : [];
        Crash[] givenUp =
        [
            .. _mismatches.Where(chain => chain.Value >= MaxMismatches)
                .Select(chain => new Crash(chain.Key, $"its copies differed {MaxMismatches} times")),
            .. able.SelectMany(node => node.Report.GaveUp).DistinctBy(crash => crash.Chain)
                .Where(crash => _backlog.Find(crash.Chain) is { } chain && !able.Exists(node => node.CanRun(chain.Plan))),
        ];
        _judgement = new Judgement(able.Max(node => node.Report.Capacity.MemoryBytes) ?? long.MaxValue, givenUp);
        _backlog.Apply(_judgement);
    }
}
