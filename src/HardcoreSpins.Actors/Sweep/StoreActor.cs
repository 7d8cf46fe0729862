using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>One opening of a sweep's store. All waiting for the disk is done here, where it delays no decision.</summary>
internal sealed class StoreActor : TickingActor
{
    private readonly IHome _home;
    private readonly Timing _timing;
    private readonly Action<object> _tell;
    private StatusBoard? _board;
    private StoreTransfers? _desk;
    private IActorRef? _aggregator;
    private RunState? _closingAs;
    private bool _isBroken;

    /// <param name="tell">Passes the node its events, and the board of the opened store. Any thread may call it.</param>
    public StoreActor(IHome home, Timing timing, Action<object> tell, Action<Send> send)
        : base(timing.Tick, cause => tell(new Broke(cause)))
    {
        (_home, _timing, _tell) = (home, timing, tell);
        Receive<Open>(Begin);
        WhileWhole<Supply>(supply => send(new Send(supply.Peer, supply.SweepHash, _desk!.Answer(supply.Peer, supply.Request))));
        WhileWhole<Keep>(keep => tell(new Kept(keep.Peer, _desk!.Keep(keep.Peer, keep.Reply))));
        WhileWhole<EndTransfers>(end => _desk!.EndTransfers(end.Peer));
        WhileWhole<Tick>(_ => Save());
        WhileWhole<Refit>(_ => Context.Stop(_aggregator));
        Receive<RunState>(Close);
        Receive<Broke>(broke => Fail(broke.Cause));
        Receive<Terminated>(_ => End());
    }

    protected override void Fail(Exception cause)
    {
        base.Fail(cause);
        _isBroken = true;
        if (_closingAs is not null && _aggregator is not null)
            Context.Stop(_aggregator);
    }

    private void WhileWhole<T>(Action<T> handle) => Receive<T>(_ => _board is not null && !_isBroken, handle);

    private void Begin(Open open)
    {
        try
        {
            _board = _home.Open(open.Record);
        }
        catch (RefusalException refusal)
        {
            _tell(new Rejected(refusal.Message));
            Context.Stop(Self);
            return;
        }
        var (store, self) = (_board.Store, Self);
        _desk = new StoreTransfers(store.Chains, _timing.ReplyBytes);
        var opened = new Opened(store.Record!, ChainPlan.AllOf(store.Asked), [.. store.Chains.All]) { Sweep = store.Asked };
        Action<Exception> fail = cause => self.Tell(new Broke(cause), ActorRefs.NoSender);
        _aggregator = Context.Watch(Context.ActorOf(
            Props.Create<SweepAggregator>(_board, _timing.Tick, _tell, fail).WithDispatcher(AkkaSettings.AggregatorDispatcher)));
        store.Chains.Changed += Changed;
        _tell(_board);
        _tell(opened);
        // Only now, so that what the aggregators find reaches a node that knows the sweep.
        _aggregator.Tell(new Aggregate());
    }

    private void Changed(ChainState state)
    {
        _tell(new ChainChanged(state));
        _aggregator?.Tell(state, ActorRefs.NoSender);
        if (state.Mismatches > 0)
            _board!.CountMismatch(state.Chain);
    }

    private void Save()
    {
        _board!.Save();
        _board.Store.CommitIfFree();
    }

    private void Close(RunState state)
    {
        _closingAs = state;
        if (_aggregator is null)
            End();
        else if (_isBroken)
            Context.Stop(_aggregator);
        else
            _aggregator.Tell(new Refit());
    }

    private void End()
    {
        _aggregator = null;
        if (_board is { Store: var store })
        {
            store.Chains.Changed -= Changed;
            Guard(() => _desk?.EndTransfers());
            if (!_isBroken)
                Guard(_board.Save);
            if (!_isBroken)
                Guard(store.Commit);
            Guard(() => _home.Close(_board, _isBroken ? null : _closingAs));
        }
        _tell(new Closed());
        Context.Stop(Self);
    }
}
