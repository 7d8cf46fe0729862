using Akka.Actor;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class LostFarewellTests : IAsyncDisposable
{
    private const string Gone = "127.0.0.1:1";

    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task A_finished_node_does_not_wait_for_the_receipt_of_one_that_was_leaving_and_has_fallen_silent()
    {
        var options = Runs.WithTimeout(_runs.Node("a", workers: 0), seconds: 2);
        using var store = RunStore.OpenWritable(options.Directory);
        store.Adopt(SweepFile.Parse(Runs.Small));
        store.Chains.Append(new ChainId("xy/inclusion/0.5/8x8", 0), 0, new BinRun(0, 0, [[1.0]]));
        Assert.NotEqual(0, store.Chains.Version);
        // Without a link nothing is sent, and no failure detector ever removes the peer.
        using var session = new Session(options, store, new StatusBoard(store, new EventLog(null)), link: null);
        using var system = ActorSystem.Create("node", AkkaSettings.Node(workers: 0));
        var replicator = system.ActorOf(Props.Create<ReplicatorActor>(session));

        replicator.Tell(new Colleagues([session.Name, Gone], new HashSet<string>()));
        replicator.Tell(new From(Gone, new NodeReport(0, 0, 0, null, 0, 0, [], [], [], 0, IsLeaving: true, 0, 0)));

        Assert.IsType<Done>(
            await replicator.Ask<object>(new AwaitCopies(), Hcspins.Patience, TestContext.Current.CancellationToken));
    }
}
