using Akka.Actor;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>What a user is told of an order that a node cannot carry out in full.</summary>
public sealed class OrderTests : IAsyncDisposable
{
    private const string Search = """
        name = small, sizes = [8, 16]
        models = [{ delta { find = transition, from = 0.5pi, to = 0.6pi, error = 0.01pi } }]
        """;

    private readonly Runs _runs = new();
    private readonly EventLog _events = new(_ => { });
    private readonly PoolHome _home;

    public OrderTests() => _home = new(_runs.PathOf("pool"), _events, Patience.Default, (_, _) => { });

    public ValueTask DisposeAsync()
    {
        _home.Dispose();
        return _runs.DisposeAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_order_that_was_not_saved_fails(bool failsAtFlush)
    {
        using var system = ActorSystem.Create("node", AkkaSettings.Node(1));
        Action<IEvent> ignore = _ => { };
        var keeper = system.ActorOf(Props.Create<HomeActor>(new FullDisk(failsAtFlush), ignore));
        var request = new Request(new Cancel("small"), new(TaskCreationOptions.RunContinuationsAsynchronously));

        keeper.Tell(new SaveQueue(SweepQueue.Empty, []));
        keeper.Tell(new Reply(request, Refusal: null));

        Assert.Contains("the disk is full", (await Assert.ThrowsAsync<IOException>(() => request.Outcome.Task)).Message);
    }

    [Theory]
    [InlineData(Runs.Small, "seed = 2", true, "seed is 2")]
    [InlineData(Runs.Small, "bin-size = 7", true, "is 7, but")]
    [InlineData(Search, "bin-size = 7", true, "of the search of square XY is 7")]
    [InlineData(Runs.Small, "bins = 7", true, null)]
    [InlineData(Runs.Small, "seed = 2", false, null)]
    [InlineData(Runs.Small, "bin-size = 7", true, "is 7, but", true)]
    public void A_node_without_a_copy_refuses_what_the_bins_of_others_may_contradict(
        string text, string edit, bool hasPeers, string? reason, bool hasEmptyStore = false)
    {
        var old = new QueueEntry("small", SweepRecord.Of(SweepFile.Parse(text), null), [new(1, 0, 1, IsCancelled: true)]);
        _home.Save(new SaveQueue(SweepQueue.Empty.With([old]), []));
        Know(hasPeers);
        if (hasEmptyStore)
            _home.Close(_home.Open(old.Record), RunState.Stopped);

        var refusal = Record.Exception(() => _home.Check(SweepFile.Parse($"{text}\n{edit}")));

        if (reason is null)
            Assert.Null(refusal);
        else
            Assert.Contains(reason, Assert.IsType<BadInputException>(refusal).Message);
    }

    [Theory]
    [InlineData(true, true, 1)]
    [InlineData(true, false, 0)]
    [InlineData(false, true, 0)]
    public async Task A_node_that_has_not_yet_found_its_peers_stops_and_says_that_it_missed_them(
        bool isForAll, bool hasPeers, int failures)
    {
        var cluster = _runs.Node("pool", workers: 1).Cluster!;
        var node = new NodeSettings($"{cluster.Address}", 1, 1L << 30, new Timing(cluster.FailureTimeout), IsPool: true, Seed: 1);
        await using var link = new Link(cluster, Listener.Bind(cluster, _events), Identity.Of(node, SweepQueue.Empty), _events);
        var desk = new RequestHandler(node, _home, link, _ => Task.FromResult<string?>(null), () => true);
        Know(hasPeers);

        var reply = await desk.AnswerAsync(new ControlRequest(new Control(ControlKind.Stop), isForAll, Node: null));

        Assert.Equal(($"{node.Name} has saved and stopped", failures), (reply.Done.Single(), reply.Failures.Length));
    }

    private void Know(bool hasPeers) => _home.Save(new Remember(hasPeers ? ["b:1"] : []));

    private sealed class FullDisk(bool failsAtFlush) : IHome
    {
        public string ControlDirectory => throw new NotSupportedException();

        public string[] Peers => throw new NotSupportedException();

        public void Save(object state) => FailIf(!failsAtFlush);

        public StoreException? Flush(IOrder order)
        {
            FailIf(failsAtFlush);
            return null;
        }

        public SavedNode Load() => throw new NotSupportedException();

        public CheckedSweep Check(Sweep sweep) => throw new NotSupportedException();

        public StatusBoard Open(SweepRecord record) => throw new NotSupportedException();

        public void Close(StatusBoard board, RunState? state) => throw new NotSupportedException();

        private static void FailIf(bool fails)
        {
            if (fails)
                throw new IOException("the disk is full");
        }
    }
}
