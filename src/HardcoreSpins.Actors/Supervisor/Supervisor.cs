namespace HardcoreSpins.Actors;

/// <summary>
/// Decides who runs what in one sweep. Each node sends a <see cref="NodeReport"/> with its free workers and its running chains,
/// and is answered with a <see cref="Grant"/> of jobs. A chain that is granted to a node, or runs there, is <i>leased</i> to it.
/// <code>
///   waiting ──granted──► leased ──the node reports without it, or is forgotten──► waiting again, or complete
/// </code>
/// The supervisor is built from the store and the reports alone, so a new one has nothing to recover. It only warms up: it
/// grants nothing until it knows what is running. A wrong decision costs time and changes no result.
/// </summary>
internal sealed class Supervisor
{
    public const int MaxMismatches = 3;

    // A busy node reports at every tick, so by then all running chains are known.
    private const int WarmUpTicks = 2;

    private readonly string _self;
    private readonly Timing _timing;
    private readonly Action<string, Grant> _send;

    // Shared with the rest of the node. A chain's Leases there is always the number of _nodes that hold a lease on it.
    private readonly Backlog _backlog;
    private readonly WaitingLine _waiting;

    // By address: the nodes that have reported, and have neither gone nor been quiet for a timeout since.
    private readonly Dictionary<string, KnownNode> _nodes = [];

    // How often each chain has been discarded under this supervisor, because two copies of it differed.
    private readonly Dictionary<ChainId, int> _mismatches = [];

    // The addresses in the island, whether or not they have reported.
    private IReadOnlyList<string> _members = [];

    // The chains that are given up. It has been applied to the backlog, and goes out with every grant.
    private Judgement _judgement = Judgement.None;
    private int _ticksInOffice;
    private int _ticksSinceRegrouping;

    // Set for good once all members have reported, or the warm-up has passed. Until then no report is answered.
    private bool _isWarm;

    public Supervisor(string self, Backlog backlog, Timing timing, Action<string, Grant> send)
    {
        _self = self;
        _timing = timing;
        _send = send;
        _backlog = backlog;
        _waiting = new WaitingLine(backlog);
    }

    public bool HasNodesThatLackBins => _nodes.Values.Any(node => node.Name != _self && node.Report.LacksBins && !node.IsSilent);

    private bool HaveAllReported => _members.All(_nodes.ContainsKey);

    /// <summary>Forgets all nodes but these.</summary>
    public void Regroup(IReadOnlyList<string> members)
    {
        _members = members;
        _ticksSinceRegrouping = 0;
        foreach (var gone in _nodes.Keys.Except(members).ToList())
            Forget(gone);
    }

    public void Hear(string name, NodeReport report)
    {
        var known = _nodes.GetValueOrDefault(name);
        var canRunTheSame = known is not null
            && known.GaveUp.Count == report.GaveUp.Length
            && known.Report.Capacity.MemoryBytes == report.Capacity.MemoryBytes;
        var node = known ?? new KnownNode(name, report);
        _nodes[name] = node;

        // A new request number shows that the node has taken its jobs. Without a free worker, it cannot take them any more.
        if (node.Report.Request != report.Request || report.Capacity.Free == 0)
            node.Granted = [];
        node.Report = report;
        node.QuietTicks = 0;
        SetLeases(node, [.. report.Running, .. node.Granted.Select(job => job.Chain)]);
        if (!canRunTheSame)
        {
            node.GaveUp = [.. report.GaveUp.Select(crash => crash.Chain)];
            Judge();
        }
        GrantJobs(reporter: node);
    }

    /// <summary>Notes the copies of a chain that other nodes hold.</summary>
    public void Offered(ChainId chain, IReadOnlyList<Offer> offers)
    {
        var best = RemoteCopy.BestOf(offers);
        if (_backlog.Find(chain)?.Elsewhere != best)
            _backlog.Update(chain, old => old with { Elsewhere = best });
    }

    public void CountMismatch(ChainId chain) => _mismatches[chain] = _mismatches.GetValueOrDefault(chain) + 1;

    public void Tick()
    {
        _ticksInOffice++;
        _ticksSinceRegrouping++;
        foreach (var node in _nodes.Values.ToList())
        {
            node.QuietTicks++;
            if (node.QuietTicks > _timing.TimeoutTicks + _timing.IdleTicks)
                Forget(node.Name);
        }
        Judge();
        GrantJobs(reporter: null);
    }

    /// <summary>Takes what only a supervisor knows out of the backlog.</summary>
    public void Resign()
    {
        _backlog.WaitingLine = null;
        foreach (var chain in _backlog.All.Where(chain => chain.Leases > 0 || chain.Elsewhere is not null).ToList())
            _backlog.Update(chain.Plan.Id, old => old with { Leases = 0, Elsewhere = null });
    }

    /// <summary>Ends a node's leases, so that others can have its chains.</summary>
    public void Forget(string name)
    {
        if (_nodes.Remove(name, out var node))
            SetLeases(node, []);
    }

    /// <summary>Answers a report, and the open requests of other nodes that there is work for now.</summary>
    /// <param name="reporter">The node that has just reported, or null at a tick.</param>
    private void GrantJobs(KnownNode? reporter)
    {
        var toAnswer = new List<KnownNode>();
        if (!_isWarm)
        {
            if (_ticksInOffice < WarmUpTicks && !HaveAllReported)
                return;
            _isWarm = true;
            toAnswer.AddRange(_nodes.Values);
        }
        else if (reporter is not null)
        {
            toAnswer.Add(reporter);
        }

        // While no chain waits, only a race could give the other nodes work, and the next tick is soon enough to look for one.
        var mayOthersGetWork = _waiting.InTurn.Count > 0 || reporter is null;
        IEnumerable<KnownNode> candidates = mayOthersGetWork ? _nodes.Values : toAnswer;
        foreach (var node in GrantToFastestFirst(candidates, reporter))
        {
            if (!toAnswer.Contains(node))
                toAnswer.Add(node);
        }
        foreach (var node in toAnswer)
            _send(node.Name, new Grant(node.Report.Request, node.Granted, _judgement));
    }

    /// <summary>Returns the nodes that got jobs.</summary>
    private List<KnownNode> GrantToFastestFirst(IEnumerable<KnownNode> candidates, KnownNode? reporter)
    {
        // The reporter may have just ended a job. It keeps that chain, which saves a copy, unless another is clearly faster.
        var asking = candidates
            .Where(node => node.IsAsking)
            .OrderByDescending(node => node == reporter ? node.Speed * Placement.ClearlyFaster : node.Speed)
            .ToList();
        if (asking.Count == 0)
            return [];

        var workers = _nodes.Values.Sum(node => node.Report.Capacity.Workers);
        var placement = new Placement(_backlog, _waiting, _nodes.Values, workers);
        foreach (var node in asking)
            FillFreeWorkers(node, placement);
        return asking.FindAll(node => node.Granted.Length > 0);
    }

    private void FillFreeWorkers(KnownNode node, Placement placement)
    {
        var jobs = new List<Job>();
        var freeBytes = node.Report.Capacity.FreeBytes;
        while (jobs.Count < node.Report.Capacity.Free && placement.Choose(node, freeBytes) is { } chain)
        {
            jobs.Add(JobSize.For(chain, _self, placement.SecondsPerWorker));
            freeBytes -= chain.Plan.Cost.MemoryBytes;
            SetLeases(node, [.. node.Leases, chain.Plan.Id]);
        }
        node.Granted = [.. jobs];
        // An idle node reports seldom, and must not count as silent the moment that it has a lease.
        if (jobs.Count > 0)
            node.QuietTicks = 0;
    }

    private void SetLeases(KnownNode node, HashSet<ChainId> leases)
    {
        foreach (var ended in node.Leases.Where(chain => !leases.Contains(chain)))
            _backlog.Update(ended, chain => chain with { Leases = chain.Leases - 1 });
        foreach (var begun in leases.Where(chain => !node.Leases.Contains(chain)))
            _backlog.Update(begun, chain => chain with { Leases = chain.Leases + 1 });
        node.Leases = leases;
    }

    /// <summary>Gives up the chains whose copies keep differing, and those that no node with workers can run.</summary>
    private void Judge()
    {
        var mismatched = _mismatches
            .Where(chain => chain.Value >= MaxMismatches)
            .Select(chain => new Crash(chain.Key, $"its copies differed {MaxMismatches} times"));

        // A member that has yet to report may be able to run what the others cannot, so it is given a timeout to do so.
        var knowsAllNodes = HaveAllReported || _ticksSinceRegrouping > _timing.TimeoutTicks;
        List<KnownNode> working = knowsAllNodes ? [.. _nodes.Values.Where(node => node.HasWorkers)] : [];
        var crashedEverywhere = working
            .SelectMany(node => node.Report.GaveUp)
            .DistinctBy(crash => crash.Chain)
            .Where(crash => _backlog.Find(crash.Chain) is { } chain && !working.Exists(node => node.CanRun(chain.Plan)));
        var mostMemory = working.Max(node => node.Report.Capacity.MemoryBytes) ?? long.MaxValue;

        _judgement = new Judgement(mostMemory, [.. mismatched, .. crashedEverywhere]);
        _backlog.Apply(_judgement);
    }
}
