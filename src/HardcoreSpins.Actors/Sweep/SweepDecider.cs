using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// One open edition of a sweep on one node. It joins scheduling to copying, and knows when the node may close it.
/// </summary>
internal sealed class SweepDecider
{
    private readonly string _self;
    private readonly Timing _timing;
    private readonly SweepOutbox _outbox;
    private readonly Holdings _holdings;
    private readonly Offers _offers;
    private readonly Copier _copier;
    private readonly Announcer _announcer;
    private readonly Election _election;
    private readonly HashSet<string> _absent = [];
    private readonly HashSet<ChainId> _reportedFailures = [];
    private IReadOnlyList<string> _members;
    private Neighbourhood _neighbours;
    private Supervisor? _supervisor;
    private Judgement? _judgement;
    private string? _reportedTo;
    private int _quietTicks;
    private int _ticksSinceKnock;
    private bool _isWoken;

    /// <param name="isWoken">
    /// It was finished, and is open only for a node that lacks bins. It must not wake others in turn.
    /// </param>
    public SweepDecider(
        NodeSettings node, ulong hash, Opened opened, long session, Dictionary<ChainId, CrashCount> crashes, bool isWoken,
        SweepOutbox outbox)
    {
        (_self, _timing, Hash, _isWoken, _outbox) = (node.Name, node.Timing, hash, isWoken, outbox);
        _holdings = new Holdings(session, opened.Chains);
        Backlog = new Backlog(opened.Plans, chain => _holdings[chain], opened.Sweep);
        _offers = new Offers(_holdings, chain => _supervisor?.Offered(chain, _offers![chain]));
        // The supervisor's copy decides where a point stops, and when a search's next round begins.
        _copier = new Copier(
            _holdings, _offers, _timing, chain => _supervisor is not null && Backlog.Find(chain)?.IsAwaited == true, outbox);
        _announcer = new Announcer(_holdings, _timing, _copier.ReceiptFor, outbox.Send);
        LocalJobs = new LocalJobs(_self, Backlog, _copier, crashes, session, outbox);
        (_election, _members, _neighbours) = (new Election(_self), [_self], new Neighbourhood(_self, [_self], _ => false));
    }

    public ulong Hash { get; }

    public Backlog Backlog { get; }

    public LocalJobs LocalJobs { get; }

    public string SupervisorName => _election.SupervisorName;

    /// <summary>It takes no more jobs, and waits for its neighbours to copy its work.</summary>
    public bool IsStopping { get; set; }

    public bool IsHandedOver => _announcer.IsLeaving && _neighbours.All.All(HasCopiedAll);

    /// <summary>Nothing is left to compute, and no neighbour has anything to give or to get.</summary>
    public bool IsFinished => Backlog.Open == 0 && IsHandedOver && _neighbours.All.All(name => _copier.ReceiptFor(name) != 0)
        && _supervisor?.HasNodesThatLackBins != true;

    /// <summary>Last checkpoints may be on their way from further off. A longer sweep would repeat work without them.</summary>
    public bool MayGetCheckpoints => Backlog.Unsaved > 0 && _neighbours.All.Length > 0;

    private bool LacksBins => Backlog.Open > 0 && !_isWoken && !IsStopping;

    public void Regroup(IReadOnlyList<string> byAge)
    {
        foreach (var gone in _members.Except(byAge))
            _copier.Forget(gone);
        _members = byAge;
        _absent.IntersectWith(byAge);
        _election.Regroup(byAge);
        _supervisor?.Regroup(byAge);
        Readdress();
    }

    public void Tick()
    {
        var restTicks = _timing.RestTicks(_members.Count);
        _election.Tick();
        _copier.Tick(_members.Count, isIdle: LocalJobs.Busy == 0);
        _announcer.Tick(restTicks);
        _supervisor?.Tick();
        if (++_quietTicks >= restTicks || LocalJobs.Busy > 0 || _election.IsLate)
            Report(_election.Candidates);
        // A node that was absent may have finished the sweep since, and would never speak of it again by itself.
        if (LacksBins && _absent.Count > 0 && ++_ticksSinceKnock % _timing.IdleTicks == 0)
            Report(_absent.Append(SupervisorName));
    }

    public void Hear(string from, IPeerMessage message)
    {
        if (message is Absent ? _absent.Add(from) : _absent.Remove(from))
            Readdress();
        switch (message)
        {
            case Absent:
                _election.PassOver(from);
                _copier.Forget(from);
                _supervisor?.Forget(from);
                break;
            case NodeReport report when _supervisor is not null:
                if (from != _self)
                    _copier.Hear(from, report);
                _supervisor.Hear(from, report);
                break;
            case NodeReport:
                // The sender has passed over the older members, so this node looks at once whether they are silent.
                _quietTicks = _timing.TimeoutTicks;
                break;
            case Grant grant:
                Take(from, grant);
                break;
            case News news:
                _copier.Hear(from, news);
                break;
            case Again again:
                _announcer.Hear(from, again);
                break;
            case PullRequest request:
                _outbox.Do(new Supply(from, Hash, request));
                break;
            case PullReply reply when reply.Deliveries.All(FitsTheSweep):
                _copier.Hear(from, reply);
                break;
            default:
                _outbox.Do(new Say(Severity.Warning, $"refused malformed bins from {from}", MayRecur: true));
                break;
        }
        if (message is News)
            SendReceipt(from);
    }

    public void Handle(IEvent happened)
    {
        switch (happened)
        {
            case ChainChanged(var state):
                Stored(state);
                break;
            case Kept(var peer, var differing):
                foreach (var chain in differing)
                    _outbox.Do(new Say(Severity.Error, $"the bins of {chain} on {_self} differ from those on {peer}"));
                _copier.Kept(peer);
                Array.ForEach(_neighbours.All, SendReceipt);
                break;
            case Worked worked:
                LocalJobs.Note(worked);
                break;
            case JobEnded(var chain):
                _announcer.NoteWork(_holdings[chain], hasEnded: true);
                LocalJobs.Park(_holdings[chain]);
                break;
            case JobCrashed crashed:
                LocalJobs.Count(crashed);
                break;
            case BinsNeeded(var point, var bins):
                Backlog.Need(point, bins);
                LocalJobs.HasNews |= _supervisor is not null && LocalJobs.HasNoWorkToGive;
                break;
            case BinsExpected(var point, var bins):
                Backlog.Expect(point, bins);
                break;
            case Sought(var progress):
                Follow(progress);
                break;
        }
    }

    /// <summary>Acts on all that the last event has changed.</summary>
    public void Advance(Capacity capacity)
    {
        if (SupervisorName != _reportedTo)
            FollowSupervisor();
        LocalJobs.Offer(capacity);
        if (_election.IsLate)
            LocalJobs.CarryOn();
        LocalJobs.StartFetched();
        if (IsStopping || Backlog.Open == 0)
            LocalJobs.Interrupt(keeping: 0);

        LocalJobs.HasNews |= _announcer.LacksBins != LacksBins;
        (_announcer.LacksBins, _copier.IsFinishing) = (LacksBins, Backlog.Open == 0);
        if (_announcer.IsLeaving != (_announcer.IsLeaving = LocalJobs.Busy == 0 && (IsStopping || Backlog.Open == 0)))
            _announcer.AnnounceNow();
        if (LocalJobs.HasNews)
            Report([SupervisorName]);
    }

    // A leaving peer that has fallen silent will send no receipt: it is gone, and its farewell was lost.
    private bool HasCopiedAll(string name) => _copier.Sources.GetValueOrDefault(name) is { News: { } news } source
        && (news.Receipt == _holdings.Version || (news.IsLeaving && source.QuietTicks > Timing.SilenceTicks));

    private void SendReceipt(string name)
    {
        if (_announcer.IsLeaving || _copier.Sources.GetValueOrDefault(name)?.News?.IsLeaving == true)
            _announcer.SendReceipt(name);
    }

    private bool FitsTheSweep(Delivery delivery) => Backlog.Find(delivery.State.Chain) is not { Plan.Cost.BinBytes: var bytes }
        || delivery.Runs.All(run => run.Count == 0 || sizeof(double) * run.Width == bytes);

    private void Readdress()
    {
        _neighbours = new Neighbourhood(_self, _members, _absent.Contains);
        _announcer.Address(_neighbours, SupervisorName == _self ? null : SupervisorName);
    }

    private void FollowSupervisor()
    {
        _supervisor?.Resign();
        _supervisor = SupervisorName == _self ? new Supervisor(_self, Backlog, _timing, _outbox.Send) : null;
        _supervisor?.Regroup(_members);
        foreach (var chain in _supervisor is null ? [] : _offers.Chains)
            _supervisor!.Offered(chain, _offers[chain]);
        (_reportedTo, LocalJobs.HasNews) = (SupervisorName, true);
        Readdress();
        // A new supervisor must know where the chains are before it hands them out.
        _announcer.AnnounceNow();
    }

    private void Report(IEnumerable<string> hearers)
    {
        (LocalJobs.HasNews, _quietTicks) = (false, 0);
        _election.Reported();
        var report = LocalJobs.Report(LacksBins);
        foreach (var name in hearers)
            _outbox.Send(name, report);
    }

    private void Take(string from, Grant grant)
    {
        _election.Answered(from);
        if (from != SupervisorName)
            return;
        LocalJobs.Take(grant);
        if (ReferenceEquals(grant.Judgement, _judgement))
            return;
        _judgement = grant.Judgement;
        if (_supervisor is null)
            Backlog.Apply(grant.Judgement);
        foreach (var chain in Backlog.Failed.Where(chain => _reportedFailures.Add(chain.Plan.Id)))
            _outbox.Do(new Say(Severity.Error, $"gave up on {chain.Plan}: {chain.Failure}"));
    }

    private void Follow(SearchProgress progress)
    {
        Backlog.Follow(progress);
        LocalJobs.HasNews |= _supervisor is not null;
        var trail = progress.Search.Trail;
        var severity = trail.Ending?.Outcome == SearchOutcome.Limited ? Severity.Warning : Severity.Notice;
        _outbox.Do(new Say(severity, trail.News));
    }

    private void Stored(ChainState state)
    {
        var isDiscarded = state.Mismatches > _holdings[state.Chain].Mismatches;
        if (LocalJobs.IsComputing(state.Chain))
            _announcer.NoteWork(state, hasEnded: false);
        else
            _announcer.NoteCopy(state, isRelayed: _copier.UrgencyOf(state.Chain) == Urgency.Relay);
        Backlog.Update(state.Chain, chain => chain with { Stored = state });
        _copier.Stored(state);
        _isWoken = false;
        if (!isDiscarded || Backlog.Find(state.Chain) is not { Plan: var plan })
            return;
        _supervisor?.CountMismatch(state.Chain);
        _outbox.Do(new Say(Severity.Error, $"MISMATCH: two copies of the bins of {plan} differ. A machine is faulty or runs "
            + "a different build. All bins of this chain are discarded and will be computed again"));
    }
}
