using System.Security.Cryptography;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>The path, and the helper lattices' state. The tests of the analysis hold the entropy against exact values.</summary>
public class EntropyTests
{
    private static readonly Measure Entropy = EntropyMeasurement.Definition.Flag;
    private static readonly Measure Pressure = PressureMeasurement.Definition.Flag;

    private static readonly Dictionary<string, Point> Points = new()
    {
        ["xy"] = new(Model.XY(0.4), Torus.Square(8)),
        ["clock"] = new(Model.Clock(3, 2), Torus.Square(6)),
        ["many states"] = new(Model.Clock(5001, 7).On(Geometry.Honeycomb), Torus.Square(3)),
        ["vector"] = new(Model.Vector(4, 0.5).On(Geometry.Cubic), Torus.Cube(3)),
        ["rival"] = new(Model.XY(0.7, Sense.Exclusion).On(Geometry.Kagome), Torus.Square(3)),
        ["diluted"] = new(Model.Vector(3, 0.6).On(Geometry.Square.WithDilution(0.2, 0.1)), Torus.Square(6)),
        ["random graph"] = new(Model.XY(0.7, Sense.Exclusion).On(Geometry.RandomRegular(3)), Torus.Line(20)),
    };

    public static TheoryData<string> Names => [.. Points.Keys];

    [Theory]
    [InlineData(1e-5)]
    [InlineData(0.3)]
    [InlineData(0.999999)]
    public void The_path_integrates_the_slope_of_a_single_bond(double deltaOverPi)
    {
        var path = new EntropyPath(new(Model.XY(deltaOverPi), Torus.Square(4)));

        var integral = path.Widths.Zip(path.Weights, (width, weight) => weight / width).Sum();

        Assert.Equal(1, -integral / Math.Log(deltaOverPi), 1e-6);
        Assert.All(path.Widths, width => Assert.InRange(width, deltaOverPi, 1));
    }

    [Theory]
    [InlineData(3, 2, Sense.Exclusion, 0.7)]
    [InlineData(2, 1, Sense.Inclusion, 0.99)]
    [InlineData(12, 3, Sense.Inclusion, 0.2501)]
    [InlineData(12, 3, Sense.Exclusion, 0.6)]
    [InlineData(100_001, 4, Sense.Exclusion, 0.9999)]
    public void A_soft_window_has_its_width_and_no_excess_where_the_model_allows(int n, int pPrime, Sense sense, double width)
    {
        var window = new SoftWindow(Model.Clock(n, pPrime, sense), width);
        int[] excesses = [.. Enumerable.Range(0, n).Select(state => window.Excess(1, state))];

        var middle = sense == Sense.Inclusion ? 1 : 1 + n / 2.0;
        var allowed = Enumerable.Range(0, n).Select(state => Math.Abs(Math.IEEERemainder(state - middle, n)) < pPrime / 2.0);
        Assert.Equal(allowed, excesses.Select(excess => excess == 0));
        Assert.Equal(width, excesses.Sum(window.Weight) / n, 1e-9);
        Assert.Equal(1, excesses.Sum(excess => excess * window.Weight(excess)) / n / window.WidthPerLogQ, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_chain_that_is_saved_and_loaded_at_every_step_gives_the_same_bins(string name)
    {
        var spec = SpecOf(name, Entropy);
        var chain = new Chain(spec);
        Bin bin = null;
        while (bin is null)
        {
            chain = Chain.Load(spec, new MemoryStream(Saved(chain)));
            bin = chain.Step();
        }

        Assert.Equal(new Chain(spec).RunBin().Means, bin.Means);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_helpers_are_kept_or_dropped_when_a_checkpoint_is_narrowed(string name)
    {
        var wide = SpecOf(name, Measure.Clusters | Entropy);
        foreach (var kept in new[] { Measure.Clusters, Entropy })
        {
            var narrowed = new MemoryStream();

            Chain.Narrow(wide, kept, new MemoryStream(Saved(AfterSomeSteps(wide))), narrowed);

            Assert.Equal(Saved(AfterSomeSteps(SpecOf(name, kept))), narrowed.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_size_of_a_checkpoint_is_foreseen(string name)
    {
        var spec = SpecOf(name, Entropy);

        Assert.InRange(ChainCost.Of(spec.Point, spec.Schedule).CheckpointBytes - Saved(new Chain(spec)).Length, 0, 256);
    }

    [Theory]
    [InlineData("xy")]
    [InlineData("clock")]
    [InlineData("vector")]
    public void A_checkpoint_with_a_spoilt_or_missing_helper_is_refused(string name)
    {
        var spec = SpecOf(name, Entropy);
        var state = Saved(AfterSomeSteps(spec));
        var shortened = state[..(state.Length / 2)];
        new Random(1).NextBytes(state.AsSpan(state.Length / 2, state.Length / 4));

        Assert.Contains("helper lattice", Refusal(state));
        Assert.Contains("cut short", Refusal(shortened));

        string Refusal(byte[] bytes) =>
            Assert.Throws<InvalidDataException>(() => Chain.Load(spec, new MemoryStream(bytes))).Message;
    }

    [Theory]
    [InlineData("xy")]
    [InlineData("clock")]
    public void A_step_can_be_interrupted_at_every_helper_and_that_changes_nothing(string name)
    {
        var spec = SpecOf(name, Entropy);
        var chain = new Chain(spec);
        var calls = 0;
        Bin bin = null;
        while (bin is null)
            bin = chain.Step(between: () => calls++);

        Assert.True(calls >= chain.StepsDone * 2 * EntropyPath.NodeCount(spec.Point));
        Assert.Equal(new Chain(spec).RunBin().Means, bin.Means);
    }

    // Stored runs continue only while these stay. Both measurements must give them on every machine.
    [Theory]
    [InlineData("xy", "8B3C553BE3135F7B")]
    [InlineData("clock", "DE1B7C6F9EB767A9")]
    [InlineData("many states", "C74E45D8B0F4D590")]
    [InlineData("vector", "9A2CBAF175F5A5EA")]
    [InlineData("rival", "BCAB09832F0C9B8D")]
    public void The_bits_are_pinned(string name, string hash)
    {
        var spec = SpecOf(name, Points[name].Model.IsClock ? Entropy : Entropy | Pressure);

        Assert.Equal(hash, Convert.ToHexString(SHA256.HashData(Saved(AfterSomeSteps(spec))))[..16]);
    }

    [Fact]
    public void A_hub_whose_excess_would_overflow_is_refused()
    {
        var star = Geometry.OfGraph("star", 5001, [.. Enumerable.Range(1, 5000).Select(leaf => (0, leaf))]);

        Assert.Null(EntropyMeasurement.Definition.Refusal(Model.Clock(1000, 3).On(star)));
        Assert.Contains("too many states", EntropyMeasurement.Definition.Refusal(Model.Clock(Model.MaxN, 3).On(star)));
    }

    private static ChainSpec SpecOf(string name, Measure measure) =>
        new(7, Points[name], Schedule.For(Points[name]) with { Thermalization = 6, BinSize = 5, Measure = measure }, Replica: 1);

    private static Chain AfterSomeSteps(ChainSpec spec)
    {
        var chain = new Chain(spec);
        while (chain.StepsDone < 9)
            chain.Step();
        return chain;
    }

    private static byte[] Saved(Chain chain)
    {
        var state = new MemoryStream();
        chain.Save(state);
        return state.ToArray();
    }
}
