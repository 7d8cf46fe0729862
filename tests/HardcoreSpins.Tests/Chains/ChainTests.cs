using System.Security.Cryptography;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Chains;

public class ChainTests
{
    private static readonly Point Critical = new(Model.XY(0.56), Torus.Square(20));

    [Fact]
    public void A_chain_saved_after_any_step_goes_on_with_the_same_bins()
    {
        var random = new Random(1);
        for (var repeat = 0; repeat < 60; repeat++)
        {
            var point = KernelCases.RandomPoint(random, random.Next(2, 40), random.Next(2, 40));
            var spec = Spec(point, (Update)random.Next(2));
            Chain undisturbed = new(spec), interrupted = new(spec);
            for (var step = 0; step < 20; step++)
            {
                interrupted = Chain.Load(spec, new MemoryStream(State(interrupted)));
                Assert.Equal(undisturbed.Step()?.Means, interrupted.Step()?.Means);
            }
            Assert.Equal(5, interrupted.NextBin);
            Assert.Equal(State(undisturbed), State(interrupted));
        }
    }

    // Stored runs go on from their checkpoints, so a change of these hashes needs a new Chain.KernelVersion.
    [Theory]
    [InlineData(null, 0.56, 23, 0, false, "F2820AB3EAC57690")]
    [InlineData(null, 0.1, 2, 8, false, "8EDF5EC551AF18D2")]
    [InlineData(null, 0.7, 40, 1, true, "1EE3F393670D79F7")]
    [InlineData(null, 0.56, 23, 0, false, "D933FD68BF955325", true)]
    [InlineData(16, 9, 8, 2, false, "89D81BF2FC75A02A")]
    [InlineData(7, 4, 8, 2, false, "483ADFD1D2767E42")]
    [InlineData(1001, 501, 8, 2, false, "26572D9E5E197FFE")]
    public void The_kernel_version_fixes_every_bit(
        int? n, double width, int moves, int sweeps, bool estimators, string hash, bool isSingle = false)
    {
        var point = new Point(n is { } states ? Model.Clock(states, (int)width) : Model.XY(width), new(70, 18));
        var plan = new StepPlan(moves, sweeps, estimators, AimedMoves: sweeps) { SinglePrecision = isSingle };
        var chain = new Chain(new(2021, point, new(Update.Hybrid, plan) { Thermalization = 50 }));
        for (var step = 0; step < 149; step++)
            chain.Step();

        Assert.Equal((1, hash), (Chain.KernelVersion, Convert.ToHexString(SHA256.HashData(State(chain)))[..16]));
    }

    [Fact]
    public void A_checkpoint_that_is_short_foreign_or_damaged_is_refused()
    {
        var spec = Spec(Critical, Update.Reflect);
        var state = State(new Chain(spec));

        Assert.Contains("cut short", Refusal(spec, state[..^1]));
        Assert.Contains("cut short", Refusal(spec, state[..20]));
        Assert.Contains("does not belong", Refusal(spec with { Replica = 1 }, state));
        state[^1] ^= 0x80;
        Assert.Contains("not an allowed", Refusal(spec, state));

        static string Refusal(ChainSpec spec, byte[] state) =>
            Assert.Throws<InvalidDataException>(() => Chain.Load(spec, new MemoryStream(state))).Message;
    }

    [Fact]
    public void Neighbouring_seeds_replicas_and_points_share_no_random_numbers()
    {
        var specs =
            from seed in Enumerable.Range(0, 6)
            from replica in Enumerable.Range(0, 6)
            from point in new[] { Critical, new(Model.XY(0.56), Torus.Square(21)), new(Model.XY(0.561), Torus.Square(20)) }
            select Spec(point, Update.Hybrid) with { Seed = seed, Replica = replica };
        var numbers = specs.SelectMany(spec => Draw(spec.Stream("update")).Concat(Draw(spec.Stream("measure 1")))).ToArray();

        Assert.Equal(6 * 6 * 3 * 2 * 200, numbers.Distinct().Count());

        static ulong[] Draw(RandomStream stream) => [.. Enumerable.Range(0, 200).Select(_ => stream.NextBits())];
    }

    [Fact]
    public void The_generator_is_xoshiro256_plus_plus()
    {
        var random = RandomStream.FromState(System.Runtime.InteropServices.MemoryMarshal.AsBytes<ulong>([1, 2, 3, 4]));

        // What its authors' C program gives from this state.
        Assert.Equal([41943041UL, 58720359, 3588806011781223, 3591011842654386],
            Enumerable.Range(0, 4).Select(_ => random.NextBits()));
    }

    [Theory]
    [InlineData(0.05, 64, Update.Hybrid)]
    [InlineData(0.56, 65, Update.Hybrid)]
    [InlineData(0.56, 80, Update.Reflect)]
    [InlineData(0.66, 40, Update.Reflect)]
    [InlineData(0.8, 32, Update.Hybrid)]
    public void A_step_allocates_nothing(double delta, int side, Update update) => Allocation.AssertAtMost(0, () =>
    {
        var point = new Point(Model.XY(delta), Torus.Square(side));
        var chain = new Chain(new(1, point, Schedule.For(point, update) with { Thermalization = 0, BinSize = 1000 }));
        chain.RunBin();
        return () =>
        {
            for (var step = 0; step < 999; step++)
                chain.Step();
        };
    });

    [Theory]
    [InlineData(8, 8)]
    [InlineData(24, 14)]
    [InlineData(64, 23)]
    [InlineData(200, 40)]
    public void A_reflect_step_is_the_papers(int side, int moves) =>
        Assert.Equal(
            new StepPlan(moves) { SinglePrecision = true }, StepPlan.For(new(Model.XY(0.5), Torus.Square(side)), Update.Reflect));

    [Fact]
    public void Every_point_has_a_hybrid_step_of_a_few_lattices_of_work()
    {
        var random = new Random(2);
        for (var repeat = 0; repeat < 5000; repeat++)
        {
            var point = KernelCases.RandomPoint(random, Side(), Side());
            var plan = StepPlan.For(point, Update.Hybrid);

            Assert.True(plan is { Moves: >= 1, Sweeps: >= 1 }, $"{point}: {plan}");
            Assert.InRange((plan.Moves + plan.AimedMoves) * ExpectedCluster.Size(point) / point.Size.Sites, 0.1, 256);
            Assert.Equal(plan with { Moves = 5 }, StepPlan.For(point, Update.Hybrid, moves: 5));
        }

        int Side() => (int)Math.Pow(2, 1 + 12 * random.NextDouble());
    }

    private static ChainSpec Spec(Point point, Update update) =>
        new(1, point, Schedule.For(point, update) with { Thermalization = 5, BinSize = 3 });

    private static byte[] State(Chain chain)
    {
        var state = new MemoryStream();
        chain.Save(state);
        return state.ToArray();
    }
}
