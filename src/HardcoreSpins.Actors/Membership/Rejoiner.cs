namespace HardcoreSpins.Actors;

/// <summary>Keeps a node in the best island that it can reach, whatever happens.</summary>
internal sealed class Rejoiner : Decider
{
    private readonly string _self;
    private readonly Timing _timing;
    private readonly PeerBook _book;
    private readonly Roster _roster;
    private Identity _identity;
    private Identity? _introduced;
    private MemberWatch _watch;
    private Island? _island;
    private Stage _stage;
    private int _life;
    private int _stageTicks;
    private string? _target;
    private string? _disowner;
    private TimeSpan _lastTick;
    private bool _hasStalled;
    private bool _wasAdmitted;

    public Rejoiner(NodeSettings node, SweepQueue? queue, IReadOnlyCollection<string> remembered, IEnumerable<string> seeds)
    {
        (_self, _timing, _identity) = (node.Name, node.Timing, Identity.Of(node, queue));
        (_book, _roster) = (new PeerBook(_self, _timing, remembered, seeds), new Roster(_self, _timing, Do));
        _book.IsRetired = address => _identity.Queue?.IsRetired(address) == true;
        _watch = NewWatch();
        // A pool is upgraded machine by machine, and meanwhile its nodes refuse each other.
        _wasAdmitted = node.IsPool && remembered.Count > 0 && queue?.Entries.Length > 0;
    }

    private enum Stage
    {
        Unborn,
        Starting,
        Seeking,
        Joining,
        Member,
        Left,
    }

    private ulong? QueueHash => _identity.Greeting.QueueHash;

    private IEnumerable<Greeting> Peers => _book.Outsiders.Where(peer => peer.QueueHash == QueueHash && QueueHash is not null);

    protected override void Handle(IEvent happened, TimeSpan now)
    {
        if (_stage == Stage.Left)
            return;
        switch (happened)
        {
            case Tick:
                CountTick(now);
                break;
            case Started(var life) when life == _life:
                Enter(Stage.Seeking);
                break;
            case Viewed viewed when viewed.Life == _life:
                Note(viewed);
                break;
            case LifeEnded(var life) when life == _life:
                StartAfresh();
                break;
            case Greeted(var greeting):
                Hear(greeting, wasFetched: false);
                break;
            case Answered answered:
                Note(answered);
                break;
            case Envelope(var from, _, Presence presence):
                _watch.Hear(from, presence);
                break;
            case Envelope(var from, _, Farewell farewell):
                _roster.Hear(from, farewell);
                _watch.Release(farewell.Member);
                break;
            case Holds(var queue):
                _identity = _identity.Holding(queue);
                _watch.AnnounceQueue(QueueHash);
                _roster.Forget(queue.IsRetired);
                break;
            case Rejects(var hash, var reason):
                _identity = _identity with { Rejected = _identity.Rejected.SetItem(hash, reason) };
                break;
            case Leave(var failure):
                _watch.SayFarewell(willReturn: false, failure);
                Enter(Stage.Left);
                return;
        }
        Advance();
    }

    private void CountTick(TimeSpan now)
    {
        // After a freeze the others have downed this node, and it must not down them in turn.
        if (now - _lastTick > _timing.FailureTimeout && _watch.Members.Count > 1)
            StartAfresh();
        (_lastTick, _stageTicks) = (now, _stageTicks + 1);
        _book.Tick();
        _watch.Tick();
        _roster.Tick();
        if (_watch.IsCutOff)
        {
            Regroup([.. _watch.Silent]);
            StartAfresh();
        }
    }

    private void Note(Viewed viewed)
    {
        var silent = _watch.Silent.ToList();
        _watch.Note(viewed);
        Regroup(silent);
        if (_stage == Stage.Member)
            return;
        Enter(Stage.Member);
        _disowner = null;
        if (_target == _self)
            _book.Invite();
    }

    private void Note(Answered answered)
    {
        var refusal = answered.Refusal is null ? null : $"cannot work with {answered.Address}: {answered.Refusal}";
        _book.Called(answered, refusal, isUrgent: QueueHash is null);
        if (answered.Greeting is { } greeting)
            Hear(greeting, wasFetched: true);
        else if (refusal is not null && (_wasAdmitted || _book.SeedRefusal != refusal))
            Do(new Say(Severity.Warning, refusal, MayRecur: true));
        else if (refusal is null && QueueHash is null)
            Do(new Say(Severity.Notice, $"waiting for {answered.Address}: {answered.Fault}", MayRecur: true));
        // A slow welcome is worth waiting for, but only from a node that is still there.
        if (_stage == Stage.Joining && answered.Address == _target && answered.Greeting?.Island is null)
            StartAfresh();
    }

    private void Hear(Greeting greeting, bool wasFetched)
    {
        if (greeting.Address == _self)
            return;
        if (!wasFetched && greeting.IsNewsTo(_identity.Greeting))
            _book.Suspect(greeting.Address);
        var isMember = _watch.IsInView(greeting.Island?.Self);
        _book.Heard(greeting, isMember);
        _wasAdmitted |= QueueHash is not null && greeting.QueueHash == QueueHash;
        if (!isMember || !_watch.IsDisownedBy(greeting.Island!))
            return;
        var rest = _watch.View! with { Members = [.. _watch.View.Members.Except(greeting.Island!.Members)] };
        if (!greeting.Island.Outranks(rest))
        {
            _watch.Release(greeting.Island.Self);
            return;
        }
        StartAfresh();
        _book.Heard(greeting, isMember: false);
        _disowner = greeting.Address;
    }

    private void Advance()
    {
        var better = BetterIsland();
        _wasAdmitted |= better is not null;
        if (!_wasAdmitted && _book.SeedRefusal is { } refusal)
            Do(new Pass(new Abort(new BadInputException(refusal))));
        switch (_stage)
        {
            case Stage.Unborn:
            case Stage.Member when better is not null && (!_hasStalled || _stageTicks >= _timing.IdleTicks):
                StartAfresh();
                break;
            case Stage.Joining when _stageTicks > 2 * _timing.TimeoutTicks + _timing.FirstAnswerTicks:
                StartAfresh();
                _hasStalled = true;
                break;
            case Stage.Seeking when QueueHash is null:
                _stageTicks = 0;
                break;
            case Stage.Seeking when _hasStalled || better is not null || MayFound():
                // After a join that came to nothing, it works alone for a while before the next.
                Do(new Join(_target = _hasStalled ? _self : better ?? _self));
                Enter(Stage.Joining);
                break;
        }
        Regroup([]);
        Publish();
        _book.TakeDue(only: _stage == Stage.Joining ? _target : _stage == Stage.Member ? null : better)
            .ForEach(address => Do(new Call(address)));
    }

    /// <summary>Of nodes that start together, the first by name founds the island and the rest wait to join it.</summary>
    private bool MayFound() =>
        _book.Outsiders.Any(
            peer => peer.QueueHash is not null && (peer.Island is not null || string.CompareOrdinal(peer.Address, _self) < 0))
            ? _stageTicks >= _timing.TimeoutTicks
            : _book.HasTriedAll || _stageTicks >= _timing.FirstAnswerTicks;

    /// <summary>A member of the best island in reach, if that is better than this node's.</summary>
    private string? BetterIsland()
    {
        // Nodes that nobody counts see the largest island of all, and would welcome each other into it for ever.
        if (_disowner is not null && Peers.Any(peer => peer.Address == _disowner && peer.Island is not null))
            return _disowner;
        var (own, best) = (_watch.View, (Greeting?)null);
        foreach (var peer in Peers)
        {
            if (peer.Island is { } theirs && ((best?.Island ?? own) is not { } rival || theirs.Outranks(rival))
                && own?.IsApartFrom(theirs) != false)
                best = peer;
        }
        return best?.Address;
    }

    private void Regroup(List<string> silent)
    {
        if (_watch.View is null || _watch.Members == _island?.Members)
            return;
        _book.Met(_watch.Members);
        _roster.Seen(_watch.Members, silent);
        Pass(new Island(_watch.Members, _roster.Gone, GatheredAt: null));
    }

    private void Publish()
    {
        if (!ReferenceEquals(_identity.Greeting.Island, _watch.View))
            _identity = _identity with { Greeting = _identity.Greeting with { Island = _watch.View } };
        if (!ReferenceEquals(_introduced, _identity))
            Do(new Introduce(_introduced = _identity));
        if (_book.HasGrown)
            Do(new Remember(_book.Addresses));
        _book.HasGrown = false;

        var isGathered = _stage == Stage.Member && _watch.Disagreeing.All(_book.Refuses) && !_book.Outsiders.Any()
            && _book.HasTriedSeeds;
        if (_island is not null && _island with { Gone = _roster.Gone, GatheredAt = isGathered ? QueueHash : null } is var now
            && now != _island)
            Pass(now);
    }

    private void Pass(Island island) => Do(new Pass(_island = island));

    private void StartAfresh()
    {
        _hasStalled &= _stage != Stage.Member;
        _watch.SayFarewell(willReturn: true, failure: null);
        _watch = NewWatch();
        _book.Met([]);
        Enter(Stage.Starting);
        Do(new StartLife(++_life));
    }

    private MemberWatch NewWatch()
    {
        var watch = new MemberWatch(_self, _timing, Do, _book.Suspect);
        watch.AnnounceQueue(QueueHash);
        return watch;
    }

    private void Enter(Stage stage) => (_stage, _stageTicks) = (stage, 0);
}
