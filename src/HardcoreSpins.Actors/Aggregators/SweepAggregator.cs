using System.Diagnostics;
using Akka.Actor;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>Gathers the points' results, refits the sweep and rewrites the tables, as often as is cheap.</summary>
internal sealed class SweepAggregator : TickingActor
{
    // The points are spread over this many aggregators. An actor for each would take more memory than its point.
    private const int Shares = 64;

    // Refitting may take one part in this many of one core.
    private const int RestsPerRefit = 100;
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(2);

    private readonly StatusBoard _board;
    private readonly RunStore _store;
    private readonly FitSettings _fit;
    private readonly Dictionary<int, IActorRef> _byShare = [];
    private readonly List<IActorRef> _searches = [];

    /// <summary>The aggregators that have had new bins since their results were last asked for.</summary>
    private readonly HashSet<IActorRef> _changed = [];

    private readonly Dictionary<IActorRef, Collected> _results = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _refitBeganAt;
    private TimeSpan _nextRefitAt;

    /// <summary>How many answers the present refit still waits for. It is 0 between two refits.</summary>
    private int _awaited;

    /// <summary>Who has asked for the last refit; null until the sweep closes.</summary>
    private IActorRef? _finisher;

    public SweepAggregator(StatusBoard board, TimeSpan tick, Action<IEvent> tell, Action<Exception> fail) : base(tick, fail)
    {
        _board = board;
        _store = board.Store;
        _fit = board.Store.Asked.Fit;
        Receive<Aggregate>(_ => Begin(tell, fail));
        Receive<ChainState>(Route);
        Receive<Collected>(Gather);
        Receive<Tick>(_ => _awaited == 0 && _changed.Count > 0 && _clock.Elapsed >= _nextRefitAt, _ => CollectChanged());
        Receive<Refit>(_ =>
        {
            _finisher = Sender;
            CollectChanged();
        });
    }

    private static int ShareOf(string pointKey) => (int)((uint)pointKey.GetHashCode(StringComparison.Ordinal) % Shares);

    private void Begin(Action<IEvent> tell, Action<Exception> fail)
    {
        foreach (var share in _store.Asked.Listed.GroupBy(point => ShareOf(point.Point.Key)))
            _byShare[share.Key] = Start(Props.Create<PointAggregator>(_store.Chains, share.ToArray(), tell, fail));
        foreach (var follower in _store.Unfolding.Followers)
            _searches.Add(Start(Props.Create<SearchAggregator>(_board, follower, tell, fail)));
    }

    private IActorRef Start(Props props)
    {
        var aggregator = Context.ActorOf(props.WithDispatcher(AkkaSettings.AggregatorDispatcher));
        _changed.Add(aggregator);
        return aggregator;
    }

    private void Route(ChainState state)
    {
        if (ChainNames.IsSought(state.Chain.Point))
            _searches.ForEach(Pass);
        else if (_byShare.TryGetValue(ShareOf(state.Chain.PointKey()), out var share))
            Pass(share);

        void Pass(IActorRef aggregator)
        {
            aggregator.Tell(state);
            _changed.Add(aggregator);
        }
    }

    private void CollectChanged()
    {
        _refitBeganAt = _clock.Elapsed;
        _awaited += _changed.Count;
        foreach (var aggregator in _changed)
            aggregator.Tell(new Collect());
        _changed.Clear();
        if (_awaited == 0)
            Publish();
    }

    private void Gather(Collected collected)
    {
        _results[Sender] = collected;
        _awaited--;
        if (_awaited == 0)
            Publish();
    }

    private void Publish()
    {
        var all = SweepResults.From(
            _results.Values.SelectMany(share => share.Results), _fit, [.. _searches.Select(search => _results[search].Search!)]);
        // Writing the tables would bring a deleted directory back, without its store.
        _store.RequireInPlace();
        try
        {
            ResultTables.Write(_store.Directory, all);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            _store.RequireInPlace();
            var message = $"cannot write the tables in {_store.Directory}: {refused.Message}";
            if (_finisher is not null)
                throw new StoreException($"{message}. The bins are safe: run the same command again", refused);
            _board.Events.AddSparingly(Severity.Warning, message);
        }
        _board.Publish(all);
        _finisher?.Tell(new Refit());

        // The first refits are slow only because they compile, and early estimates matter most.
        var now = _clock.Elapsed;
        _nextRefitAt = now + new[] { RestsPerRefit * (now - _refitBeganAt), now / 2, LongestRest }.Min();
    }
}

/// <summary>Starts on the stored bins.</summary>
internal sealed record Aggregate;

/// <summary>Is answered with itself once the tables hold every stored bin.</summary>
internal sealed record Refit;
