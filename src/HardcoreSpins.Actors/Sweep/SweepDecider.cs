using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// One open edition of a sweep on one node. It joins scheduling to copying, and tells its <see cref="SweepLifecycle"/> when
/// nothing is left to do here.
/// </summary>
/// <remarks>
/// A sweep is <b>in demand</b> while this node or another has it on turn, and a plain run's always is. Only then does it have a
/// supervisor and jobs. Otherwise it is open just to exchange copies with the neighbours.
/// </remarks>
internal sealed class SweepDecider
{
    private readonly NodeSettings _node;
    private readonly SweepOutbox _outbox;
    private readonly Holdings _holdings;
    private readonly Offers _offers;
    private readonly Copier _copier;
    private readonly Announcer _announcer;
    private readonly PeerDemand _demand;

    /// <summary>The members whose last word was that they do not have this edition open.</summary>
    private readonly HashSet<string> _absent = [];

    private readonly HashSet<ChainId> _reportedFailures = [];

    /// <summary>The island's, oldest first.</summary>
    private IReadOnlyList<string> _members;

    /// <summary>Never includes an absent member.</summary>
    private Neighbourhood _neighbours;

    private Election _election;

    /// <summary>The supervisor that this node has last turned to. Null exactly while the sweep is not in demand.</summary>
    private string? _followed;

    /// <summary>Set exactly while <see cref="_followed"/> is this node.</summary>
    private Supervisor? _supervisor;

    /// <summary>That of the last grant, which need not be applied again.</summary>
    private Judgement? _judgement;

    /// <summary>This node is on a visit, and some neighbour has yet to answer its summons.</summary>
    private bool _asksForCopies;

    /// <summary>What <see cref="LacksBins"/> was after the last event.</summary>
    private bool _lackedBins;

    /// <summary>While it is leaving: the version of the store that has all of this node's own work.</summary>
    private long _versionWhenLeaving;

    private int _ticksSinceReport;
    private int _ticksWithAbsentMembers;

    /// <param name="session">A random number that tells this opening from all others.</param>
    /// <param name="asksForCopies">Whether the neighbours are to open the sweep too, so that the copies can be exchanged.</param>
    public SweepDecider(
        NodeSettings node, ulong hash, Opened opened, long session, Dictionary<ChainId, CrashCount> crashes, bool asksForCopies,
        SweepOutbox outbox)
    {
        _node = node;
        _outbox = outbox;
        _asksForCopies = asksForCopies;
        Hash = hash;
        _holdings = new Holdings(session, opened.Chains);
        Backlog = new Backlog(opened.Plans, chain => _holdings[chain], opened.Sweep);
        _offers = new Offers(_holdings, chain => _supervisor?.Offered(chain, _offers![chain]));
        _copier = new Copier(_holdings, _offers, node.Timing, IsAwaitedBySupervisor, outbox);
        _announcer = new Announcer(_holdings, node.Timing, _copier.ReceiptFor, outbox.Send);
        LocalJobs = new LocalJobs(node.Name, Backlog, _copier, crashes, session, outbox);
        _demand = new PeerDemand(node.Timing);
        _election = new Election(node.Name);
        _members = [node.Name];
        _neighbours = new Neighbourhood(node.Name, _members, _ => false);
    }

    /// <summary>Of the edition. Nodes work together on a sweep only while they have the same one open.</summary>
    public ulong Hash { get; }

    public Backlog Backlog { get; }

    public LocalJobs LocalJobs { get; }

    public string SupervisorName => _election.SupervisorName;

    /// <summary>This node's workers are for this sweep, or would be if it had a chain for them.</summary>
    public bool IsOnTurn { get; set; }

    public bool IsCancelled { get; set; }

    /// <summary>The node stops, or the sweep is cancelled, edited, removed or broken. So it takes no more jobs.</summary>
    public bool MustClose { get; set; }

    /// <summary>It makes no more work, and every neighbour has all that it holds.</summary>
    public bool IsHandedOver => _announcer.IsLeaving && _neighbours.All.All(HasConfirmedOurs);

    /// <summary>Nothing is to be computed now, and no node has anything to give or to get.</summary>
    public bool HasNothingLeftHere =>
        HasNothingToCompute
        && IsHandedOver
        && _neighbours.All.All(HasAllFrom)
        && _supervisor?.HasNodesThatLackBins != true;

    /// <summary>
    /// The last checkpoints may be on their way from further off. An extended sweep would repeat work without them.
    /// </summary>
    public bool MayGetCheckpoints => IsInDemand && Backlog.LackingLastCheckpoint > 0 && _neighbours.All.Length > 0;

    public bool IsInDemand => !_node.IsPool || IsOnTurn || (_demand.IsHeard && !IsCancelled);

    private bool HasNothingToCompute => Backlog.Unfinished == 0 || !IsInDemand;

    /// <summary>This node wants the sweep to go on, so the nodes that it needs for that must open it.</summary>
    private bool LacksBins => IsOnTurn && Backlog.Unfinished > 0 && !MustClose;

    /// <summary>See <see cref="SweepSummary.Digest"/>.</summary>
    public ulong Digest() => SweepSummary.DigestOf(_holdings.Since(_holdings.Session).Select(holding => holding.State));

    public void Regroup(IReadOnlyList<string> byAge)
    {
        foreach (var gone in _members.Except(byAge))
            _copier.Forget(gone);
        _members = byAge;
        _absent.IntersectWith(byAge);
        _election.Regroup(byAge);
        _supervisor?.Regroup(byAge);
        ChooseNeighbours();
    }

    public void Tick()
    {
        var restTicks = _node.Timing.RestTicks(_members.Count);
        _demand.Tick();
        _copier.Tick(_members.Count, isIdle: LocalJobs.Busy == 0);
        _announcer.Tick(restTicks);
        if (_followed is null)
            return;

        _election.Tick();
        _supervisor?.Tick();
        _ticksSinceReport++;
        if (_ticksSinceReport >= restTicks || LocalJobs.Busy > 0 || _election.IsLate)
            Report(_election.Candidates);

        // A member that was absent may have finished the sweep since, and would never speak of it again by itself.
        if (LacksBins && _absent.Count > 0)
        {
            _ticksWithAbsentMembers++;
            if (_ticksWithAbsentMembers % _node.Timing.IdleTicks == 0)
                Report(_absent.Append(SupervisorName));
        }
    }

    public void Hear(string from, IPeerMessage message)
    {
        var presenceChanged = message is Absent ? _absent.Add(from) : _absent.Remove(from);
        if (presenceChanged)
            ChooseNeighbours();
        // Before the message is looked at, since it may make this node the supervisor that has to answer it.
        if (from != _node.Name && _demand.Hear(message))
            FollowSupervisor();

        switch (message)
        {
            case Absent:
                _election.PassOver(from);
                _copier.Forget(from);
                _supervisor?.Forget(from);
                break;
            case InDemand:
                break;
            case NodeReport report when _supervisor is not null:
                if (from != _node.Name)
                    _copier.Hear(from, report);
                _supervisor.Hear(from, report);
                break;
            case NodeReport:
                // The sender has passed over the older members. This node reports at its next tick, to see if they are silent.
                _ticksSinceReport = _node.Timing.TimeoutTicks;
                break;
            case Grant grant:
                Take(from, grant);
                break;
            case News news:
                _copier.Hear(from, news);
                SendReceipt(from);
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
    }

    /// <summary>Takes an event from this node's own store, workers or aggregators.</summary>
    public void Handle(IEvent happened)
    {
        switch (happened)
        {
            case ChainChanged(var state):
                Stored(state);
                break;
            case Kept(var peer, var differing):
                foreach (var chain in differing)
                    _outbox.Do(new Say(Severity.Error, $"the bins of {chain} on {_node.Name} differ from those on {peer}"));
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
                // The point's chains may have waited for this. A report makes the supervisor look at them at once.
                LocalJobs.MustReport |= _supervisor is not null && LocalJobs.HasNoWorkToGive;
                break;
            case BinsExpected(var point, var bins):
                Backlog.Expect(point, bins);
                break;
            case Sought(var progress):
                FollowSearch(progress);
                break;
        }
    }

    /// <summary>Acts on all that the last event has changed.</summary>
    /// <param name="capacity">What the node can give this sweep now.</param>
    public void Advance(Capacity capacity)
    {
        var beginsToLackBins = LacksBins && !_lackedBins;
        LocalJobs.MustReport |= LacksBins != _lackedBins;
        _lackedBins = LacksBins;
        if (beginsToLackBins)
            ForgetWhoWasAbsent();
        _asksForCopies &= !_neighbours.All.All(_copier.Sources.ContainsKey);
        _announcer.Summons = LacksBins || (_asksForCopies && !MustClose);
        _copier.IsFinishing = HasNothingToCompute;

        LocalJobs.Offer(capacity);
        if (_election.IsLate && IsInDemand)
            LocalJobs.CarryOn();
        LocalJobs.StartFetched();
        var takesNoJobs = MustClose || HasNothingToCompute;
        if (takesNoJobs)
            LocalJobs.Interrupt(keeping: 0);

        var isLeaving = takesNoJobs && LocalJobs.Busy == 0;
        if (!_announcer.IsLeaving)
            _versionWhenLeaving = _holdings.Version;
        var mustAnnounce = beginsToLackBins || isLeaving != _announcer.IsLeaving;
        _announcer.IsLeaving = isLeaving;
        if (!FollowSupervisor() && mustAnnounce)
            _announcer.AnnounceNow();
        if (LocalJobs.MustReport && _followed is not null)
            Report([SupervisorName]);
        SpreadDemand();
    }

    /// <summary>The supervisor's copy decides where a point stops, and when a search's next round begins.</summary>
    private bool IsAwaitedBySupervisor(ChainId chain) => _supervisor is not null && Backlog.Find(chain)?.IsAwaited == true;

    private bool HasAllFrom(string neighbour) => _copier.ReceiptFor(neighbour) != 0;

    private bool HasConfirmedOurs(string neighbour)
    {
        if (_copier.Sources.GetValueOrDefault(neighbour) is not { News: { } news } source)
            return false;
        // A neighbour that was leaving and has fallen silent will send no receipt: it is gone, and its farewell was lost.
        var isGone = news.IsLeaving && source.QuietTicks > Timing.SilenceTicks;
        // A stopping node needs receipts only for what it held when it began to leave. Anything later came from the others.
        var leastReceipt = MustClose ? _versionWhenLeaving : _holdings.Version;
        return (news.Receipt >= leastReceipt && news.Receipt <= _holdings.Version) || isGone;
    }

    private void SendReceipt(string peer)
    {
        var isPeerLeaving = _copier.Sources.GetValueOrDefault(peer)?.News?.IsLeaving == true;
        if (_announcer.IsLeaving || isPeerLeaving)
            _announcer.SendReceipt(peer);
    }

    private bool FitsTheSweep(Delivery delivery)
    {
        if (Backlog.Find(delivery.State.Chain) is not { } chain)
            return true;
        return delivery.Runs.All(run => run.Count == 0 || sizeof(double) * run.Width == chain.Plan.Cost.BinBytes);
    }

    private void ChooseNeighbours()
    {
        // In demand, the ring closes over absent members, so that each node keeps two backups. Otherwise most members are
        // absent, and that would mean asking them all.
        var ring = _followed is not null
            ? _members
            : [_node.Name, .. new Neighbourhood(_node.Name, _members, _ => false).All];
        _neighbours = new Neighbourhood(_node.Name, ring, _absent.Contains);
        _announcer.Address(_neighbours, _followed == _node.Name ? null : _followed);
    }

    /// <summary>They were absent when nobody needed them. Summoned now, they will open the sweep.</summary>
    private void ForgetWhoWasAbsent()
    {
        if (_absent.Count == 0)
            return;
        _absent.Clear();
        _election = new Election(_node.Name);
        _election.Regroup(_members);
        ChooseNeighbours();
    }

    /// <summary>Turns to the elected supervisor, or becomes it. Returns false if that is the one it follows already.</summary>
    private bool FollowSupervisor()
    {
        var elected = IsInDemand ? SupervisorName : null;
        if (elected == _followed)
            return false;
        _followed = elected;
        _supervisor?.Resign();
        _supervisor = null;
        if (elected == _node.Name)
        {
            _supervisor = new Supervisor(_node.Name, Backlog, _node.Timing, _outbox.Send);
            _supervisor.Regroup(_members);
            foreach (var chain in _offers.Chains)
                _supervisor.Offered(chain, _offers[chain]);
        }
        LocalJobs.MustReport = true;
        ChooseNeighbours();
        // A new supervisor must know where the chains are before it hands them out.
        _announcer.AnnounceNow();
        return true;
    }

    /// <summary>
    /// Has every member open a sweep that some node works on. Each then keeps its copy up to date, and the supervisor learns
    /// whether any can run the chains that are too large for the others.
    /// </summary>
    private void SpreadDemand()
    {
        if (!_node.IsPool || _supervisor is null || Backlog.Unfinished == 0 || MustClose)
            return;
        var someNodeLacksBins = LacksBins || _supervisor.HasNodesThatLackBins;
        if (!someNodeLacksBins || !_demand.IsTimeToSpread(_members.Count))
            return;
        foreach (var member in _members.Where(member => member != _node.Name))
            _outbox.Send(member, new InDemand());
    }

    private void Report(IEnumerable<string> hearers)
    {
        LocalJobs.MustReport = false;
        _ticksSinceReport = 0;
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
        // This node's own supervisor has applied it already.
        if (_supervisor is null)
            Backlog.Apply(grant.Judgement);
        foreach (var chain in Backlog.Failed)
        {
            if (_reportedFailures.Add(chain.Plan.Id))
                _outbox.Do(new Say(Severity.Error, $"gave up on {chain.Plan}: {chain.Failure}"));
        }
    }

    private void FollowSearch(SearchProgress progress)
    {
        Backlog.Follow(progress);
        LocalJobs.MustReport |= _supervisor is not null;
        // A sweep that is opened only to be copied would repeat old news.
        if (!IsInDemand)
            return;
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
        if (!isDiscarded || Backlog.Find(state.Chain) is not { Plan: var plan })
            return;
        _supervisor?.CountMismatch(state.Chain);
        _outbox.Do(new Say(Severity.Error, $"MISMATCH: two copies of the bins of {plan} differ. A machine is faulty or runs "
            + "a different build. All bins of this chain are discarded and will be computed again"));
    }
}
