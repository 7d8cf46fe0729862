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

    private readonly Session session;
    private readonly Dictionary<string, IActorRef> byPoint = [];
    private readonly HashSet<IActorRef> changed = [];
    private readonly Dictionary<IActorRef, PointResult[]> results = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan began;
    private TimeSpan due;
    private int awaited;
    private IActorRef? finisher;

    public SweepAggregator(Session session) : base(session.Timing.Tick)
    {
        this.session = session;
        foreach (var sizes in session.Sweep.Points.GroupBy(point => point.Point.Model).Select(model => model.ToArray()))
        {
            var model = Context.ActorOf(
                Props.Create<ModelAggregator>(session, sizes).WithDispatcher(AkkaSettings.AggregatorDispatcher));
            changed.Add(model);
            foreach (var size in sizes)
                byPoint[size.Point.Key] = model;
        }

        Receive<ChainState>(Route);
        Receive<Collected>(Gather);
        Receive<Tick>(_ => awaited == 0 && changed.Count > 0 && clock.Elapsed >= due, _ => CollectChanged());
        Receive<Refit>(_ =>
        {
            finisher = Sender;
            CollectChanged();
        });
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private void Route(ChainState state)
    {
        if (!byPoint.TryGetValue(state.Chain.Point, out var model))
            return;
        model.Tell(state);
        changed.Add(model);
    }

    private void CollectChanged()
    {
        began = clock.Elapsed;
        awaited += changed.Count;
        foreach (var model in changed)
            model.Tell(new Collect());
        changed.Clear();
        if (awaited == 0)
            Publish();
    }

    private void Gather(Collected collected)
    {
        results[Sender] = collected.Results;
        if (--awaited == 0)
            Publish();
    }

    private void Publish()
    {
        var all = SweepResults.From(results.Values.SelectMany(model => model), session.Sweep.Fit);
        // Writing the tables would bring a deleted directory back, without its store.
        session.Store.RequireInPlace();
        try
        {
            ResultTables.Write(session.Store.Directory, all);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            session.Store.RequireInPlace();
            var message = $"cannot write the tables in {session.Store.Directory}: {refused.Message}";
            if (finisher is not null)
                throw new StoreException($"{message}. The bins are safe: run the same command again", refused);
            session.Events.AddSparingly(Severity.Warning, message);
        }
        session.Board.Publish(all);
        finisher?.Tell(new Done());

        // The first refits are slow only because they compile, and early estimates matter most.
        var now = clock.Elapsed;
        due = now + new[] { RestsPerRefit * (now - began), now / 2, LongestRest }.Min();
    }
}

/// <summary>Asks for <see cref="Done"/> once the tables hold every stored bin.</summary>
internal sealed record Refit;
