using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Follows one search as its bins reach the store, and says what each round wants.</summary>
internal sealed class SearchAggregator : GuardedActor
{
    private readonly StatusBoard _board;
    private readonly SearchFollower _follower;
    private readonly Action<IEvent> _tell;

    // What the node was last told. The follower returns the same object for as long as nothing has changed.
    private SearchProgress? _lastTold;

    // The store has changed since the last catching up, and a CatchUpNow is in the mailbox.
    private bool _isBehind;

    public SearchAggregator(StatusBoard board, SearchFollower follower, Action<IEvent> tell, Action<Exception> fail) : base(fail)
    {
        _board = board;
        _follower = follower;
        _tell = tell;
        // Catching up visits every chain of the search, so all the changes that are queued already share one visit.
        Receive<ChainState>(_ =>
        {
            if (!_isBehind)
                Self.Tell(new CatchUpNow());
            _isBehind = true;
        });
        Receive<CatchUpNow>(_ => CatchUp());
        Receive<Collect>(_ =>
        {
            var (search, results) = follower.Read();
            CatchUp();
            Sender.Tell(new Collected(results, search.Trail));
        });
    }

    protected override void PreStart() => CatchUp();

    private void CatchUp()
    {
        _isBehind = false;
        var progress = _follower.CatchUp();
        if (ReferenceEquals(progress, _lastTold))
            return;
        _lastTold = progress;
        _tell(new Sought(progress));
        _board.ShowRounds();
    }

    private sealed record CatchUpNow;
}
