using System.Diagnostics;
using Akka.Actor;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>Gathers the models' results, refits the sweep and rewrites the tables, as often as is cheap.</summary>
internal sealed class SweepAggregator : TickingActor
{
    // Refitting may take one part in this many of one core.
    private const int RestsPerRefit = 100;
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(2);

    private readonly Session _session;
    private readonly Dictionary<string, IActorRef> _byPoint = [];
    private readonly HashSet<IActorRef> _changed = [];
    private readonly Dictionary<IActorRef, PointResult[]> _results = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _began;
    private TimeSpan _due;
    private int _awaited;
    private IActorRef? _finisher;

    public SweepAggregator(Session session) : base(session.Timing.Tick)
    {
        _session = session;
        foreach (var sizes in session.Sweep.Points.GroupBy(point => point.Point.Model).Select(model => model.ToArray()))
        {
            var model = Context.ActorOf(
                Props.Create<ModelAggregator>(session, sizes).WithDispatcher(AkkaSettings.AggregatorDispatcher));
            _changed.Add(model);
            foreach (var size in sizes)
                _byPoint[size.Point.Key] = model;
        }

        Receive<ChainState>(Route);
        Receive<Collected>(Gather);
        Receive<Tick>(_ => _awaited == 0 && _changed.Count > 0 && _clock.Elapsed >= _due, _ => CollectChanged());
        Receive<Refit>(_ =>
        {
            _finisher = Sender;
            CollectChanged();
        });
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private void Route(ChainState state)
    {
        if (!_byPoint.TryGetValue(state.Chain.PointKey(), out var model))
            return;
        model.Tell(state);
        _changed.Add(model);
    }

    private void CollectChanged()
    {
        _began = _clock.Elapsed;
        _awaited += _changed.Count;
        foreach (var model in _changed)
            model.Tell(new Collect());
        _changed.Clear();
        if (_awaited == 0)
            Publish();
    }

    private void Gather(Collected collected)
    {
        _results[Sender] = collected.Results;
        if (--_awaited == 0)
            Publish();
    }

    private void Publish()
    {
        var all = SweepResults.From(_results.Values.SelectMany(model => model), _session.Sweep.Fit);
        // Writing the tables would bring a deleted directory back, without its store.
        _session.Store.RequireInPlace();
        try
        {
            ResultTables.Write(_session.Store.Directory, all);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            _session.Store.RequireInPlace();
            var message = $"cannot write the tables in {_session.Store.Directory}: {refused.Message}";
            if (_finisher is not null)
                throw new StoreException($"{message}. The bins are safe: run the same command again", refused);
            _session.Events.AddSparingly(Severity.Warning, message);
        }
        _session.Board.Publish(all);
        _finisher?.Tell(new Done());

        // The first refits are slow only because they compile, and early estimates matter most.
        var now = _clock.Elapsed;
        _due = now + new[] { RestsPerRefit * (now - _began), now / 2, LongestRest }.Min();
    }
}

/// <summary>Asks for <see cref="Done"/> once the tables hold every stored bin.</summary>
internal sealed record Refit;
