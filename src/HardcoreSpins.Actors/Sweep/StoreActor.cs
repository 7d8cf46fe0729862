using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>One opening of a sweep's store. All waiting for the disk is done here, where it delays no decision.</summary>
/// <remarks>
/// Closing takes three steps. The aggregator analyses the last bins, which may show that a point needs no more. The node, told
/// by <see cref="Analysed"/>, answers with the <see cref="RunState"/> that it then sees. And the store is committed and released.
/// </remarks>
internal sealed class StoreActor : TickingActor
{
    private readonly string _sweep;
    private readonly IHome _home;
    private readonly Timing _timing;
    private readonly IActorRef _node;

    /// <summary>Null until the store is open, like the transfers and the aggregator.</summary>
    private StatusBoard? _board;

    private StoreTransfers? _transfers;
    private IActorRef? _aggregator;
    private bool _isClosing;

    /// <summary>Something has failed, so nothing more is read or written.</summary>
    private bool _isBroken;

    /// <param name="sweep">The name of its <see cref="QueueEntry"/>.</param>
    public StoreActor(string sweep, IHome home, Timing timing, IActorRef node, Action<Send> send)
        : base(timing.Tick, cause => node.Tell(new InSweep(sweep, new Broke(cause)), ActorRefs.NoSender))
    {
        _sweep = sweep;
        _home = home;
        _timing = timing;
        _node = node;
        Receive<Open>(Begin);
        WhileWhole<Supply>(supply =>
            send(new Send(supply.Peer, supply.SweepHash, _transfers!.Answer(supply.Peer, supply.Request))));
        WhileWhole<Keep>(keep => TellNode(new Kept(keep.Peer, _transfers!.Keep(keep.Peer, keep.Reply))));
        WhileWhole<EndTransfers>(end => _transfers!.EndTransfers(end.Peer));
        WhileWhole<Tick>(_ => Save());
        Receive<Broke>(broke => Fail(broke.Cause));

        Receive<Close>(_ => BeginToClose());
        WhileWhole<Refit>(_ => Context.Stop(_aggregator));
        Receive<Terminated>(_ => AskForLastState());
        Receive<RunState>(End);
    }

    protected override void Fail(Exception cause)
    {
        base.Fail(cause);
        _isBroken = true;
        if (_isClosing && _aggregator is not null)
            Context.Stop(_aggregator);
    }

    private void WhileWhole<T>(Action<T> handle) => Receive<T>(_ => _board is not null && !_isBroken, handle);

    /// <summary>Any thread may call this.</summary>
    private void TellNode(IEvent happened) => _node.Tell(new InSweep(_sweep, happened), ActorRefs.NoSender);

    private void Begin(Open open)
    {
        try
        {
            _board = _home.Open(open.Record);
        }
        catch (RefusalException refusal)
        {
            TellNode(new Rejected(refusal.Message));
            Context.Stop(Self);
            return;
        }
        var store = _board.Store;
        _transfers = new StoreTransfers(store.Chains, _timing.ReplyBytes);
        var opened = new Opened(store.Record!, ChainPlan.AllOf(store.Asked), [.. store.Chains.All]) { Sweep = store.Asked };

        var self = Self;
        Action<IEvent> tellNode = TellNode;
        Action<Exception> fail = cause => self.Tell(new Broke(cause), ActorRefs.NoSender);
        var aggregator = Props.Create<SweepAggregator>(_board, _timing.Tick, tellNode, fail);
        _aggregator = Context.Watch(Context.ActorOf(aggregator.WithDispatcher(AkkaSettings.AggregatorDispatcher)));
        store.Chains.Changed += Changed;
        _node.Tell(new BoardOpened(_sweep, _board));
        TellNode(opened);
        // Only now, so that what the aggregators find reaches a node that knows the sweep.
        _aggregator.Tell(new Aggregate());
    }

    /// <summary>Called on the thread that has changed the chain, which may be a worker's.</summary>
    private void Changed(ChainState state)
    {
        TellNode(new ChainChanged(state));
        _aggregator?.Tell(state, ActorRefs.NoSender);
        if (state.Mismatches > 0)
            _board!.CountMismatch(state.Chain);
    }

    private void Save()
    {
        _board!.Save();
        _board.Store.CommitIfFree();
    }

    private void BeginToClose()
    {
        _isClosing = true;
        if (_aggregator is null)
            AskForLastState();
        else if (_isBroken)
            Context.Stop(_aggregator);
        else
            _aggregator.Tell(new Refit());
    }

    private void AskForLastState()
    {
        _aggregator = null;
        _node.Tell(new Analysed(_sweep));
    }

    private void End(RunState state)
    {
        if (_board is { Store: var store })
        {
            store.Chains.Changed -= Changed;
            Guard(() => _transfers?.EndTransfers());
            if (!_isBroken)
                Guard(_board.Save);
            if (!_isBroken)
                Guard(store.Commit);
            Guard(() => _home.Close(_board, _isBroken ? null : state));
        }
        long savedBins = 0;
        if (_isBroken && _home is PoolHome pool)
            Guard(() => savedBins = pool.CountSavedBins(_sweep));
        TellNode(new Closed(savedBins));
        Context.Stop(Self);
    }
}

/// <summary>Gives the node the board of a store that has opened, before the <see cref="Opened"/> event.</summary>
internal sealed record BoardOpened(string Sweep, StatusBoard Board);

/// <summary>The aggregators of a closing sweep have told the node all that they know.</summary>
internal sealed record Analysed(string Sweep);
