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
    private readonly HashSet<IActorRef> _changed = [];
    private readonly Dictionary<IActorRef, Collected> _results = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _began;
    private TimeSpan _due;
    private int _awaited;
    private IActorRef? _finisher;

    public SweepAggregator(StatusBoard board, TimeSpan tick, Action<IEvent> tell, Action<Exception> fail) : base(tick, fail)
    {
        (_board, _store, _fit) = (board, board.Store, board.Store.Asked.Fit);
        Receive<Aggregate>(_ => Begin(tell, fail));
        Receive<ChainState>(Route);
        Receive<Collected>(Gather);
        Receive<Tick>(_ => _awaited == 0 && _changed.Count > 0 && _clock.Elapsed >= _due, _ => CollectChanged());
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
        {
            _changed.Add(_byShare[share.Key] = Context.ActorOf(
                Props.Create<PointAggregator>(_store.Chains, share.ToArray(), tell, fail)
                    .WithDispatcher(AkkaSettings.AggregatorDispatcher)));
        }
        _searches.AddRange(_store.Unfolding.Followers.Select(follower => Context.ActorOf(
            Props.Create<SearchAggregator>(_board, follower, tell, fail).WithDispatcher(AkkaSettings.AggregatorDispatcher))));
        _changed.UnionWith(_searches);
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
        _began = _clock.Elapsed;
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
        if (--_awaited == 0)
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
        _due = now + new[] { RestsPerRefit * (now - _began), now / 2, LongestRest }.Min();
    }
}

/// <summary>Starts on the stored bins.</summary>
internal sealed record Aggregate;

/// <summary>Is answered with itself once the tables hold every stored bin.</summary>
internal sealed record Refit;
