using System.Security.Cryptography;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Chains;

public class PeriodicChainTests
{
    public static TheoryData<string> Lattices => PeriodicCases.Lattices;

    [Theory]
    [MemberData(nameof(Lattices))]
    public void A_chain_from_any_start_saved_after_any_step_goes_on_with_the_same_bins(string lattice)
    {
        var rivalled = new Point(Model.Vector(3, 0.5, Sense.Exclusion).On(Geometry.Kagome), new(3, 18));
        foreach (var (i, point) in PeriodicCases.Small(lattice, seed: 6, repeats: 3).Append(rivalled).Index())
        {
            var schedule = Schedule.For(point, (Update)(i % 2)) with
            {
                Thermalization = 2,
                BinSize = 2,
                Start = (Start)(i % 3),
                Measure = Measure.Correlation | Measure.Clusters | Measure.Bonds,
            };
            var spec = new ChainSpec(1, point, schedule);
            Chain undisturbed = new(spec), interrupted = new(spec);
            Assert.True(new PlainGraph(undisturbed.Lattice).IsAllowed, $"the {schedule.Start} start of {point}");
            for (var step = 0; step < 8; step++)
            {
                interrupted = Chain.Load(spec, new MemoryStream(State(interrupted)));
                Assert.Equal(undisturbed.Step()?.Means, interrupted.Step()?.Means);
            }
            Assert.Equal(State(undisturbed), State(interrupted));
            Assert.InRange(ChainCost.Of(point, schedule).CheckpointBytes - State(undisturbed).Length, 0, 256);
        }
    }

    // Stored runs go on from their checkpoints, so a change of these hashes needs a new Chain.KernelVersion.
    [Theory]
    [InlineData("triangular", 2, 0.68, Sense.Inclusion, false, "7C36A0DDB02C8532")]
    [InlineData("honeycomb", 2, 0.3, Sense.Exclusion, false, "EB03093B19D93C39")]
    [InlineData("kagome", 2, 0.6, Sense.Exclusion, true, "25A813C522647893")]
    [InlineData("cubic", 2, 0.82, Sense.Inclusion, true, "61D54422E88D4A0E")]
    [InlineData("cubic", 3, 0.68, Sense.Exclusion, false, "25981D5890D0A0CD")]
    [InlineData("square", 4, 0.5, Sense.Inclusion, true, "A2D5E5E86A4903A7")]
    [InlineData("triangular", 3, 0.55, Sense.Exclusion, false, "2FF3F76053FF6742")]
    public void The_kernel_version_fixes_every_bit(
        string lattice, int components, double delta, Sense sense, bool estimators, string hash)
    {
        var model = Model.Vector(components, delta, sense).On(Geometry.Named(lattice));
        var point = new Point(model, model.Geometry.Dimensions == 3 ? new(10, 6, 6) : new(18, 6));
        var schedule = new Schedule(Update.Hybrid, new(Moves: 5, Sweeps: 2, estimators, AimedMoves: 2))
        {
            Thermalization = 50,
            Start = estimators ? Start.Disordered : Start.Ideal,
            Measure = Measure.Correlation | Measure.Bonds | (model.ForbidsDefects ? Measure.Heights | Measure.Vortices : 0),
        };
        var chain = new Chain(new(2021, point, schedule));
        for (var step = 0; step < 149; step++)
            chain.Step();

        Assert.Equal((1, hash), (Chain.KernelVersion, Convert.ToHexString(SHA256.HashData(State(chain)))[..16]));
    }

    [Theory]
    [InlineData("honeycomb", 2, 0.6)]
    [InlineData("cubic", 3, 0.75)]
    [InlineData("kagome", 4, 0.5)]
    public void A_disordered_start_is_found_in_the_paramagnet_and_has_no_order(string lattice, int components, double delta)
    {
        var geometry = Geometry.Named(lattice);
        var point = new Point(Model.Vector(components, delta).On(geometry), geometry.TorusOf(12));
        var (spins, random) = (LatticeFactory.Create(point, LatticeFactory.Best), RandomStream.Named("disordered"));

        Assert.Equal(
            Start.Disordered, StartingStates.Fill(spins, Start.Disordered, ref random, TestContext.Current.CancellationToken));
        Assert.True(new PlainGraph(spins).IsAllowed);
        Assert.InRange(spins.Measure().M2 / point.Sites, 0, 0.1);
    }

    [Fact]
    public void A_disordered_start_can_be_cancelled()
    {
        var point = new Point(Model.XY(0.3), Torus.Square(64));
        var spec = new ChainSpec(1, point, Schedule.For(point) with { Start = Start.Disordered });

        Assert.Throws<OperationCanceledException>(() => new Chain(spec, new CancellationToken(canceled: true)));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(2)]
    public void A_checkpoint_with_a_spin_that_is_no_unit_vector_is_refused(double component)
    {
        var point = new Point(Model.Vector(3, 0.9), Torus.Square(4));
        var spec = new ChainSpec(1, point, Schedule.For(point));
        var state = State(new Chain(spec));
        BitConverter.GetBytes(component).CopyTo(state, state.Length - sizeof(double));

        Assert.Throws<InvalidDataException>(() => Chain.Load(spec, new MemoryStream(state)));
    }

    [Fact]
    public void Every_model_has_a_step_and_a_finite_cost()
    {
        foreach (var point in from geometry in Geometry.All
                              from components in new[] { 2, 3, 4 }
                              from delta in new[] { 1e-5, 0.34, 0.5, 0.68, 0.8, 0.95, 1 }
                              from side in new[] { 2, 48, geometry.IsTuned ? 250 : 80 }
                              select new Point(Model.Vector(components, delta).On(geometry), geometry.TorusOf(side)))
        {
            var schedule = Schedule.For(point);
            Assert.InRange(schedule.Step.Moves + schedule.Step.AimedMoves, 1, point.Sites + 8);
            Assert.InRange(ChainCost.Of(point, schedule).SecondsPerStep, 1e-8, 10);
        }
    }

    private static byte[] State(Chain chain)
    {
        using var state = new MemoryStream();
        chain.Save(state);
        return state.ToArray();
    }
}
