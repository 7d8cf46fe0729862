namespace HardcoreSpins.Simulator;

/// <summary>In place of a sweep's store actor and aggregators. The chain store and the copy desk are the real ones.</summary>
internal sealed class OpenSweep
{
    private readonly World _world;
    private readonly NodeProcess _process;
    private readonly Action _closed;
    private readonly Dictionary<SweepPoint, int> _needed = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, SweepPoint> _withTargets = [];
    private SearchFollower? _search;
    private SearchProgress? _sought;
    private StoreTransfers? _transfers;
    private double _freeAt;
    private bool _isBroken;
    private bool _isClosing;

    public OpenSweep(World world, NodeProcess process, string name, SweepRecord record, Action closed)
    {
        (_world, _process, Name, _closed) = (world, process, name, closed);
        var disk = process.Machine.Disk;
        disk.Runs.TryAdd(name, new RunTables(world, disk, name));
        Store = new ChainStore(Tables = disk.Runs[name]);
        InTurn(() =>
        {
            Store.DeleteHalfWrittenCheckpoints();
            var held = world.IsPool ? null : disk.Queue?.Entries[0].Record;
            var (plans, sweep) = (world.Catalogue.PlansOf(record), Catalogue.Parse(record.Text));
            _transfers = new StoreTransfers(Store, world.Timing.ReplyBytes);
            Store.Changed += Changed;
            Tell(new Opened(held is null ? record : record.Including(held), plans, [.. Store.All]) { Sweep = sweep });
            _search = sweep.Searches is [var search] ? MockSearch.Follower(Store, search) : null;
            Seek();
            foreach (var plan in plans.Where(plan => plan is { Point.TargetErrors.Count: > 0, Id.Replica: 0 }))
                Judge(_withTargets[plan.Id.Point] = plan.Point);
        });
    }

    public string Name { get; }

    public RunTables Tables { get; }

    public ChainStore Store { get; }

    public Dictionary<ChainId, Worker> Jobs { get; } = [];

    public void Tell(IEvent happened) => _process.After(0, () => _process.Decide(new InSweep(Name, happened)));

    public void Tick()
    {
        foreach (var worker in Jobs.Values)
            Tell(worker.Read());
        InTurn(Tables.Commit);
    }

    public void Execute(ICommand command)
    {
        switch (command)
        {
            case StartJob start:
                _world.Witness.Require(!Jobs.ContainsKey(start.Job.Chain), "a node runs one chain twice");
                Jobs[start.Job.Chain] = new Worker(_world, _process, this, start);
                _world.Witness.JobStarts(_process, Name, start.Job);
                break;
            case StopJob(var chain):
                Jobs.GetValueOrDefault(chain)?.Stop();
                break;
            case Supply(var peer, var hash, var request):
                InTurn(() => _world.Network.Send(_process, new Send(peer, hash, _transfers!.Answer(peer, request))));
                break;
            case Keep(var peer, var reply):
                InTurn(() => Tell(new Kept(peer, _transfers!.Keep(peer, reply))));
                break;
            case EndTransfers(var peer):
                InTurn(() => _transfers!.EndTransfers(peer));
                break;
            case Close:
                _world.Witness.Require(Jobs.Count == 0, "a sweep is closed under a running job");
                _isClosing = true;
                InTurn(() =>
                {
                    // The aggregators have their last word.
                    TellRounds();
                    _transfers!.EndTransfers();
                    Tables.Commit();
                });
                _process.At(_freeAt, End);
                break;
            default:
                throw new NotSupportedException($"The simulator does not know {command}.");
        }
    }

    private void End()
    {
        _isBroken = true;
        Tables.Close();
        _closed();
        Tell(new Closed());
    }

    /// <summary>The store actor has a mailbox of its own, so its work comes late but in order.</summary>
    private void InTurn(Action action) =>
        _process.At(_freeAt = Math.Max(_freeAt, _world.Now + _world.Between(0, _world.Chance(0.01) ? 0.1 : 0.001)), () =>
        {
            try
            {
                if (!_isBroken)
                    action();
            }
            catch (StoreException failure) when (!failure.IsDamage)
            {
                _isBroken = true;
                Tell(new Broke(failure));
            }
        });

    private void Changed(ChainState state)
    {
        Tell(new ChainChanged(state));
        if (_withTargets.Count > 0 && _withTargets.TryGetValue(state.Chain.Point, out var point))
            Judge(point);
        // The aggregator lags, so the node may go on for a while with rounds that a discarded chain has made void.
        if (ChainNames.IsSought(state.Chain.Point))
            _process.After(_world.Between(0, _world.Chance(0.1) ? 2 : 0.01), () => InTurn(Seek));
    }

    private void Seek()
    {
        if (!_isClosing)
            TellRounds();
    }

    private void TellRounds()
    {
        if (_search?.CatchUp() is { } progress && !ReferenceEquals(progress, _sought))
            Tell(new Sought(_sought = progress));
    }

    private void Judge(SweepPoint point)
    {
        var stop = Catalogue.StoppingBin(point);
        var bins = Enumerable.Range(0, point.Replicas).All(replica => Store[point.ChainOf(replica)].Bins >= stop)
            ? stop
            : point.Bins;
        if (_needed.GetValueOrDefault(point) != bins)
            Tell(new BinsNeeded(point, _needed[point] = bins));
    }
}
