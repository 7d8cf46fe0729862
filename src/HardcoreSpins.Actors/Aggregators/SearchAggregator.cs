using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Follows one search as its bins reach the store, and says what each round wants.</summary>
internal sealed class SearchAggregator : GuardedActor
{
    private readonly StatusBoard _board;
    private readonly SearchFollower _follower;
    private readonly Action<IEvent> _tell;
    private SearchProgress? _told;
    private bool _isBehind;

    public SearchAggregator(StatusBoard board, SearchFollower follower, Action<IEvent> tell, Action<Exception> fail) : base(fail)
    {
        (_board, _follower, _tell) = (board, follower, tell);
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
        if (_follower.CatchUp() is var progress && ReferenceEquals(progress, _told))
            return;
        _tell(new Sought(_told = progress));
        _board.ShowRounds();
    }

    private sealed record CatchUpNow;
}
