using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Follows one search as its bins reach the store, and says what each round wants.</summary>
internal sealed class SearchAggregator : GuardedActor
{
    private readonly StatusBoard _board;
    private readonly SearchFollower _follower;
    private readonly Action<IEvent> _tell;
    private SearchProgress? _told;

    public SearchAggregator(StatusBoard board, SearchFollower follower, Action<IEvent> tell, Action<Exception> fail) : base(fail)
    {
        (_board, _follower, _tell) = (board, follower, tell);
        Receive<ChainState>(_ => CatchUp());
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
        if (_follower.CatchUp() is var progress && ReferenceEquals(progress, _told))
            return;
        _tell(new Sought(_told = progress));
        _board.ShowRounds();
    }
}
