namespace HardcoreSpins.Actors;

/// <summary>
/// Keeps a node in the best island that it can reach. An <i>island</i> is one Akka cluster, and a network that is cut leaves
/// several. Akka never merges two and never takes back a member that it has downed. So to rejoin, a node ends its cluster actor
/// system and starts another, which is called a new <i>life</i>. Its chains run on meanwhile.
/// <code>
///   NotStarted ──first event──► Starting ──Started──► Seeking ──Join──► Joining ──Viewed──► Member
///                                  ▲                                       │                   │
///                                  └──────────────StartNewLife─────────────┴───────────────────┘
///
///   any stage ──LifeEnded──► Starting                              any stage ──Leave──► Left
/// </code>
/// A node keeps calling the addresses that it knows and that are outside its island (<see cref="PeerBook"/>). In a call, both
/// sides send a <see cref="Greeting"/> that shows their queue and their island. If the two hold the same queue, the node whose
/// island is outranked starts a new life and joins the other's. Each member does this for itself.
/// <para>
/// A member also starts a new life when Akka has downed it, when it was frozen for a timeout, when a greeting shows that a
/// better island has dropped it, and, in an island of five or more, when no member answers its roll call. A smaller island calls
/// no roll, and downs those that Akka cannot reach. A join whose target stops answering is begun anew. After one that times out,
/// the node founds an island of its own, and tries again from there.
/// </para>
/// </summary>
internal sealed class Rejoiner : Decider
{
    private readonly string _self;
    private readonly Timing _timing;

    // The other nodes that this one knows of, and when to call them. It outlasts a life.
    private readonly PeerBook _book;

    // What the user has been told of the nodes that came and went. It outlasts a life.
    private readonly Roster _roster;

    // The number of the present life. Events that carry an earlier number are ignored.
    private int _life;

    // The members of the present life. Each life has a new one, which has a view only from the stage Member on.
    private MemberWatch _watch;

    private Stage _stage;

    // Counted from entering the stage. In Seeking, they count only while the node has a queue.
    private int _ticksInStage;

    // Whom the last Join named. If it is this node itself, then it founded an island.
    private string? _joinTarget;

    // A member that had dropped this node from its view, and for whose island this node ended its last life. Null in Member.
    private string? _disownedBy;

    // A join has timed out. While this is set the node founds an island, and works there for a while before it tries again.
    // StartNewLife clears it when the node leaves that island.
    private bool _hasJoinTimedOut;

    // Some node has accepted this one, now or before a restart. Until then a seed's refusal is fatal, afterwards a warning.
    private bool _wasAdmitted;

    // The time of the last tick, which shows whether the process was frozen.
    private TimeSpan _lastTickAt;

    // What this node says of itself in greetings, and what the port was last told to say. They are the same between events.
    private Identity _identity;
    private Identity? _publishedIdentity;

    // What the node's other decider was last told. Between two lives it keeps the old members, so that their work goes on.
    private Island? _publishedIsland;

    /// <param name="remembered">The addresses that the node had saved before it started.</param>
    /// <param name="seeds">The addresses that the user named.</param>
    public Rejoiner(NodeSettings node, SweepQueue? queue, IReadOnlyCollection<string> remembered, IEnumerable<string> seeds)
    {
        _self = node.Name;
        _timing = node.Timing;
        _identity = Identity.Of(node, queue);
        _book = new PeerBook(_self, _timing, remembered, seeds, IsRetired);
        _roster = new Roster(_self, _timing, Do);
        _watch = NewWatch();
        // A pool's node that has had peers counts as admitted, so that the refusals during an upgrade do not end it.
        _wasAdmitted = node.IsPool && remembered.Count > 0 && queue?.Entries.Length > 0;
    }

    private enum Stage
    {
        /// <summary>No event has come yet, and there is no life.</summary>
        NotStarted,

        /// <summary>The last life is ending and the next is starting. Calls go on, but Akka cannot be told anything.</summary>
        Starting,

        /// <summary>The life is in no island. The node calls those it knows, to choose between joining and founding.</summary>
        Seeking,

        /// <summary>Akka has been asked to join the target, and has not reported a view yet. Only the target is called.</summary>
        Joining,

        /// <summary>The life is in an island, if only one of its own. The node calls outsiders to find a better one.</summary>
        Member,

        /// <summary>The process is ending. The members have been told, and all events are ignored.</summary>
        Left,
    }

    /// <summary>Null while a node that was started with <c>join</c> has yet to fetch the sweep.</summary>
    private ulong? QueueHash => _identity.Greeting.QueueHash;

    /// <summary>The outsiders that this node could join. Where queues differ, the calls first merge them.</summary>
    private IEnumerable<Greeting> OutsidersWithSameQueue => _book.Outsiders.Where(HasSameQueue);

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
                NoteView(viewed);
                break;
            case LifeEnded(var life) when life == _life:
                StartNewLife();
                break;
            case Greeted(var greeting):
                NoteCaller(greeting);
                break;
            case Answered answered:
                NoteAnswer(answered);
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
            case RefusesQueue(var hash, var reason):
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
        // A process that was frozen for the whole timeout has been downed, and the others no longer talk to it. If it waited
        // to be told, it would repeat their work for half a timeout or more, and might take their silence for their death.
        var wasFrozen = now - _lastTickAt > _timing.FailureTimeout;
        if (wasFrozen && _watch.Members.Count > 1)
            StartNewLife();
        _lastTickAt = now;
        _ticksInStage++;
        _book.Tick();
        _watch.Tick();
        _roster.Tick();
        if (_watch.IsCutOff)
        {
            PublishMembers(silent: [.. _watch.Silent]);
            StartNewLife();
        }
    }

    private void NoteView(Viewed viewed)
    {
        var silentUntilNow = _watch.Silent.ToList();
        _watch.Note(viewed);
        PublishMembers(silentUntilNow);
        if (_stage == Stage.Member)
            return;
        Enter(Stage.Member);
        _disownedBy = null;
        if (_joinTarget == _self)
            _book.CallSeekersNow();
    }

    private void NoteCaller(Greeting greeting)
    {
        // Only the side that calls fetches the other's queue, so a caller with another queue is called back.
        if (greeting.Address != _self && greeting.IsNewsTo(_identity.Greeting))
            _book.CallSoon(greeting.Address);
        NoteGreeting(greeting);
    }

    private void NoteAnswer(Answered answered)
    {
        var refusal = answered.Refusal is null ? null : $"cannot work with {answered.Address}: {answered.Refusal}";
        _book.NoteCallEnded(answered, refusal, isUrgent: QueueHash is null);
        if (answered.Greeting is { } greeting)
        {
            NoteGreeting(greeting);
        }
        else if (refusal is not null)
        {
            // Advance reports a fatal refusal as the node's error.
            var isFatal = !_wasAdmitted && _book.SeedRefusal == refusal;
            if (!isFatal)
                Do(new Say(Severity.Warning, refusal, MayRecur: true));
        }
        else if (QueueHash is null)
        {
            Do(new Say(Severity.Notice, $"waiting for {answered.Address}: {answered.Fault}", MayRecur: true));
        }

        // A slow welcome is worth waiting for, but only from a node that still answers and still has an island.
        if (_stage == Stage.Joining && answered.Address == _joinTarget && answered.Greeting?.Island is null)
            StartNewLife();
    }

    private void NoteGreeting(Greeting greeting)
    {
        if (greeting.Address == _self)
            return;
        var isMember = _watch.IsInView(greeting.Island?.Self);
        _book.NoteGreeting(greeting, isMember);
        if (HasSameQueue(greeting))
            _wasAdmitted = true;
        if (isMember && _watch.IsDisownedBy(greeting.Island!))
            SettleDisowning(greeting, greeting.Island!);
    }

    /// <summary>
    /// This node lists the sender as a member, but the sender does not list this node. So there are really two islands: the
    /// sender's, and the rest of this node's view. The lesser one gives way, as when any two meet.
    /// </summary>
    private void SettleDisowning(Greeting greeting, IslandView theirs)
    {
        var own = _watch.View!;
        var rest = own with { Members = [.. own.Members.Except(theirs.Members)] };
        if (!theirs.Outranks(rest))
        {
            _watch.Release(theirs.Self);
            return;
        }
        StartNewLife();
        _book.NoteGreeting(greeting, isMember: false);
        _disownedBy = greeting.Address;
    }

    /// <summary>Acts on all that the last event has changed.</summary>
    private void Advance()
    {
        var betterIsland = FindBetterIsland();
        if (betterIsland is not null)
            _wasAdmitted = true;
        if (!_wasAdmitted && _book.SeedRefusal is { } refusal)
            Do(new Pass(new Abort(new BadInputException(refusal))));

        AdvanceStage(betterIsland);
        PublishMembers(silent: []);
        PublishIdentity();
        if (_book.TakeAddressesToSave() is { } addresses)
            Do(new Remember(addresses));
        PublishGathering();
        StartCalls(betterIsland);
    }

    private void AdvanceStage(string? betterIsland)
    {
        switch (_stage)
        {
            case Stage.NotStarted:
                StartNewLife();
                break;
            case Stage.Seeking when QueueHash is null:
                _ticksInStage = 0;
                break;
            case Stage.Seeking when _hasJoinTimedOut:
                JoinIslandOf(_self);
                break;
            case Stage.Seeking when betterIsland is not null:
                JoinIslandOf(betterIsland);
                break;
            case Stage.Seeking when MayFoundIsland():
                JoinIslandOf(_self);
                break;
            case Stage.Joining when _ticksInStage > _timing.JoinTicks:
                _hasJoinTimedOut = true;
                StartNewLife();
                break;
            case Stage.Member when betterIsland is not null && (!_hasJoinTimedOut || _ticksInStage >= _timing.IdleTicks):
                StartNewLife();
                break;
        }
    }

    /// <summary>Of nodes that start together, the first by address founds the island, and the rest wait to join it.</summary>
    private bool MayFoundIsland()
    {
        if (_book.Outsiders.Any(HasOrWillFoundIsland))
            return _ticksInStage >= _timing.TimeoutTicks;
        return _book.HasTriedAll || _ticksInStage >= _timing.FirstAnswerTicks;

        bool HasOrWillFoundIsland(Greeting other) =>
            other.QueueHash is not null && (other.Island is not null || string.CompareOrdinal(other.Address, _self) < 0);
    }

    /// <summary>The address of a member of the best island in reach, if that is better than this node's or it has none.</summary>
    private string? FindBetterIsland()
    {
        // A disowned node still lists those that dropped it, and so reports a larger island than theirs. If disowned nodes went
        // by size, they would join each other's outdated islands for ever. So each goes to the node that disowned it.
        if (_disownedBy is not null
            && OutsidersWithSameQueue.Any(other => other.Address == _disownedBy && other.Island is not null))
            return _disownedBy;

        var own = _watch.View;
        var best = own;
        string? bestAddress = null;
        foreach (var other in OutsidersWithSameQueue)
        {
            if (other.Island is not { } theirs)
                continue;
            var isAnotherIsland = own is null || own.IsApartFrom(theirs);
            if (isAnotherIsland && (best is null || theirs.Outranks(best)))
            {
                best = theirs;
                bestAddress = other.Address;
            }
        }
        return bestAddress;
    }

    private void JoinIslandOf(string address)
    {
        _joinTarget = address;
        Do(new Join(address));
        Enter(Stage.Joining);
    }

    private void StartNewLife()
    {
        if (_stage == Stage.Member)
            _hasJoinTimedOut = false;
        _watch.SayFarewell(willReturn: true, failure: null);
        _watch = NewWatch();
        _book.NoteMembers([]);
        Enter(Stage.Starting);
        _life++;
        Do(new StartLife(_life));
    }

    private void StartCalls(string? betterIsland)
    {
        // A node that has chosen an island to join need not look for others.
        var only = _stage switch
        {
            Stage.Joining => _joinTarget,
            Stage.Member => null,
            _ => betterIsland,
        };
        foreach (var address in _book.TakeDueCalls(only))
            Do(new Call(address));
    }

    /// <param name="silent">Members that did not answer until now. Those of them that are gone are reported as lost.</param>
    private void PublishMembers(List<string> silent)
    {
        if (_watch.View is null || ReferenceEquals(_watch.Members, _publishedIsland?.Members))
            return;
        _book.NoteMembers(_watch.Members);
        _roster.NoteMembers(_watch.Members, silent);
        Publish(new Island(_watch.Members, _roster.Gone, GatheredAt: null));
    }

    private void PublishIdentity()
    {
        if (!ReferenceEquals(_identity.Greeting.Island, _watch.View))
            _identity = _identity with { Greeting = _identity.Greeting with { Island = _watch.View } };
        if (ReferenceEquals(_publishedIdentity, _identity))
            return;
        _publishedIdentity = _identity;
        Do(new Introduce(_identity));
    }

    /// <summary>An island is <i>gathered</i> when its nodes agree on the queue and no other node is about to come.</summary>
    private void PublishGathering()
    {
        if (_publishedIsland is null)
            return;
        var doNeighboursAgree = _watch.Disagreeing.All(_book.HasRefused);
        var isGathered = _stage == Stage.Member && doNeighboursAgree && !_book.Outsiders.Any() && _book.HasTriedSeeds;
        var island = _publishedIsland with { Gone = _roster.Gone, GatheredAt = isGathered ? QueueHash : null };
        if (island != _publishedIsland)
            Publish(island);
    }

    private void Publish(Island island)
    {
        _publishedIsland = island;
        Do(new Pass(island));
    }

    private MemberWatch NewWatch()
    {
        var watch = new MemberWatch(_self, _timing, Do, _book.CallSoon);
        watch.AnnounceQueue(QueueHash);
        return watch;
    }

    private void Enter(Stage stage)
    {
        _stage = stage;
        _ticksInStage = 0;
    }

    private bool HasSameQueue(Greeting other) => QueueHash is not null && other.QueueHash == QueueHash;

    private bool IsRetired(string address) => _identity.Queue?.IsRetired(address) == true;
}
