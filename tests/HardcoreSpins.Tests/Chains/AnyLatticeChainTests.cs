using System.Security.Cryptography;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Chains;

public class AnyLatticeChainTests
{
    private static readonly Dictionary<string, Geometry> Lattices = new()
    {
        ["dice"] = Geometry.Dice,
        ["fcc"] = Geometry.Fcc,
        ["pyrochlore"] = Geometry.Pyrochlore,
        ["union-jack"] = Geometry.UnionJack,
        ["open chain"] = Geometry.Chain.WithOpen(Axes.X),
        ["long bonds"] = Geometry.Square.WithShells(3),
        ["diluted slab"] = Geometry.Cubic.WithOpen(Axes.Z).WithDilution(0.3, 0.3),
        ["diluted triangular"] = Geometry.Triangular.WithDilution(0.2, 0),
        ["random"] = Geometry.RandomRegular(3),
        ["pentagon"] = Geometry.OfGraph("pentagon", 5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]),
    };

    [Fact]
    public void A_chain_from_any_start_saved_after_any_step_goes_on_with_the_same_bins()
    {
        for (var seed = 1000; seed < 1048; seed++)
        {
            var point = AnyLattice.RandomPoint(seed);
            var schedule =
                Schedule.For(point, (Update)(seed / 8 % 2)) with { Thermalization = 1, BinSize = 2, Start = (Start)(seed % 3) };
            var spec = new ChainSpec(1, point, schedule, Replica: seed);
            Chain undisturbed = new(spec), interrupted = new(spec);
            for (var step = 0; step < 5; step++)
            {
                interrupted = Chain.Load(spec, new MemoryStream(State(interrupted)));
                var means = undisturbed.Step()?.Means;
                Assert.Equal(means, interrupted.Step()?.Means);
                Assert.All(means ?? [], mean => Assert.True(double.IsFinite(mean), $"{point}"));
            }
            Assert.Equal(State(undisturbed), State(interrupted));
            Assert.InRange(ChainCost.Of(point, schedule).SecondsPerStep, 1e-8, 1);
        }
    }

    // Stored runs go on from their checkpoints, and searches derive their steps. So a change of these hashes needs a new
    // Chain.KernelVersion, or a new version of the default step.
    [Theory]
    [InlineData("dice", 6, 2, 0.5, Sense.Exclusion, "periodic", "122AEE6A71D3FFAC")]
    [InlineData("fcc", 4, 3, 0.8, Sense.Exclusion, "periodic", "551FD4D30BF5026A")]
    [InlineData("diluted slab", 6, 2, 0.9, Sense.Inclusion, "periodic", "3D80D680DBC0725F")]
    [InlineData("diluted slab", 6, 4, 0.4, Sense.Exclusion, "periodic", "D935DE1054166BA4")]
    [InlineData("open chain", 200, 2, 0.6, Sense.Inclusion, "graph", "E7AFCE1E5DEFD6AA")]
    [InlineData("long bonds", 9, 3, 0.6, Sense.Inclusion, "graph", "30AB68897C3DCC31")]
    [InlineData("random", 60, 2, 0.45, Sense.Inclusion, "graph", "459B1A4E1C51B1A3")]
    [InlineData("random", 10, 2, 0.6, Sense.Exclusion, "graph", "5B8EF24A406635DF")]
    public void The_kernel_version_fixes_every_bit(
        string lattice, int side, int components, double delta, Sense sense, string kernel, string hash)
    {
        var point = PointOf(Model.Vector(components, delta, sense), lattice, side);
        var chain = new Chain(new(2021, point, Schedule.For(point) with { Thermalization = 50 }));
        for (var step = 0; step < 149; step++)
            chain.Step();

        Assert.Equal((kernel, hash), (Lattice.KernelName(point), Convert.ToHexString(SHA256.HashData(State(chain)))[..16]));
    }

    // Each lies close to the narrowest window that its lattice allows.
    [Theory]
    [InlineData("fcc", 6, 2, 0.505)]
    [InlineData("fcc", 6, 3, 0.395)]
    [InlineData("pyrochlore", 4, 2, 0.505)]
    [InlineData("pyrochlore", 4, 4, 0.395)]
    [InlineData("union-jack", 8, 2, 0.34)]
    [InlineData("diluted triangular", 30, 2, 0.34)]
    [InlineData("pentagon", 5, 2, 0.22)]
    [InlineData("pentagon", 5, 3, 0.22)]
    public void A_frustrated_model_finds_a_start_and_is_doubted(string lattice, int side, int components, double delta)
    {
        var point = PointOf(Model.Vector(components, delta, Sense.Exclusion), lattice, side);

        var start = new Chain(new(1, point, Schedule.For(point))).Lattice;

        Assert.True(new PlainGraph(start, start.Graph.Bonds()).IsAllowed);
        Assert.True(Ergodicity.IsDoubted(point.Model));
        Assert.False(Ergodicity.IsDoubted(Model.XY(0.95, Sense.Exclusion).On(point.Model.Geometry)));
    }

    [Theory]
    [InlineData(Start.Ideal)]
    [InlineData(Start.Disordered)]
    [InlineData(Start.Aligned)]
    public void A_frustrated_model_that_has_no_configuration_is_refused(Start start)
    {
        Point[] points =
        [
            PointOf(Model.XY(0.49, Sense.Exclusion), "fcc", 2), PointOf(Model.Clock(3, 2), "pyrochlore", 2),
            PointOf(Model.Vector(3, 0.19, Sense.Exclusion), "pentagon", 5),
        ];
        foreach (var point in points)
        {
            var error = Assert.Throws<ModelException>(() => new Chain(new(1, point, Schedule.For(point) with { Start = start })));
            Assert.StartsWith($"no configuration of {point} was found", error.Message);
        }
    }

    // Two spins alone have ⟨s·s′⟩ = sin Δ/Δ. All start aligned, and random sites would leave most pairs so.
    [Theory]
    [InlineData(Update.Hybrid)]
    [InlineData(Update.Reflect)]
    public void Every_island_forgets_its_start_in_a_few_steps(Update update)
    {
        const int Pairs = 20_000;
        var dimers =
            Geometry.OfGraph("dimers", 2 * Pairs, [.. Enumerable.Range(0, Pairs).Select(pair => (2 * pair, 2 * pair + 1))]);
        var point = new Point(Model.XY(0.5).On(dimers), dimers.FixedSize);
        var chain = new Chain(new(1, point, Schedule.For(point, update, movesPerStep: 1) with { Start = Start.Aligned }));
        for (var step = 0; step < 20; step++)
            chain.Step();

        var spread = Math.Sqrt(0.5 - 4 / (Math.PI * Math.PI));
        Assert.Equal(2 / Math.PI, chain.Lattice.Measure().NeighbourCorrelation, 4 * spread / Math.Sqrt(Pairs));
    }

    [Fact]
    public void Spins_can_be_set_as_they_are_read()
    {
        var plain = new[] { Model.XY(0.6), Model.Clock(7, 4), Model.Clock(8, 5) }.Select(model => new Point(model, new(6, 4)));
        foreach (var point in Enumerable.Range(2000, 32).Select(AnyLattice.RandomPoint).Concat(plain))
        {
            var sample = new LatticeSample(point, new(3));
            var given = new PlainGraph(AnyLattice.Stirred(Kernel.For(point), sample, LatticeFactory.Best), []);
            var random = RandomStream.Named("other");
            var lattice = Lattice.Create(point, new Disorder(3), Start.Aligned, ref random);

            lattice.SetSpins([.. given.Spins.SelectMany(spin => spin).Select(component => 2 * component)]);

            Assert.True(given.Matches(lattice), $"{point}");
        }
    }

    [Theory]
    [InlineData(new[] { 1.0, 0, 1, 0 }, "needs 3 × 2 numbers, and got 4")]
    [InlineData(new[] { 1.0, 0, 0, 0, 1, 0 }, "site 1 has no direction")]
    [InlineData(new[] { 1.0, 0, 1, 0, 1, 0.5 }, "site 2 is none of the clock's 4 states")]
    [InlineData(new[] { 0.0, 1, 0, 1, 0, -1 }, "break the constraint")]
    public void Spins_that_are_no_allowed_configuration_change_nothing(double[] spins, string cause)
    {
        var random = RandomStream.Named("set");
        var lattice = Lattice.Create(PointOf(Model.Clock(4, 3), "open chain", 3), Start.Ideal, ref random);
        var before = PeriodicCases.Bytes(lattice);

        Assert.Contains(cause, Assert.Throws<ModelException>(() => lattice.SetSpins(spins)).Message);
        Assert.Equal(before, PeriodicCases.Bytes(lattice));
    }

    private static Point PointOf(Model model, string lattice, int side) =>
        new(model.On(Lattices[lattice]), Lattices[lattice].TorusOf(side));

    private static byte[] State(Chain chain)
    {
        using var state = new MemoryStream();
        chain.Save(state);
        return state.ToArray();
    }
}
