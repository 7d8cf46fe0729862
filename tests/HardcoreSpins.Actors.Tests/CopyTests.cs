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
        """)).OrderBy(plan => plan.Cost.CheckpointBytes)];

    private readonly TemporaryDirectory _root = new();
    private readonly RunStore _source;
    private readonly RunStore _copy;

    public CopyTests()
    {
        _source = RunStore.OpenWritable(_root.PathOf("a"));
        _copy = RunStore.OpenWritable(_root.PathOf("b"));
    }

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
        var random = new Random(seed);
        var bins = 1;
        Array.ForEach(Plans, plan => Advance(_source, plan, bins));

        CatchUp(() =>
        {
            if (bins < 8 && random.Next(3) == 0)
            {
                bins++;
                Advance(_source, Plans[Math.Min(random.Next(6), 3)], bins);
            }
            return random.Next(3);
        });

        AssertTheCopyGoesOnLikeTheSource();
    }

    [Fact]
    public void A_large_running_chain_is_backed_up_only_every_quarter_of_a_minute_and_when_its_job_ends()
    {
        var fresh = new List<ChainId>();
        var announcer = new Announcer(
            new Holdings(1, []), Timing, _ => 0, (_, news) => fresh.AddRange(news.Fresh.Select(state => state.Chain)));
        announcer.Address(new Neighbourhood("a", ["a", "b"], _ => false), supervisor: null);

        for (var tick = 1; tick <= 31; tick++)
        {
            announcer.NoteWork(new ChainState(Plans[0].Id, 0, 0, 0, new(tick, 0, 0, Parts: 1)), hasEnded: false);
            announcer.NoteWork(new ChainState(Large.Id, 0, 0, 0, new(tick, 0, 0, Parts: 30)), hasEnded: tick == 20);
            announcer.Tick(Timing.IdleTicks);
        }

        Assert.Equal((31, 3), (fresh.Count(chain => chain == Plans[0].Id), fresh.Count(chain => chain == Large.Id)));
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
        var supplier = new StoreTransfers(_source.Chains, Timing.ReplyBytes);
        var receiver = new StoreTransfers(_copy.Chains, Timing.ReplyBytes);
        var holdings = new Holdings(session: 1, _copy.Chains.All);
        var work = new Queue<object>();
        var bytes = 0L;
        var outbox = new SweepOutbox(work.Enqueue, (_, message) => work.Enqueue(message));
        var copier = new Copier(holdings, new Offers(holdings, _ => { }), Timing, _ => false, outbox) { IsFinishing = true };
        Action<ChainState> changed = state => copier.Stored(holdings.Note(state).State);
        _copy.Chains.Changed += changed;
        for (var round = 0; _source.Chains.All.Any(state => state != _copy.Chains[state.Chain]); round++)
        {
            Assert.InRange(round, 0, 10_000);
            copier.Hear("a", new News(1, IsWhole: true, 1, 1, false, [], [.. _source.Chains.All], 0, false, false));
            copier.Tick(nodes: 2, isIdle: true);
            while (work.TryDequeue(out var next))
            {
                if (next is Keep keep)
                {
                    Assert.Empty(receiver.Keep("a", keep.Reply));
                    copier.Kept("a");
                    continue;
                }
                foreach (var reply in Carry((PullRequest)next).SelectMany(request => Carry(supplier.Answer("b", request))))
                    copier.Hear("a", reply);
            }
        }
        _copy.Chains.Changed -= changed;
        supplier.EndTransfers();
        return bytes;

        IEnumerable<T> Carry<T>(T message) where T : IPeerMessage
        {
            var wire = new Envelope("127.0.0.1:1", 0, message).ToBytes();
            bytes += wire.Length;
            return Enumerable.Repeat((T)Envelope.FromBytes(wire).Message, arrivals());
        }
    }
}
