namespace HardcoreSpins.Actors;

/// <summary>
/// The sweeps of the queue as this node has them, each with its <see cref="SweepLifecycle"/>. There may be a thousand, so an
/// ordinary event looks only at the few in <see cref="Line"/>. <see cref="Survey"/> looks at all.
/// </summary>
/// <param name="summaries">As an earlier process left them.</param>
internal sealed class LocalSweeps(NodeSettings node, IEnumerable<SweepSummary> summaries, Action<ICommand> emit)
{
    public const int MostVisits = 4;

    private readonly Dictionary<string, SweepSummary> _earlierSummaries = summaries.ToDictionary(summary => summary.Name);

    /// <summary>Those of the queue, and removed ones until their directories are deleted.</summary>
    private readonly Dictionary<string, SweepLifecycle> _byName = [];

    private Dictionary<ulong, SweepLifecycle> _byHash = [];

    /// <summary>The entries that <see cref="InQueue"/> was made from.</summary>
    private QueueEntry[]? _followed;

    /// <summary>In their turn, as of the last survey.</summary>
    private List<SweepLifecycle> _needingWork = [];

    /// <summary>In their turn.</summary>
    public SweepLifecycle[] InQueue { get; private set; } = [];

    /// <summary>In their turn: every sweep that is not closed, and the first closed one that needs work.</summary>
    public List<SweepLifecycle> Line { get; private set; } = [];

    /// <summary>The first that needs work. It is on turn even on a node without workers, which keeps its copy.</summary>
    public SweepLifecycle? First => _needingWork.FirstOrDefault();

    public IEnumerable<SweepDecider> Open => Line.Where(sweep => sweep.IsOpen).Select(sweep => sweep.Sweep!);

    public bool AreAllClosed => Line.TrueForAll(sweep => sweep.IsClosed);

    public SweepLifecycle? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The sweep that has this edition open, or should have.</summary>
    public SweepLifecycle? Find(ulong hash) =>
        Line.Find(sweep => sweep.IsOpen && sweep.Sweep!.Hash == hash) ?? _byHash.GetValueOrDefault(hash);

    /// <summary>What this node holds of its closed sweeps.</summary>
    public ClosedCopy[] Inventory() =>
    [
        .. from sweep in InQueue
           let summary = sweep.CurrentSummary
           where summary is { Digest: not (null or 0) } or { State: SweepState.Complete }
           where !sweep.IsOpen || sweep.IsOver
           select new ClosedCopy(sweep.Wanted.Edition.Hash, summary.Digest, sweep.IsComplete),
    ];

    public void Tick()
    {
        foreach (var sweep in _byName.Values)
            sweep.Tick();
    }

    /// <summary>Lets every sweep open, close or be deleted.</summary>
    public void Survey(InventoryExchange neighbours, NodeSituation situation)
    {
        foreach (var sweep in InQueue)
            sweep.IsCompleteElsewhere = neighbours.IsCompleteElsewhere(sweep.Wanted);
        var needingWork = InQueue.Where(sweep => sweep.NeedsWork).ToList();
        InterruptOvertakenSweeps(needingWork);
        _needingWork = needingWork;
        First?.TakeTurn();

        foreach (var sweep in _byName.Values)
            sweep.Advance(situation);
        if (node.IsPool && situation is { HasHadIsland: true, IsStopping: false })
            BeginVisits(neighbours);

        var removed = _byName.Values.Where(sweep => sweep.IsRemoved).ToList();
        foreach (var deleted in removed.Where(sweep => sweep.IsClosed))
            _byName.Remove(deleted.Name);
        var next = _needingWork.Find(sweep => sweep.IsClosed);
        Line = [.. InQueue.Concat(removed).Where(sweep => !sweep.IsClosed || sweep == next)];
    }

    /// <summary>Takes over the queue's entries, unless they are those that it has.</summary>
    public void Follow(QueueEntry[] wanted)
    {
        if (wanted == _followed)
            return;
        _followed = wanted;
        foreach (var entry in wanted)
        {
            if (_byName.TryGetValue(entry.Name, out var known))
            {
                known.Want(entry);
                continue;
            }
            _earlierSummaries.Remove(entry.Name, out var summary);
            _byName[entry.Name] = new SweepLifecycle(entry, summary, node, emit);
        }
        InQueue = Array.ConvertAll(wanted, entry => _byName[entry.Name]);
        _byHash = InQueue.ToDictionary(sweep => sweep.Wanted.Edition.Hash);
    }

    /// <summary>A sweep that comes to stand ahead of others should not wait minutes for their jobs to end.</summary>
    private void InterruptOvertakenSweeps(List<SweepLifecycle> needingWork)
    {
        var earlierOrder = _needingWork.Where(sweep => sweep.NeedsWork);
        var unmoved = needingWork.Zip(earlierOrder).TakeWhile(pair => pair.First == pair.Second).Count();
        foreach (var overtaken in needingWork.Skip(unmoved + 1).Where(sweep => sweep.IsOpen))
            overtaken.Sweep!.LocalJobs.Interrupt(keeping: 0);
    }

    private void BeginVisits(InventoryExchange neighbours)
    {
        // A visit that has found a use for the workers lasts as long as that does, and must not hold up the others.
        var visits = InQueue.Count(sweep => sweep.IsVisiting && sweep.Sweep?.IsInDemand != true);
        foreach (var sweep in InQueue)
        {
            if (visits >= MostVisits)
                return;
            var differs = neighbours.Differs(sweep.Wanted, sweep.CurrentSummary);
            if (!sweep.IsDueVisit(differs))
                continue;
            sweep.Visit(asksForCopies: differs);
            visits++;
        }
    }
}
