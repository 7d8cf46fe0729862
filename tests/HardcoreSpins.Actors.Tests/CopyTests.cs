using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>The copying protocol between two stores, with this test as the network.</summary>
public sealed class CopyTests : IDisposable
{
    private static readonly Timing Timing = new(ClusterOptions.DefaultFailureTimeout);

    // The larger lattice needs several replies.
    private static readonly ChainPlan[] Plans = [.. ChainPlan.AllOf(SweepFile.Parse("""
        thermalization = 0, bin-size = 1, update = reflect, moves-per-step = 1
        models = [{ delta = 0.5pi, sizes = [4], replicas = 3 }, { delta = 0.5pi, sizes = [700] }]
        """)).Values.OrderBy(plan => plan.Cost.CheckpointBytes)];

    private readonly TemporaryDirectory _root = new();
    private readonly RunStore _source;
    private readonly RunStore _copy;

    public CopyTests() => (_source, _copy) = (RunStore.OpenWritable(_root.PathOf("a")), RunStore.OpenWritable(_root.PathOf("b")));

    private static ChainPlan Large => Plans[^1];

    public void Dispose()
    {
        _source.Dispose();
        _copy.Dispose();
        _root.Dispose();
    }

    [Fact]
    public void A_node_that_was_away_is_sent_only_what_it_lacks()
    {
        Advance(_source, Plans[0], 20_000);
        Advance(_source, Large, 2);
        var first = CatchUp(() => 1);
        Advance(_source, Plans[0], 20_010);

        var second = CatchUp(() => 1);

        Assert.InRange(first, 20_000 * Plans[0].Cost.BinBytes + 700 * 700 * 4, 4_000_000);
        Assert.InRange(second, 10 * Plans[0].Cost.BinBytes, 3000);
        AssertTheCopyGoesOnLikeTheSource();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Lost_and_repeated_messages_and_newer_checkpoints_do_not_spoil_a_copy(int seed)
    {
        var (random, bins) = (new Random(seed), 1);
        Array.ForEach(Plans, plan => Advance(_source, plan, bins));

        CatchUp(() =>
        {
            if (bins < 8 && random.Next(3) == 0)
                Advance(_source, Plans[Math.Min(random.Next(6), 3)], ++bins);
            return random.Next(3);
        });

        AssertTheCopyGoesOnLikeTheSource();
    }

    [Fact]
    public void Only_a_large_checkpoint_rests_and_only_for_a_quarter_of_a_minute()
    {
        var pace = new CopyPace(Timing);
        foreach (var plan in Plans)
            pace.Copied(new Delivery(Advance(_source, plan, 1), [], 0, [[0]]));

        Assert.Equal([Large], Plans.Where(plan => pace.IsResting(plan.Id)));
        var ticks = 0;
        for (; pace.IsResting(Large.Id); ticks++)
            pace.Tick();
        Assert.Equal(15, (ticks * Timing.Tick).TotalSeconds);
    }

    private static ChainState Advance(RunStore store, ChainPlan plan, int bins) =>
        new ChainWorker(plan, store.Chains, Timing).Advance(
            new Job(store.Chains[plan.Id], "", bins, 1e5), CancellationToken.None);

    private void AssertTheCopyGoesOnLikeTheSource()
    {
        Assert.Equal(_source.Chains.All.ToHashSet(), _copy.Chains.All.ToHashSet());
        foreach (var (plan, bins) in Plans.Select(plan => (plan, _source.Chains[plan.Id].Bins + 1)))
            Assert.Equal(Advance(_source, plan, bins), Advance(_copy, plan, bins));
    }

    /// <param name="arrivals">How often the next message arrives.</param>
    /// <returns>The bytes that travelled.</returns>
    private long CatchUp(Func<int> arrivals)
    {
        using var supplier = new Supplier(_source.Chains);
        using var follower = new Follower(_copy.Chains, chain => Assert.Fail($"{chain} differs"));
        long bytes = 0;
        for (var round = 0; ; round++)
        {
            Assert.InRange(round, 0, 1000);
            follower.PeerIsAt(_source.Chains.Version);
            follower.TimeOut();
            if (follower.NextRequest(_ => false) is not { } request)
                return bytes;
            var answers = Carry(request)
                .Select(asked =>
                    asked is PullRequest pull ? supplier.Answer(pull) : (IPeerMessage)supplier.Answer((ChangesRequest)asked));
            foreach (var answer in answers.SelectMany(Carry))
            {
                if (answer is PullReply reply)
                    follower.Take(reply);
                else
                    follower.Take((Changes)answer);
            }
        }

        IEnumerable<IPeerMessage> Carry(IPeerMessage message)
        {
            var wire = new Envelope("127.0.0.1:1", 0, 0, message).ToBytes();
            bytes += wire.Length;
            return Enumerable.Repeat(Envelope.FromBytes(wire).Message, arrivals());
        }
    }
}
