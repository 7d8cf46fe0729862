namespace HardcoreSpins.Actors;

/// <summary>
/// Who runs what. It is built from the store and the nodes' reports alone, and every node keeps one, so a new supervisor has
/// nothing to recover. A wrong decision costs time and changes no result.
/// </summary>
internal sealed class Planner(string self, Backlog backlog)
{
    public const int MaxMismatches = 3;

    private readonly Dictionary<string, KnownNode> _nodes = [];
    private readonly Dictionary<ChainId, int> _mismatches = [];
    private readonly HashSet<ChainId> _failed = [];
    private IReadOnlyList<string> _colleagues = [];

    public event Action<ChainPlan, string>? GaveUp;

    public Backlog Backlog => backlog;

    public IReadOnlyDictionary<string, KnownNode> Nodes => _nodes;

    public IEnumerable<ChainProgress> Failed => _failed.Select(chain => backlog.Find(chain)!).Where(chain => !chain.IsStored);

    /// <summary>Notes a change in this node's store. Returns true if the chain was discarded for a mismatch.</summary>
    public bool Stored(ChainState state)
    {
        var discarded = state.Mismatches > backlog.Find(state.Chain)?.Stored.Mismatches;
        backlog.Update(state.Chain, chain => chain with { Stored = state });
        if (discarded)
        {
            _mismatches[state.Chain] = _mismatches.GetValueOrDefault(state.Chain) + 1;
            Judge([state.Chain]);
        }
        return discarded;
    }

    public void Hear(string name, NodeReport report)
    {
        var isNew = !_nodes.TryGetValue(name, out var node);
        _nodes[name] = node ??= new KnownNode(name, report);
        (node.Report, node.SilentTicks) = (report, 0);
        if (node.Granted?.Request != report.Asking)
            node.Granted = null;

        foreach (var parked in report.Parked.Where(
            state => backlog.Find(state.Chain) is { } chain && state.IsAheadOf(chain.Furthest)))
        {
            node.Announced.Add(parked.Chain);
            backlog.Update(parked.Chain, chain => chain with { Elsewhere = (name, parked) });
        }
        SetLeases(node, [.. report.Running.Select(lease => lease.Chain), .. node.Granted?.Jobs.Select(job => job.Chain) ?? []]);

        var crashed = report.GaveUp.Skip(node.GaveUp.Count)
            .Where(crash => node.GaveUp.TryAdd(crash.Chain, crash.Reason))
            .Select(crash => crash.Chain)
            .ToList();
        Judge(isNew ? EveryChain() : crashed);
    }

    /// <summary>Forgets all nodes but these.</summary>
    public void Regroup(IReadOnlyList<string> names)
    {
        _colleagues = names;
        foreach (var gone in _nodes.Keys.Except(names).ToList())
            Forget(gone);
        Judge(EveryChain());
    }

    public void Forget(string name)
    {
        if (!_nodes.Remove(name, out var node))
            return;
        SetLeases(node, []);
        foreach (var announced in node.Announced)
            backlog.Update(announced, chain => chain.Elsewhere?.Node == name ? chain with { Elsewhere = null } : chain);
        Judge(EveryChain());
    }

    /// <summary>Answers the open requests that there is work for.</summary>
    /// <param name="favoured">
    /// The node that has just ended a job. It keeps its chain unless another node is clearly faster.
    /// </param>
    public List<KnownNode> Place(string? favoured)
    {
        var asking = _nodes.Values.Where(node => node is { Report.Asking: not 0, Granted: null, IsSilent: false })
            .OrderByDescending(node => (node.Report.Speed ?? 1) * (node.Name == favoured ? Placement.ClearlyFaster : 1));
        return [.. asking.Where(node => TryGrant(node, freeBytes => Placement.Choose(backlog, _nodes.Values, node, freeBytes)))];
    }

    /// <summary>Lets this node go on with the chains that it has just run, while the supervisor does not answer.</summary>
    public Grant? CarryOn(long request)
    {
        if (_nodes.GetValueOrDefault(self) is not { Granted: null } node || node.Report.Asking != request)
            return null;
        var own = node.Report.Parked.Reverse().Select(state => backlog.Find(state.Chain));
        return TryGrant(node, _ => own.FirstOrDefault(chain => chain is { NeedsWork: true, Leases: 0 })) ? node.Granted : null;
    }

    private bool TryGrant(KnownNode node, Func<long, ChainProgress?> choose)
    {
        var (jobs, freeBytes) = (new List<Job>(), node.Report.FreeBytes);
        var secondsPerWorker = backlog.RemainingSeconds / Math.Max(1, _nodes.Values.Sum(other => other.ActiveWorkers));
        while (node.Leases.Count < node.ActiveWorkers && choose(freeBytes) is { } chain)
        {
            jobs.Add(JobSize.For(chain, self, secondsPerWorker));
            freeBytes -= chain.Plan.Cost.MemoryBytes;
            SetLeases(node, [.. node.Leases, chain.Plan.Id]);
        }
        node.Granted = jobs.Count > 0 ? new Grant(node.Report.Asking, [.. jobs]) : null;
        return node.Granted is not null;
    }

    private List<ChainId> EveryChain() => [.. backlog.All.Select(chain => chain.Plan.Id)];

    private void SetLeases(KnownNode node, HashSet<ChainId> leases)
    {
        foreach (var ended in node.Leases.Where(chain => !leases.Contains(chain)))
            backlog.Update(ended, chain => chain with { Leases = chain.Leases - 1 });
        foreach (var begun in leases.Where(chain => !node.Leases.Contains(chain)))
            backlog.Update(begun, chain => chain with { Leases = chain.Leases + 1 });
        node.Leases = leases;
    }

    /// <summary>
    /// Gives up the chains that every working node objects to, and takes up again those that a new node can run.
    /// </summary>
    private void Judge(List<ChainId> chains)
    {
        // A node that has yet to report may be able to run what the others cannot.
        var hasHeardAll = _colleagues.All(_nodes.ContainsKey);
        foreach (var chain in chains.Select(backlog.Find).OfType<ChainProgress>())
        {
            var objections = _nodes.Values.Where(node => node.Report.Workers > 0).Select(node => node.Objection(chain.Plan))
                .ToList();
            var failure = _mismatches.GetValueOrDefault(chain.Plan.Id) >= MaxMismatches
                ? $"its copies differed {MaxMismatches} times"
                : objections.Contains(null) ? null : objections.FirstOrDefault();
            if ((failure is null) == (chain.Failure is null) || (failure is not null && !hasHeardAll))
                continue;
            backlog.Update(chain.Plan.Id, old => old with { Failure = failure });
            _ = failure is null ? _failed.Remove(chain.Plan.Id) : _failed.Add(chain.Plan.Id);
            if (failure is not null && !chain.IsStored)
                GaveUp?.Invoke(chain.Plan, failure);
        }
    }
}
