using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

/// <summary>The command, its files and the physics of its configurations are tested from Python, in src/python/tests.</summary>
public sealed class SamplingTests : IDisposable
{
    private const string Short = "seed = 3, thermalization = 20, bin-size = 2, sizes = [6], models = [{ delta = 0.5pi }]";

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("delta = 0.9pi, sizes = [70x64]")]
    [InlineData("delta = 0.6pi, sense = exclusion, lattice = honeycomb")]
    [InlineData("delta = 0.8pi, sense = exclusion, lattice = kagome")]
    [InlineData("N = 7, p-prime = 4")]
    [InlineData("N = 1000, p-prime = 501, sense = inclusion, lattice = triangular")]
    [InlineData("delta = 0.6pi, components = 3, sense = exclusion, lattice = cubic")]
    [InlineData("delta = 0.6pi, sense = exclusion, lattice = dice")]
    [InlineData("N = 5, p-prime = 3, sense = inclusion, lattice { random-regular = 3 }")]
    public void The_quick_reader_gives_each_sites_true_spin(string model)
    {
        var point = SweepFile.Parse($"sizes = [6], thermalization = 5, bin-size = 1, models = [{{ {model} }}]").Points[0];
        var chain = new Chain(new ChainSpec(1, point.Point, point.Schedule));
        var reader = new SpinReader(chain.Lattice);
        chain.RunBin();

        var vectors = reader.ReadVectors();

        double[] expected = [.. SiteTables.Sites(chain.Lattice.Sites).SelectMany(site => chain.Lattice.Spin(site.X, site.Row))];
        Assert.Equal(expected.Length, vectors.Length);
        Assert.InRange(expected.Zip(vectors, (one, other) => Math.Abs(one - other)).Max(), 0, 1e-15);
    }

    [Fact]
    public async Task A_run_that_was_extended_gives_the_configurations_of_one_made_at_once()
    {
        await StoredSweep.RunAsync(_directory.PathOf("whole"), $"{Short}, bins = 9");
        await StoredSweep.RunAsync(_directory.PathOf("extended"), $"{Short}, bins = 4");
        await StoredSweep.RunAsync(_directory.PathOf("extended"), $"{Short}, bins = 9");

        var whole = FirstConfiguration("whole");

        Assert.True(whole.StartsAtCheckpoint);
        Assert.Equal(whole.Vectors, FirstConfiguration("extended").Vectors);
    }

    [Theory]
    [InlineData("bins = 4")]
    [InlineData("bins = 9, target-error { chi = 1e-9 }")]
    public async Task A_checkpoint_that_depends_on_the_runs_history_is_not_used(string edit)
    {
        await StoredSweep.RunAsync(_directory.PathOf("run"), $"{Short}, bins = 9");
        var fresh = FirstConfiguration("run", isFresh: true);
        await StoredSweep.RunAsync(_directory.PathOf("run"), $"{Short}, {edit}");

        var sampled = FirstConfiguration("run");

        Assert.False(sampled.StartsAtCheckpoint);
        Assert.Equal(fresh.Vectors, sampled.Vectors);
    }

    [Fact]
    public async Task The_configurations_do_not_repeat_the_runs_own_chain()
    {
        await StoredSweep.RunAsync(_directory.PathOf("run"), $"{Short}, bins = 9");
        using var store = RunStore.OpenReadOnly(_directory.PathOf("run"));
        var own = store.LoadChain(store.Sweep.Points[0], replica: 0)!;
        var reader = new SpinReader(own.Lattice);
        var sampled = FirstConfiguration("run").Vectors;

        Assert.NotEqual(reader.ReadVectors(), sampled);
        own.Step();
        Assert.NotEqual(reader.ReadVectors(), sampled);
    }

    private (bool StartsAtCheckpoint, double[] Vectors) FirstConfiguration(string run, bool isFresh = false)
    {
        using var store = RunStore.OpenReadOnly(_directory.PathOf(run));
        var request = new SampleRequest(store.Sweep.Points[0], Count: 1) { IsFresh = isFresh };
        var chain = Assert.Single(SampleChain.For(store, request));
        return (chain.StartsAtCheckpoint, new SpinReader(chain.Configurations().Single()).ReadVectors());
    }
}
