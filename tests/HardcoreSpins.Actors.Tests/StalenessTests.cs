using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Guards against outdated knowledge. They only save time and traffic, so no result would show their loss.</summary>
public sealed class StalenessTests
{
    private const string Self = "a:1", Peer = "b:1";

    private static readonly Timing Timing = new(ClusterOptions.DefaultFailureTimeout);

    [Fact]
    public void A_second_reply_to_an_old_request_neither_ends_a_fetch_nor_causes_another_request()
    {
        var requests = new List<PullRequest>();
        var holdings = new Holdings(session: 1, states: []);
        var outbox = new SweepOutbox(Do: _ => { }, Send: (_, message) => requests.Add((PullRequest)message));
        var copier = new Copier(holdings, new Offers(holdings, _ => { }), Timing, isAwaited: _ => false, outbox);
        var chain = new ChainId("point", 0);
        var job = new Job(new ChainState(chain, 0, 5, 0, new CheckpointMark(50, 5, 0, 1)), Peer, UntilBin: 10, Seconds: 1);
        copier.Fetch(job);
        var nothingToSend = new PullReply(requests[0].Request, [new Delivery(ChainState.Empty(chain), [], 0, [])]);
        copier.Hear(Peer, nothingToSend);
        copier.Kept(Peer);
        Assert.Null(copier.UrgencyOf(chain));
        copier.Fetch(job);

        copier.Hear(Peer, nothingToSend);
        copier.Kept(Peer);

        Assert.Equal(Urgency.Fetch, copier.UrgencyOf(chain));
        Assert.Equal(2, requests.Count);
    }

    [Theory]
    [InlineData(1.1, true, true)]
    [InlineData(0.9, true, false)]
    [InlineData(1.1, false, false)]
    public void A_node_rejoins_at_once_after_a_freeze_in_which_others_will_have_downed_it(
        double timeouts, bool hasPeer, bool rejoins)
    {
        var queue = new SweepQueue([QueueEntry.OfPlainRun(SweepRecord.Of(SweepFile.Parse(Runs.Small), null))], []);
        var node = new NodeSettings(Self, Workers: 1, 1L << 34, Timing, IsPool: false, Seed: 1);
        var rejoiner = new Rejoiner(node, queue, remembered: [], seeds: []);
        string[] members = hasPeer ? [$"{Self}#1", $"{Peer}#1"] : [$"{Self}#1"];
        rejoiner.Decide(Tick.Instance, TimeSpan.Zero);
        rejoiner.Decide(new Started(1), TimeSpan.Zero);
        rejoiner.Decide(new Viewed(1, new IslandView(members[0], members), Unreachable: []), TimeSpan.Zero);

        var commands = rejoiner.Decide(Tick.Instance, timeouts * Timing.FailureTimeout);

        Assert.Equal(rejoins, commands.Contains(new StartLife(2)));
    }
}
